from typing import Any

from django import forms

from apps.formats.tables import SUFFIXES, read_tables
from apps.metrology.errors import InputError
from apps.pages.fields import UploadField


class TableForm(forms.Form):
    """A table, uploaded or pasted. Cleans to `tables`, and `original` as `(name, bytes)`."""

    file = UploadField(
        required=False,
        widget=forms.FileInput({"accept": ",".join(SUFFIXES)}),
        help_text="CSV, Excel, OpenDocument or Word.",
    )
    pasted = forms.CharField(
        label="Or paste the table",
        required=False,
        strip=False,
        widget=forms.Textarea({"spellcheck": "false", "wrap": "off"}),
        help_text="With its headings, straight from a spreadsheet.",
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.has_error("file") or self.has_error("pasted"):
            return data
        if bool(data["file"]) == bool(data["pasted"].strip()):
            raise forms.ValidationError("Give either a file or a pasted table, but not both.")
        name, content = data["original"] = data["file"] or ("pasted table", data["pasted"].encode())
        try:
            data["tables"] = read_tables(content, name)
        except InputError as error:
            raise forms.ValidationError(list(error.messages)) from None
        return data
