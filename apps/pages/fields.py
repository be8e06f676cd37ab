"""Form fields that read what was typed with the same strict reader as files."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from apps.formats import cells
from apps.formats.limits import MAX_FILE_BYTES, MEGABYTE
from apps.presentation.wording import capitalised


class ReadField(forms.Field):
    """Text that `reader` turns into a value, or refuses with a `CellError`."""

    def __init__(self, reader: Callable[[str], object], **options: Any) -> None:
        super().__init__(**options)
        self.reader = reader

    def prepare_value(self, value: Any) -> Any:
        return f"{value:f}" if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> object:
        try:
            return self.reader("" if value is None else str(value).replace("\r\n", "\n"))
        except cells.CellError as error:
            raise forms.ValidationError(_sentence(error)) from None


class NumberField(ReadField):
    """A decimal with its digits kept: `1,5`, `−3`, `2.1E-09`."""

    widget = forms.TextInput(attrs={"class": "number", "autocomplete": "off"})

    def __init__(self, **options: Any) -> None:
        super().__init__(cells.read_optional_number, **options)


class DayField(forms.Field):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")

    def to_python(self, value: Any) -> date | None:
        if value in self.empty_values:
            return None
        try:
            return cells.read_date(str(value))
        except cells.CellError as error:
            raise forms.ValidationError(_sentence(error)) from None


class UploadField(forms.FileField):
    """Cleans to `(name, bytes)`, or None."""

    def __init__(self, *, limit: int = MAX_FILE_BYTES, **options: Any) -> None:
        super().__init__(**options)
        self.limit = limit

    def clean(self, data: Any, initial: Any = None) -> tuple[str, bytes] | None:
        upload: UploadedFile | None = super().clean(data)
        if not upload:
            return None
        if (upload.size or 0) > self.limit:
            raise forms.ValidationError(
                f"The file is larger than {self.limit // MEGABYTE} MB. Send a smaller one."
            )
        return upload.name or "file", upload.read()


def _sentence(error: cells.CellError) -> str:
    return f"{capitalised(str(error))}."
