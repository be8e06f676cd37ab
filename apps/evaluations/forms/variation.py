"""The forms of the monitored gravity variation."""

import re
from datetime import datetime
from decimal import Decimal
from typing import Any

from django import forms

from apps.evaluations.forms.decisions import choice
from apps.formats import cells
from apps.formats.variation import UNITS
from apps.pages.fields import NumberField, UploadField


def date_order_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label="Dates like 03/04/2026",
        choices=[
            ("", "Ask me if it is unclear"),
            ("day-first", "have the day first"),
            ("month-first", "have the month first"),
        ],
        required=False,
        empty_value=None,
    )


class MomentField(forms.Field):
    """A date and a time in UTC, whatever zone the browser or the site is in."""

    widget = forms.TextInput(attrs={"placeholder": "YYYY-MM-DD hh:mm", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, datetime):
            return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
        return value

    def to_python(self, value: Any) -> datetime | None:
        if not (text := str(value or "").strip()):
            return None
        try:
            if ":" in text:
                return cells.read_moment(text)
        except cells.CellError:
            pass
        raise forms.ValidationError("Give a date and a time, like 2023-08-21 00:00.")


class VariationUncertaintyForm(forms.Form):
    u = NumberField(
        label="Standard uncertainty of the correction / µGal",
        initial=Decimal(0),
        help_text="Added in quadrature to the uncertainty of every observation. It may be 0.",
    )


class VariationForm(VariationUncertaintyForm):
    field_order = ["file", "add", "u"]

    file = UploadField(
        help_text="TSF, GGP, or a table with the columns time_utc and residual_uGal. A channel "
        "in hPa is taken as the air pressure."
    )
    add = forms.BooleanField(
        label="Keep the gravimeters uploaded so far",
        required=False,
        help_text="One of the same name is still replaced.",
    )
    channel = forms.CharField(
        label="Channels",
        required=False,
        max_length=100,
        help_text="Counted from 1, and only if the file has several. For two gravimeters: 1, 2.",
    )
    names = forms.CharField(
        label="Names of the gravimeters",
        required=False,
        max_length=1000,
        help_text="As graphs and the report print them, with commas between them.",
    )
    unit = choice("Unit", UNITS, "As the file states")
    date_order = date_order_field()

    def clean_channel(self) -> list[int]:
        parts = re.split(r"[\s,;]+", self.cleaned_data["channel"])
        if not all(re.fullmatch("[0-9]{0,4}", part) for part in parts):
            raise forms.ValidationError("Give the channels' numbers, like 1, 2.")
        return [int(part) for part in parts if part]

    def clean_names(self) -> list[str]:
        return [name.strip() for name in self.cleaned_data["names"].split(",") if name.strip()]


class PeriodForm(forms.Form):
    reference_from = MomentField(
        label="Reference period from / UTC",
        required=False,
        help_text="Left empty, it starts with the record.",
    )
    reference_to = MomentField(
        label="Reference period to / UTC",
        required=False,
        help_text="Left empty, it ends with the record, and moves when you upload a longer one.",
    )
    mean_time_hours = NumberField(
        label="Duration of an occupation with a single mean time / h",
        help_text="Annex B may give only the mean time. The variation is then averaged over this "
        "many hours around it. With 0, it is taken at that time.",
    )


class PressureForm(forms.Form):
    file = UploadField(help_text="TSF, GGP, or a table with the columns time_utc and pressure_hPa.")
    channel = forms.IntegerField(
        required=False, min_value=1, help_text="Counted from 1. Only if the file has several."
    )
    date_order = date_order_field()
