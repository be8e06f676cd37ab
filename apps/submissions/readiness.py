"""What the submissions still lack for a stage."""

from collections.abc import Iterator

from apps.comparisons.extensions import Missing
from apps.comparisons.models import Instrument, Participant
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.pages.filters import day
from apps.planning.due import today
from apps.submissions import proposals
from apps.submissions.completeness import budget_gaps
from apps.submissions.deliveries import delivered_at
from apps.submissions.models import Kind, Notice, Submission


def missing_for(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    if stage == Stage.MEASUREMENT:
        yield from _undelivered(viewer, Kind.ANNEX_A, "Annex A is")
    if stage == Stage.EVALUATION:
        yield from _undelivered(viewer, Kind.RESULTS, "Results are")
        if viewer.can(Action.SEE_EVALUATION):
            yield from _incomplete_budgets(viewer)
        else:
            yield from _undelivered(viewer, Kind.BUDGET, "A budget is")
    if stage == Stage.DRAFT_A and viewer.comparison.stage == Stage.EVALUATION:
        yield from _unanswered_notices(viewer)
    if stage == Stage.DRAFT_A and viewer.can(Action.SEE_EVALUATION):
        # A pilot that closed before sealing has not been told of them yet.
        yield from _incomplete_budgets(viewer)
    if stage == Stage.DRAFT_B and viewer.comparison.stage == Stage.DRAFT_A:
        for proposal in proposals.pending(viewer).select_related("participant", "instrument"):
            text = (
                f"The change proposed by {proposal.participant} ({proposal.title}) is not agreed "
                "by all, and lapses with Draft B."
            )
            yield Missing(text, viewer.url("submissions:proposal", proposal.pk))


def _undelivered(viewer: Viewer, kind: Kind, what: str) -> Iterator[Missing]:
    status = delivered_at(kind, [viewer.comparison])
    owing = [pk for pk, when in status.items() if when is None]
    if names := [each.name for each in Participant.objects.visible_to(viewer).filter(pk__in=owing)]:
        text = f"{what} still missing from {', '.join(names)}."
        yield Missing(text, viewer.url("submissions:receipts"))


def _incomplete_budgets(viewer: Viewer) -> Iterator[Missing]:
    gaps = budget_gaps(Submission.objects.visible_to(viewer))
    if names := [each.name for each in Instrument.objects.visible_to(viewer).filter(pk__in=gaps)]:
        text = f"With no complete budget, these stay out of the drafts: {', '.join(names)}."
        yield Missing(text, viewer.url("submissions:overview"))


def _unanswered_notices(viewer: Viewer) -> Iterator[Missing]:
    unanswered = Notice.objects.visible_to(viewer).unanswered()
    for notice in unanswered.select_related("participant", "instrument"):
        waiting = notice.due >= today(viewer.comparison)
        text = f"{notice.participant} has not answered the notice about {notice.instrument}"
        text += f", and has until {day(notice.due)}." if waiting else f", due {day(notice.due)}."
        yield Missing(text, viewer.url("submissions:notice", notice.pk), blocks=waiting)
