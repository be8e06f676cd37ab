from typing import Any

from allauth.account.adapter import get_adapter
from django import forms
from django.contrib.auth.password_validation import validate_password

from apps.accounts.models import Token, User


class NewAccountForm(forms.Form):
    """Filled in by the person who will own the account."""

    name = forms.CharField(label="Your name", max_length=120)
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        help_text="At least 12 characters.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="Password again",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean_again(self) -> Any:
        again = self.cleaned_data["again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError(
                "The two passwords differ. Type the same one in both fields."
            )
        return again


class FirstAdministratorForm(NewAccountForm):
    email = forms.EmailField(label="E-mail address")
    field_order = ["name", "email"]


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name"]


class TokenForm(forms.ModelForm[Token]):
    days = forms.TypedChoiceField(
        label="It expires after",
        choices=[(7, "a week"), (30, "30 days"), (90, "90 days"), (365, "a year")],
        coerce=int,
        initial=90,
    )
    field_order = ["name", "days"]

    class Meta:
        model = Token
        fields = ["name", "read_only"]
        labels = {"name": "What is the token for?", "read_only": "Read-only"}
        help_texts = {"read_only": "It can read all that you can, and change nothing."}

    def __init__(self, data: Any = None, *arguments: Any, **options: Any) -> None:
        if data is not None:  # a script that posts only a name gets the usual lifetime
            data = {"days": self.base_fields["days"].initial, **dict(data.items())}
        super().__init__(data, *arguments, **options)


class ResetForm(forms.Form):
    reason = forms.CharField(
        label="How did you make sure that the owner asked for this?",
        max_length=300,
        help_text="An e-mail is not enough: whoever reads their mail can also set a new password. "
        "Call a number that you know. The owner reads your answer.",
    )


class ErasureForm(forms.Form):
    email = forms.CharField(label="To confirm, type the account's e-mail address")
    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, by: User, **options: Any) -> None:
        super().__init__(**options)
        self.user, self.by = user, by

    def clean_email(self) -> str:
        if self.cleaned_data["email"].lower() != self.user.email:
            raise forms.ValidationError(
                f"This is not the account's address. To confirm, type {self.user.email}."
            )
        return self.user.email

    def clean_password(self) -> str:
        # Through allauth, which limits the attempts.
        if not get_adapter().reauthenticate(self.by, self.cleaned_data["password"]):
            raise forms.ValidationError("This is not your password.")
        return ""


class AccountForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "email", "may_open_comparisons"]


class AccountRightsForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["is_active", "may_open_comparisons", "is_administrator"]
