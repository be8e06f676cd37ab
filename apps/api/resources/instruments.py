from collections import defaultdict
from typing import Any

from rest_framework.fields import BooleanField, CharField, ChoiceField, ListField, UUIDField

from apps.api.fields import Text, TextsByKey, Uploads, name_of
from apps.api.operations import Page, Routes
from apps.api.resources.submissions import SubmittedShape
from apps.api.shapes import Shape
from apps.comparisons import sealing
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.submissions import contents, instruments
from apps.submissions.completeness import budget_gaps
from apps.submissions.models import Kind, Submission

routes = Routes("Instruments")
OWN: dict[str, Any] = {
    "among": lambda viewer: Instrument.objects.visible_to(viewer).filter(
        participant=viewer.institute
    )
}


class InstrumentShape(Shape):
    id = UUIDField(read_only=True)
    name = CharField(max_length=60)
    participant_id = UUIDField(read_only=True)
    participant = name_of("participant")


class InstrumentQuery(Shape):
    own = BooleanField(default=False, help_text="Only those of the caller's institute.")


class ReasonShape(Shape):
    reason = Text(help_text="Needed for a correction, after sealing, and after Draft A.")


class AnnexAShape(ReasonShape):
    answers = TextsByKey(help_text="Text by the keys of Annex A's fields. Beside files, as JSON.")
    files = Uploads(default=list, help_text="Where the answers came from. Kept, and not read.")


class RegistrationShape(AnnexAShape):
    name = CharField(max_length=60, help_text="As the timetable and the results call it.")


class SignedReportShape(ReasonShape):
    files = Uploads(help_text="Kept as they are, and not read.")


class CompletenessShape(Shape):
    instrument_id = UUIDField(source="instrument.pk")
    instrument = name_of("instrument")
    submitted = ListField(child=ChoiceField(Kind.choices))
    withdrawn = BooleanField()
    budget_gap = CharField(allow_blank=True, help_text="What keeps its results out of the drafts.")


@routes.get("instruments/", Action.SEE_SETUP, takes=InstrumentQuery, gives=Page(InstrumentShape))
def list_instruments(viewer: Viewer, own: bool) -> object:
    """The instruments. In an artefact comparison each laboratory has one, named after it."""
    rows = Instrument.objects.visible_to(viewer).select_related("participant")
    return rows.filter(participant=viewer.participant) if own else rows


@routes.post(
    "instruments/",
    Action.REGISTER,
    takes=RegistrationShape,
    gives=InstrumentShape,
    design="network",
)
def register_instrument(viewer: Viewer, **values: Any) -> object:
    """Register an instrument, with its Annex A."""
    return instruments.register(viewer, **values)


@routes.patch(
    "instruments/{instrument_id}/",
    Action.REGISTER,
    takes=InstrumentShape,
    gives=InstrumentShape,
    design="network",
    **OWN,
)
def rename_instrument(viewer: Viewer, instrument: Instrument, name: str = "") -> object:
    """Rename an instrument, until the comparison's first results are in."""
    instruments.rename(viewer, instrument, name)
    return instrument


@routes.delete("instruments/{instrument_id}/", Action.REGISTER, design="network", **OWN)
def remove_instrument(viewer: Viewer, instrument: Instrument) -> None:
    """Remove an instrument that was registered by mistake. Its Annex A and receipt stay.

    It must have no results, budget, report or published slot, and its institute no seal.
    """
    instruments.remove(viewer, instrument)


@routes.post(
    "instruments/{instrument_id}/signed-report/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=SignedReportShape,
    gives=SubmittedShape,
    **OWN,
)
def submit_signed_report(viewer: Viewer, instrument: Instrument, **values: Any) -> object:
    """Submit the signed report or certificate."""
    return instruments.attach_report(viewer, instrument, **values)


@routes.post(
    "instruments/{instrument_id}/withdraw/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=ReasonShape,
    gives=SubmittedShape,
    **OWN,
)
def withdraw_instrument(viewer: Viewer, instrument: Instrument, reason: str) -> object:
    """Take an instrument's results out. After Draft A this is a proposal."""
    return instruments.withdraw(viewer, instrument, reason)


@routes.post(
    "instruments/{instrument_id}/enter-again/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=ReasonShape,
    gives=SubmittedShape,
    **OWN,
)
def enter_instrument_again(viewer: Viewer, instrument: Instrument, reason: str) -> object:
    """Take a withdrawal back."""
    return instruments.enter_again(viewer, instrument, reason)


@routes.get("completeness/", Action.SEE_HISTORY, gives=Page(CompletenessShape))
def list_completeness(viewer: Viewer) -> object:
    """What each instrument has submitted and still lacks. A participant gets its own."""
    known = Submission.objects.history_for(viewer)
    gaps, kinds = budget_gaps(known), defaultdict(set)
    withdrawn = contents.withdrawn(known.current().filter(kind=Kind.WITHDRAWAL))
    for pk, kind in known.current().exclude(kind=Kind.WITHDRAWAL).values_list("instrument", "kind"):
        kinds[pk].add(kind)
    everyones = viewer.can(Action.SEE_EVALUATION)
    return [
        {
            "instrument": each,
            "submitted": sorted(kinds[each.pk]),
            "withdrawn": each.pk in withdrawn,
            "budget_gap": gaps.get(each.pk, ""),
        }
        for each in (
            Instrument.objects.visible_to(viewer)
            if everyones
            else instruments.own_instruments(viewer)
        )
    ]


@routes.post("seal/", Action.SEAL)
def seal_results(viewer: Viewer) -> None:
    """Seal the results of the caller's institute, so that its pilot may see the others'.

    This cannot be undone. A later change needs a reason, which the report prints.
    """
    sealing.seal(viewer)
