from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django import forms

from apps.comparisons.models import Site
from apps.comparisons.viewer import Viewer
from apps.pages.filters import day
from apps.planning.forms.fields import (
    DatedTableForm,
    ListField,
    PlannedDayField,
    RowField,
    read_day,
)
from apps.planning.models import MeasurementSession
from apps.planning.timetable.availability import monday
from apps.planning.timetable.sessions import MOST_NIGHTS


class SessionForm(forms.Form):
    name = forms.CharField(max_length=40)
    first = PlannedDayField(label="First night", help_text="The date on which the night begins.")
    number = forms.IntegerField(label="Number of nights", min_value=1, max_value=MOST_NIGHTS)
    holidays = ListField(
        read_day,
        label="Holidays",
        help_text="Dates with no measurements, such as 2027-05-06. The later nights shift.",
    )


class ClosureForm(forms.Form):
    first = PlannedDayField(
        label="First night", required=False, help_text="Left empty: from the start."
    )
    last = PlannedDayField(label="Last night", required=False, help_text="Left empty: to the end.")
    reason = forms.CharField(max_length=200, required=False)

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        self.fields["site"] = RowField(Site.objects.visible_to(viewer))
        self.order_fields(["site"])


class OccupationsForm(forms.Form):
    occupations = forms.IntegerField(
        label="Sites to occupy",
        required=False,
        min_value=1,
        max_value=100,
        help_text="Left empty: four, or fewer if there are fewer sites or nights.",
    )


class EntrantForm(forms.Form):
    occupations = forms.IntegerField(
        label="Sites to occupy",
        required=False,
        min_value=1,
        max_value=100,
        help_text="Left empty: as many as the others. Past nights count.",
    )
    dropped_out = forms.BooleanField(
        label="It has dropped out",
        required=False,
        help_text="Its coming slots leave the draft; its past ones stay.",
    )

    def __init__(self, *, sessions: Sequence[MeasurementSession], **options: Any) -> None:
        super().__init__(**options)
        self.fields["session"] = RowField(
            sessions,
            "Any in which its institute can come",
            required=False,
            help_text="Your choice overrides what the institute has said.",
        )
        self.order_fields(["session"])


class AvailabilityForm(forms.Form):
    remarks = forms.CharField(max_length=300, required=False)

    def __init__(
        self, *, weeks: Sequence[date], sessions: Sequence[MeasurementSession], **options: Any
    ) -> None:
        super().__init__(**options)
        choices = []
        for week in weeks:
            held = [f"session {one}" for one in sessions if week in map(monday, one.nights)]
            days = f"{day(week)} to {day(week + timedelta(days=6))}"
            choices.append((str(week), f"{days} ({', '.join(held)})" if held else days))
        self.fields["weeks"] = forms.TypedMultipleChoiceField(
            label="We can come in these weeks",
            choices=choices,
            coerce=date.fromisoformat,
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )
        self.order_fields(["weeks"])


class OptimiseForm(forms.Form):
    afresh = forms.TypedChoiceField(
        label="The slots now in the draft",
        choices=[
            ("keep", "Move as few as possible"),
            ("afresh", "Plan them afresh, for the best overlaps"),
        ],
        coerce=lambda choice: choice == "afresh",
        widget=forms.RadioSelect,
    )
    plan_from = PlannedDayField(
        label="Plan from the night of",
        required=False,
        help_text="Earlier nights stay as they are. So do pinned slots and, once a timetable is "
        "published, nights that have passed.",
    )
    seed = forms.IntegerField(
        min_value=0,
        max_value=2**31,
        help_text="The same seed gives the same plan. Try another for a different one.",
    )


class SlotForm(forms.Form):
    pinned = forms.BooleanField(label="Pin it", required=False)

    def __init__(self, *, instruments: Sequence[str], guard: str, **options: Any) -> None:
        super().__init__(**options)
        self.fields["instrument"] = forms.ChoiceField(
            choices=[("", "Nobody"), *((name, name) for name in instruments)],
            required=False,
            widget=forms.Select({"autofocus": True}),
        )
        if guard:
            self.fields["override"] = forms.BooleanField(label=guard, required=False)
        self.order_fields(["instrument"])


class ImportForm(DatedTableForm):
    override = forms.BooleanField(label="Replace past and pinned slots too", required=False)


class PublishForm(forms.Form):
    note = forms.CharField(
        label="Note to the participants", required=False, max_length=2000, widget=forms.Textarea
    )
