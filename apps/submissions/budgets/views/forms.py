from typing import Any

from django import forms

from apps.pages.fields import UploadField
from apps.submissions.entry import Entry, File


class _Files(forms.FileInput):
    allow_multiple_selected = True


class _UploadsField(UploadField):
    widget = _Files

    def clean(self, data: Any, initial: Any = None) -> Any:
        return [UploadField.clean(self, each) for each in data or ()]


class UploadForm(forms.Form):
    files = _UploadsField(
        required=False,
        help_text="Excel, OpenDocument, CSV or Word; choose several at once if you need to.",
    )
    pasted = forms.CharField(
        label="Or paste the table",
        required=False,
        strip=False,
        widget=forms.Textarea({"spellcheck": "false", "wrap": "off"}),
        help_text="With its headings, straight from a spreadsheet.",
    )
    keep = forms.BooleanField(
        label="Add to the budgets that you have submitted",
        required=False,
        help_text="Otherwise these replace them all.",
    )

    def __init__(self, *, has_budgets: bool, **options: Any) -> None:
        super().__init__(**options)
        if not has_budgets:
            del self.fields["keep"]

    def clean(self) -> None:
        if not self.errors and not self.originals:
            raise forms.ValidationError("Choose a file or paste a table.")

    @property
    def originals(self) -> list[File]:
        return Entry(files=self.cleaned_data["files"], pasted=self.cleaned_data["pasted"]).originals
