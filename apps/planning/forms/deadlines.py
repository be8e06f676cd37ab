from datetime import date
from typing import Any

from django import forms

from apps.comparisons.models import Participant
from apps.comparisons.viewer import Viewer
from apps.planning import deadlines
from apps.planning.forms.fields import ListField, PlannedDayField, RowField, read_days
from apps.planning.milestones import Milestone, label_of


class DatesForm(forms.Form):
    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        self.stored, usual = deadlines.dates_of(viewer), deadlines.milestones_of(viewer.comparison)
        for key, day in self.stored.items():
            if day or key in usual:
                self.fields[key] = PlannedDayField(
                    label=label_of(key), required=False, initial=day, show_hidden_initial=True
                )

    @property
    def changes(self) -> dict[str, date | None]:
        """Only what was typed, so that a date which somebody else moved meanwhile stays."""
        return {key: self.cleaned_data[key] for key in self.changed_data}


class UsualDatesForm(forms.Form):
    start = PlannedDayField(label="Measurements start")
    end = PlannedDayField(label="Measurements end")


class ExtensionForm(forms.Form):
    day = PlannedDayField(label="New date")
    reason = forms.CharField(
        max_length=300,
        required=False,
        help_text="Seen by that institute, the pilot, the organiser and the reviewer.",
    )

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        institutes = Participant.objects.visible_to(viewer).filter(measures=True)
        self.fields["participant"] = RowField(institutes, label="Institute")
        self.fields["milestone"] = forms.ChoiceField(
            label="Deadline",
            choices=[(one.value, one.label) for one in deadlines.extendable()],
            initial=Milestone.ANNEX_B,
        )
        self.order_fields(["participant", "milestone"])


class RemindersForm(forms.Form):
    before = ListField(
        read_days,
        label="Days before a deadline",
        help_text="For example 14, 3. With 0, a reminder goes out on the day itself.",
    )
    after = ListField(read_days, label="Days after it", help_text="For example 1, 7, 14.")
