import re
from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from django import forms

from apps.formats.problems import quote
from apps.pages.fields import DayField
from apps.pages.tables import TableForm
from apps.planning.models.fields import plausible_day


class PlannedDayField(DayField):
    default_validators = [plausible_day]


class ListField(forms.Field):
    """Items with commas or spaces between them."""

    def __init__(self, read: Callable[[str], Any], **options: Any) -> None:
        super().__init__(required=False, **options)
        self.read = read

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[Any]:
        return [self.read(item) for item in re.split(r"[\s,;]+", value or "") if item]


def read_days(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise forms.ValidationError(f"{quote(text)} is not a whole number of days.")
    return int(text)


def read_day(text: str) -> date:
    day: date = PlannedDayField().clean(text)
    return day


class RowField(forms.TypedChoiceField):
    """One of some rows that are already loaded, or None."""

    def __init__(self, rows: Iterable[Any], empty: str = "Choose…", **options: Any) -> None:
        by_id = {str(row.pk): row for row in rows}
        choices = [("", empty), *((key, str(row)) for key, row in by_id.items())]
        super().__init__(choices=choices, coerce=by_id.get, empty_value=None, **options)


class DatedTableForm(TableForm):
    date_order = forms.TypedChoiceField(
        label="In a date such as 03/10/2016",
        required=False,
        coerce=str,
        empty_value=None,
        choices=[
            ("", "Tell from the table"),
            ("day-first", "The day comes first"),
            ("month-first", "The month comes first"),
        ],
    )
