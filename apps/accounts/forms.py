from typing import Any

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
            raise forms.ValidationError("The two passwords differ.")
        return again


class FirstAdministratorForm(NewAccountForm):
    email = forms.EmailField(label="E-mail address")
    field_order = ["name", "email"]


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name"]


class TokenForm(forms.ModelForm[Token]):
    class Meta:
        model = Token
        fields = ["name"]
        labels = {"name": "What is the token for?"}


class AccountForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "email", "may_open_comparisons"]


class AccountRightsForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["is_active", "may_open_comparisons", "is_administrator"]
