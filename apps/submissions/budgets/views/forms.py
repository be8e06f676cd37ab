from typing import Any

from django import forms

from apps.submissions.entry import Entry, File
from apps.submissions.forms import ResultsFileForm

_ADVICE = "Excel, OpenDocument, CSV or Word. Choose several at once if you need to."


class UploadForm(ResultsFileForm):
    keep = forms.BooleanField(
        label="Add to the budgets that you have submitted",
        required=False,
        help_text="Otherwise these replace them all.",
    )

    def __init__(self, *, has_budgets: bool, **options: Any) -> None:
        super().__init__(advice=_ADVICE, **options)
        del self.fields["uploads"].widget.attrs["accept"]  # a document may be of any kind
        if not has_budgets:
            del self.fields["keep"]

    @property
    def originals(self) -> list[File]:
        data = self.cleaned_data
        return Entry(files=data["uploads"], pasted=data["pasted"]).originals
