"""A revised Draft B: what it and the final report wait for, and who owes it an answer.

No deadline overrides the participants here. The Draft B that they approved stands until they have
all approved another, and the final report can always be made from it.
"""

from collections.abc import Iterator, Sequence

from django.db.models import OuterRef, Subquery

from apps.comparisons.extensions import Duty, Missing
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations.staleness import stale_among
from apps.reports import answers, plans
from apps.reports.contents.wording import listed
from apps.reports.models import Answer, Kind, ReportVersion
from apps.submissions import proposals


def before_circulating(viewer: Viewer, method: str) -> Iterator[Missing]:
    draft_b = plans.current_draft_b(viewer)
    if draft_b and method and method != draft_b.method:
        yield Missing(f"The revision uses another method than {draft_b}.", known_to_members=True)
    yield from _open_proposals(viewer, "is not in this revision")


def before_replacing(viewer: Viewer, revision: ReportVersion) -> Iterator[Missing]:
    poll, page = answers.poll(viewer, revision), revision.get_absolute_url()
    if poll.silent:
        who = listed(institute.name for institute in poll.silent)
        text = f"No answer to {revision} from {who}. A revision needs every institute's approval."
        yield Missing(text, page, blocks=True)
    if poll.objecting:
        who = listed(institute.name for institute in poll.objecting)
        yield Missing(f"{who} did not approve {revision}.", page, blocks=True)


def before_final(viewer: Viewer) -> Iterator[Missing]:
    if (draft_b := plans.current_draft_b(viewer)) is None:
        return
    if revision := answers.open_draft(viewer):
        page = revision.get_absolute_url()
        is_approved = not any(before_replacing(viewer, revision))
        if is_approved and not _is_stale(viewer, revision):
            text = f"Every institute has approved {revision}. Release it first."
            yield Missing(text, page, blocks=True)
        else:
            text = f"{revision} lapses. The final report has the figures and the text of {draft_b}."
            yield Missing(text, page, known_to_members=True)
    elif _is_stale(viewer, draft_b):
        yield Missing(
            f"Inputs have changed since {draft_b}, whose figures the final report keeps. To "
            "publish the changes, evaluate again and circulate a revised Draft B.",
            viewer.url("evaluations:index"),
        )
    yield from _open_proposals(viewer, "lapses with the final report")


def owed(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    """The answers that these people's institutes owe to a revision."""
    voters = {
        viewer.comparison.pk: viewer
        for viewer in viewers
        if viewer.comparison.stage == Stage.DRAFT_B and viewer.can(Action.VOTE)
    }
    released = ReportVersion.objects.releases()
    latest = released.filter(comparison=OuterRef("comparison")).values("pk")[:1]
    given = Answer.objects.filter(participant__in=[viewer.institute for viewer in voters.values()])
    waiting = released.filter(comparison__in=voters, kind=Kind.FOR_APPROVAL, pk=Subquery(latest))
    for key, pk in waiting.exclude(pk__in=given.values("version")).values_list("comparison", "pk"):
        viewer, text = voters[key], "Approve the revised Draft B, or say why not"
        yield Duty(viewer.comparison, text, viewer.url("reports:version", pk))


def _is_stale(viewer: Viewer, version: ReportVersion) -> bool:
    return bool(stale_among(viewer, plans.runs_of(viewer, plans.decode(version.plan))))


def _open_proposals(viewer: Viewer, consequence: str) -> Iterator[Missing]:
    for one in proposals.pending(viewer).select_related("participant", "instrument"):
        yield Missing(
            f"The change proposed by {one.participant} ({one.title}) is not agreed by all, and "
            f"{consequence}.",
            viewer.url("submissions:proposal", one.pk),
        )
