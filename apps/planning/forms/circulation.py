import re
from typing import Any

from django import forms

from apps.comparisons.models import Participant
from apps.comparisons.viewer import Viewer
from apps.formats.problems import quote
from apps.metrology.timetable.circulation import Route, Stop
from apps.planning.circulation.visits import artefacts_of
from apps.planning.forms.fields import PlannedDayField, RowField
from apps.planning.models import Condition

_OWN_WEEKS = re.compile(r"[,;]\s*(shipping|measuring)\s+([0-9]{1,9})(\s*weeks?)?\s*$", re.I)


def stop_line(stop: Stop) -> str:
    """As `GenerateForm` reads it."""
    weeks = {"shipping": stop.shipping_weeks, "measuring": stop.measuring_weeks}
    return ", ".join([stop.participant, *(f"{k} {n}" for k, n in weeks.items() if n is not None)])


class GenerateForm(forms.Form):
    artefacts = forms.MultipleChoiceField(
        label="Artefacts in this loop",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Tick none where they all travel together. Otherwise generate each loop in "
        "turn: the artefacts that you do not tick keep their dates.",
    )
    stops = forms.CharField(
        label="Laboratories, in order",
        max_length=20_000,
        widget=forms.Textarea({"class": "tall", "spellcheck": "false"}),
        help_text="One on each line; the pilot may stand more than once. Give a laboratory its "
        "own weeks like this: “NIST, shipping 2, measuring 3”.",
    )
    start = PlannedDayField(label="First day")
    route = forms.TypedChoiceField(
        choices=[
            (Route.STAR.value, "Star: back to the pilot for monitoring after each laboratory"),
            (Route.RING.value, "Ring: from one laboratory to the next"),
        ],
        coerce=Route,
        initial=Route.STAR.value,
        widget=forms.RadioSelect,
    )
    shipping_weeks = forms.IntegerField(label="Shipping, each way / weeks", initial=1, min_value=0)
    measuring_weeks = forms.IntegerField(label="Measuring / weeks", initial=2, min_value=1)
    monitoring_weeks = forms.IntegerField(label="Monitoring / weeks", initial=2, min_value=1)

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        institutes = Participant.objects.visible_to(viewer)
        self.names = {institute.name.lower(): institute.name for institute in institutes}
        if len(artefacts := artefacts_of(viewer)) > 1:
            self.fields["artefacts"].choices = [(n, n) for n in artefacts]  # type: ignore[attr-defined]
        else:
            del self.fields["artefacts"]

    def clean_stops(self) -> list[Stop]:
        stops, problems = [], []
        for number, line in enumerate(self.cleaned_data["stops"].splitlines(), 1):
            name, weeks = line.strip(), {}
            while name.lower() not in self.names and (own := _OWN_WEEKS.search(name)):
                weeks[f"{own[1].lower()}_weeks"] = int(own[2])
                name = name[: own.start()].strip()
            if name.lower() in self.names:
                stops.append(Stop(participant=self.names[name.lower()], **weeks))
            elif line.strip():
                problems.append(
                    f"Line {number}: {quote(name)} is not one of the institutes. Use its short "
                    "name, as on the People tab."
                )
        if problems:
            raise forms.ValidationError(problems[:20])
        return stops


class VisitForm(forms.Form):
    ship_out = PlannedDayField(label="Sent to the laboratory", required=False)
    measure_from = PlannedDayField(label="Measuring from")
    measure_to = PlannedDayField(label="Measuring until")
    ship_back = PlannedDayField(label="Leaves the laboratory", required=False)
    monitor_from = PlannedDayField(label="Monitoring from", required=False)
    monitor_to = PlannedDayField(label="Monitoring until", required=False)
    move_later = forms.BooleanField(
        label="Move the later visits as far as the end of this one moves", required=False
    )


class BlockForm(forms.Form):
    first = PlannedDayField(label="First day")
    last = PlannedDayField(label="Last day")
    reason = forms.CharField(max_length=200, required=False)

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        institutes = Participant.objects.visible_to(viewer)
        self.fields["participant"] = RowField(
            institutes, "All laboratories", label="Laboratory", required=False
        )
        self.order_fields(["participant"])


class ConfirmationForm(forms.Form):
    day = PlannedDayField(label="Date")
    condition = forms.ChoiceField(choices=Condition.choices, widget=forms.RadioSelect)
    tracking = forms.CharField(label="Carrier and tracking number", max_length=100, required=False)
    remarks = forms.CharField(
        max_length=2000,
        required=False,
        widget=forms.Textarea,
        help_text="Describe any damage. Every participant reads this: give no measured value.",
    )
