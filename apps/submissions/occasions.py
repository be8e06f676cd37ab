"""On what terms an institute may submit something now."""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, Viewer, WrongStage
from apps.submissions.models import Kind, Notice, Occasion

_SEALED = "Your institute has sealed its results, so the report will print your reason."
_CORRECTION = "Your reason and the replaced version stay between your institute and the pilot."
_PROPOSAL = (
    "Draft A is out, so this takes effect only when every participant agrees. They will all see "
    "your reason and the figures that change, and the report will print the reason."
)
_CLOSED = (
    "Submissions are closed. Until Draft A, something can change only when the pilot asks you to "
    "check it, or reopens submissions."
)


@dataclass(frozen=True)
class Terms:
    occasion: Occasion
    after_sealing: bool = False

    @property
    def why_a_reason(self) -> str:
        """Empty where no reason is needed."""
        if self.occasion == Occasion.REREADING:
            return ""
        if self.occasion == Occasion.PROPOSAL:
            return _PROPOSAL
        if self.after_sealing:
            return _SEALED
        return _CORRECTION if self.occasion == Occasion.CORRECTION else ""

    @property
    def button(self) -> str:
        special = {
            Occasion.PROPOSAL: "Propose this change",
            Occasion.CORRECTION: "Submit correction",
            Occasion.REREADING: "Confirm this reading",
        }
        return special.get(self.occasion, "Submit")


def action_for(viewer: Viewer, kind: Kind) -> Action:
    if viewer.can(Action.CORRECT):
        return Action.CORRECT
    return Action.REGISTER if kind in (Kind.ANNEX_A, Kind.WITHDRAWAL) else Action.SUBMIT


def terms_for(viewer: Viewer, instrument: Instrument, kind: Kind) -> Terms:
    """Raises `Hidden` for another institute's instrument, and `WrongStage` if it is too late."""
    if instrument.participant_id != viewer.institute.pk:
        raise Hidden
    viewer.require(action_for(viewer, kind))
    notices = Notice.objects.visible_to(viewer).filter(instrument=instrument)
    answers = list(notices.values_list("answer", "answer__correction"))
    terms = terms_given(viewer, kind, answers)
    if terms is None:
        raise WrongStage(_CLOSED)
    return terms


def terms_given(
    viewer: Viewer, kind: Kind, answers: Sequence[tuple[UUID | None, UUID | None]]
) -> Terms | None:
    """`answers` holds the id of the answer, and of its correction, for each notice."""
    if not viewer.can(action_for(viewer, kind)):
        return None
    stage, sealed = viewer.comparison.stage, viewer.institute.sealed_at is not None
    if stage in (Stage.DRAFT_A, Stage.DRAFT_B):
        return Terms(Occasion.PROPOSAL, sealed)
    if stage != Stage.EVALUATION:
        # Reopening must not let a laboratory act on a notice without saying why.
        hinted = bool(answers) and kind == Kind.RESULTS
        return Terms(Occasion.CORRECTION if hinted else Occasion.ORDINARY, sealed)
    # Corrected results may need a new budget, Annex A or signed report to go with them.
    asked = any(not answer or (fix and kind != Kind.RESULTS) for answer, fix in answers)
    if kind != Kind.WITHDRAWAL and (asked or viewer.institute.is_pilot):
        return Terms(Occasion.CORRECTION, sealed)
    return None
