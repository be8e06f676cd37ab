from django import forms

from apps.pages.fields import UploadField
from apps.planning.models import Needs


class NotesForm(forms.Form):
    text = forms.CharField(
        label="Notes",
        required=False,
        max_length=20_000,
        widget=forms.Textarea({"class": "tall"}),
        help_text="How to get there, where to stay, the shipping address, customs, mains power.",
    )


class DocumentForm(forms.Form):
    file = UploadField()
    title = forms.CharField(
        max_length=200, required=False, help_text="Left empty, it is the file's name."
    )


class NeedsForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Needs
        fields = [*Needs.KINDS, "remarks"]
