"""The forms of an artefact comparison's series and points."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms

from apps.comparisons.models import Measurand, Series
from apps.formats import cells
from apps.formats.problems import quote, shorten
from apps.formats.protocol.lists import read_list
from apps.formats.protocol.points import parse_point
from apps.metrology.artefact.points import Point, point_text

_NUMBER = r"[-+−]?\d[\d.,]*"
_NUMBERS = re.compile(rf"\s*{_NUMBER}(,\s+{_NUMBER})*\s*")


class PointListField(forms.CharField):
    """Numbers or names: one on each line, or separated by semicolons."""

    widget = forms.Textarea

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        text = "; ".join(map(point_text, value))
        return f"{text};" if len(value) == 1 and ", " in text else text

    def clean(self, value: Any) -> list[Point]:
        pieces = re.split(r"[;\t\n]", "\n".join(read_list(super().clean(value))))
        # A comma separates numbers, and names where nothing else does.
        texts = [
            text.strip()
            for piece in pieces
            for text in (
                re.split(r",\s", piece)
                if len(pieces) == 1 or _NUMBERS.fullmatch(piece)
                else [piece]
            )
        ]
        try:
            return [parse_point(text) for text in texts if text]
        except cells.CellError as error:
            raise forms.ValidationError(
                f"One of the points is not a number or a name: {error}."
            ) from None


def _refuse_units(points: Sequence[Point], unit: str) -> None:
    """“10 Hz” would pass for a name, which no laboratory's 10 matches."""
    for point in points:
        if unit and re.fullmatch(rf"{_NUMBER}\s*{re.escape(unit)}", point_text(point)):
            raise forms.ValidationError(f"{quote(point_text(point))}: leave out the unit, {unit}.")


class PointsForm(forms.ModelForm[Measurand]):
    points = PointListField(
        required=False,
        help_text="Numbers (10; 12.5; 16) or names (Pb; Cd; Hg), one on each line or separated by "
        "semicolons. A column from a spreadsheet can be pasted. With none, a series has one value.",
    )

    class Meta:
        model = Measurand
        fields = ["point_name", "point_unit"]
        help_texts = {
            "point_name": "For example frequency, element or gauge block.",
            "point_unit": "For example Hz. Names have none.",
        }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.initial["points"] = self.instance.points
        if self.instance.point_name == "point" and not self.instance.points:
            self.initial["point_name"] = ""

    def clean_points(self) -> list[Point]:
        points: list[Point] = self.cleaned_data["points"]
        _refuse_units(points, self.cleaned_data.get("point_unit", ""))
        return points


class SeriesForm(forms.ModelForm[Series]):
    reported = forms.ChoiceField(
        label="A laboratory reports", required=False, widget=forms.RadioSelect
    )
    points = PointListField(
        label="Its own list",
        required=False,
        help_text="Only with the last choice. Numbers or names, one on each line or separated by "
        "semicolons: 1 mm steel; 10 mm steel.",
    )

    class Meta:
        model = Series
        fields = [
            "key",
            "artefact",
            "quantity",
            "unit",
            "relative",
            "period",
            "nominal",
            "decimals",
        ]

    def __init__(self, *arguments: Any, measurand: Measurand | None = None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.unit = measurand.point_unit if measurand else ""
        own, shared = self.instance.points, measurand.point_texts if measurand else []
        choices = {"": "One value"}
        if measurand and shared:
            choices[""] = f"A value for each {measurand.point_name}: {shorten('; '.join(shared))}"
            choices["one"] = "One value"
        choices["own"] = "A value for each item of its own list"
        self.fields["reported"].choices = choices  # type: ignore[attr-defined]
        self.initial["reported"] = "own" if own else "one" if own == () and shared else ""
        self.initial["points"] = own or ()

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        reported, points = data.pop("reported", ""), data.get("points", [])
        if not self.has_error("points") and (reported == "own") != bool(points):
            cause = (
                (
                    "These points count only if the series has its own list. Choose that above, or "
                    "empty this field."
                )
                if points
                else "List this series' points here, or make another choice above."
            )
            raise forms.ValidationError({"points": cause})
        _refuse_units(points, self.unit)
        return data | {"points": points if reported else None}
