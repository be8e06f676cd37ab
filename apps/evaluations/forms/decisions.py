"""The forms of the pilot's decisions. Their choices come from a snapshot."""

from collections.abc import Iterable
from typing import Any

from django import forms

from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions
from apps.evaluations.display.decisions import uncertainty_unit
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.points import as_point, point_label, point_text
from apps.metrology.network import snapshot as network
from apps.metrology.network.checks import LONGEST_NAME, name_of
from apps.pages.fields import NumberField


def choice(label: str, options: Iterable[str], none: str = "", **more: Any) -> forms.ChoiceField:
    """With `none`, the choice may be left empty, and then means that."""
    choices = [("", none or "Choose…"), *((each, each) for each in options)]
    return forms.ChoiceField(label=label, choices=choices, required=not none, **more)


class DecisionForm(forms.Form):
    title: str
    intro: str

    def __init__(self, snapshot: Any, **options: Any) -> None:
        super().__init__(**options)
        self.snapshot = snapshot
        self.fields |= self.targets(snapshot)
        self.fields["reason"] = forms.CharField(
            max_length=decisions.LONGEST_REASON,
            widget=forms.Textarea,
            help_text="The report prints it as you write it here.",
        )

    def targets(self, snapshot: Any) -> dict[str, forms.Field]:
        raise NotImplementedError

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        raise NotImplementedError


class ExcludeObservation(DecisionForm):
    title = "Exclude an observation"
    intro = (
        "It leaves the adjustment, and stays in the report's table of submitted results. The "
        "instrument's other observations still count."
    )

    def targets(self, snapshot: network.NetworkSnapshot) -> dict[str, forms.Field]:
        return {"observation": choice("Observation", map(name_of, snapshot.observations))}

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        one = next(o for o in self.snapshot.observations if name_of(o) == data["observation"])
        place = {"instrument": one.instrument, "site": one.site, "start": one.start}
        decisions.exclude(viewer, network.Exclusion(**place, reason=data["reason"]))


class TakeOutInstrument(DecisionForm):
    title = "Take an instrument out of the reference"
    intro = (
        "It no longer helps to set the level of the reference values. It keeps its degree of "
        "equivalence, and its differences between sites still count."
    )

    def targets(self, snapshot: network.NetworkSnapshot) -> dict[str, forms.Field]:
        return {"participant": choice("Instrument", (each.name for each in snapshot.instruments))}

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        exclusion = network.Exclusion(instrument=data["participant"], reason=data["reason"])
        decisions.exclude(viewer, exclusion)


class InstrumentFloor(DecisionForm):
    title = "Set an uncertainty floor"
    intro = "A smaller submitted uncertainty is raised to the floor, in the evaluation only."

    def targets(self, snapshot: network.NetworkSnapshot) -> dict[str, forms.Field]:
        names = (each.name for each in snapshot.instruments)
        return {
            "participant": choice("Instrument", names, "All instruments"),
            "u": NumberField(label="Least standard uncertainty u / µGal"),
        }

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        data = {"instrument": data["participant"], "u": data["u"], "reason": data["reason"]}
        decisions.set_floor(viewer, network.UncertaintyFloor(**data))


class CorrectInstrument(DecisionForm):
    title = "Add a correction"
    intro = (
        "For a correction that an operator left out, such as self-attraction or diffraction. It is "
        "added to the submitted values in the evaluation only, and the report says who applied it."
    )

    def targets(self, snapshot: network.NetworkSnapshot) -> dict[str, forms.Field]:
        return {
            "participant": choice("Instrument", (each.name for each in snapshot.instruments)),
            "site": choice("Site", (each.name for each in snapshot.sites), "All its sites"),
            "name": forms.CharField(
                label="Correction",
                max_length=LONGEST_NAME,
                help_text="For example Self-attraction or Diffraction.",
            ),
            "value": NumberField(
                label="Value / µGal",
                help_text="With its sign, as it is added to g: the opposite of the effect.",
            ),
            "u": NumberField(
                label="Its standard uncertainty / µGal",
                help_text="Added in quadrature. Give 0 if the submitted u allows for it.",
            ),
        }

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        values = {key: value for key, value in data.items() if key != "participant"}
        decisions.correct(viewer, network.PilotCorrection(instrument=data["participant"], **values))


def point_choice(
    snapshot: artefact.ArtefactSnapshot, none: str = "Every point"
) -> dict[str, forms.Field]:
    """No field where every series has one value."""
    points = {
        point_text(point): point_label(point, snapshot.point_unit)
        for series in snapshot.series
        for point in snapshot.points_of(series)
        if point is not None
    }
    field = forms.TypedChoiceField(
        choices={"": none} | points, coerce=as_point, empty_value=None, required=False
    )
    return {"point": field} if points else {}


class TakeOutLaboratory(DecisionForm):
    title = "Take a laboratory out of the reference"
    intro = (
        "Its results get no weight in the reference value, and keep their degrees of equivalence. "
        "To exclude only some results, narrow the choice below."
    )

    def targets(self, snapshot: artefact.ArtefactSnapshot) -> dict[str, forms.Field]:
        return {
            "participant": choice("Laboratory", (each.name for each in snapshot.participants)),
            "series": choice("Series", (each.key for each in snapshot.series), "Every series"),
            **point_choice(snapshot),
        }

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        decisions.exclude(viewer, artefact.Exclusion(**data))


class LaboratoryFloor(DecisionForm):
    title = InstrumentFloor.title
    intro = InstrumentFloor.intro

    def targets(self, snapshot: artefact.ArtefactSnapshot) -> dict[str, forms.Field]:
        names = (each.name for each in snapshot.participants)
        units = "; ".join(f"{each.key}: {uncertainty_unit(each)}" for each in snapshot.series)
        return {
            "participant": choice("Laboratory", names, "All laboratories"),
            "series": choice("Series", (each.key for each in snapshot.series)),
            **point_choice(snapshot),
            "u": NumberField(
                label="Least standard uncertainty u",
                help_text=f"With k = 1, in the unit of the series' uncertainties ({units}).",
            ),
        }

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        decisions.set_floor(viewer, artefact.UncertaintyFloor(**data))


class WithdrawArtefact(DecisionForm):
    title = "Withdraw an artefact"
    intro = (
        "None of its series is evaluated. If it was only lost or broken after sound measurements, "
        "do not withdraw it: what was measured can still be evaluated."
    )

    def targets(self, snapshot: artefact.ArtefactSnapshot) -> dict[str, forms.Field]:
        return {"artefact": choice("Artefact", dict.fromkeys(s.artefact for s in snapshot.series))}

    def decide(self, viewer: Viewer, data: dict[str, Any]) -> None:
        decisions.withdraw(viewer, artefact.Withdrawal(**data))


class RevocationForm(forms.Form):
    reason = forms.CharField(
        required=False,
        max_length=decisions.LONGEST_REASON,
        widget=forms.Textarea,
        help_text="For the history on this site. No report prints it.",
    )


FORMS: dict[str, dict[str, type[DecisionForm]]] = {
    "network": {
        "exclude": ExcludeObservation,
        "take_out": TakeOutInstrument,
        "floor": InstrumentFloor,
        "correct": CorrectInstrument,
    },
    "artefact": {
        "take_out": TakeOutLaboratory,
        "floor": LaboratoryFloor,
        "withdraw": WithdrawArtefact,
    },
}
