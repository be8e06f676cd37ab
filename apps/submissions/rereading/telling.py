"""Telling an institute and the pilot that a stored original now reads differently. No figure."""

from collections.abc import Iterator, Sequence

from apps import __version__
from apps.comparisons import people
from apps.comparisons.extensions import Duty, Missing
from apps.comparisons.models import Comparison, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import RELEASED, Stage
from apps.comparisons.viewer import Viewer, viewer_of
from apps.submissions.models import Submission
from apps.submissions.rereading import standing

_LETTER = "submissions/mail/rereading.txt"


def send_letters() -> None:
    """One to each person. A pilot who must not yet see others' values gets it after sealing."""
    everything = Submission.objects.all()
    waiting = standing.open_among(everything).values("submission__participant")
    institutes = Participant.objects.filter(pk__in=waiting)
    for comparison in Comparison.objects.filter(pk__in=institutes.values("comparison")):
        key = f"rereading:{__version__}:{comparison.pk}"
        pilots = comparison.memberships.filter(role=Role.PILOT, ended_at=None)
        sighted = [
            each.user.email
            for each in pilots.select_related("user")
            if viewer_of(each.user, comparison).can(Action.SEE_EVALUATION)
        ]
        people.notify(comparison, sighted, _LETTER, key)
        for institute in institutes.filter(comparison=comparison):
            to = people.addresses(comparison, participant=institute)
            people.notify(comparison, to, _LETTER, key, institute=institute)


def duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    acting = [v for v in viewers if v.comparison.stage != Stage.FINAL]
    own = {v.institute.pk: v for v in acting if v.can(Action.SEE_OWN_SUBMISSIONS)}
    pilots = {v.comparison.pk: v for v in acting if v.can(Action.SEE_EVALUATION)}
    rows = Submission.objects
    others = set()
    for each in standing.open_among(
        rows.filter(participant__in=own) | rows.filter(comparison__in=pilots)
    ):
        if viewer := own.get(each.submission.participant_id):
            text = f"{each.submission.title}: check how your file reads now"
            yield Duty(viewer.comparison, text, viewer.url("submissions:rereading", each.pk))
        else:
            others.add(each.comparison_id)
    for viewer in (pilot for pk, pilot in pilots.items() if pk in others):
        text = "Some submitted files now read differently: see who has yet to confirm"
        yield Duty(viewer.comparison, text, viewer.url("submissions:rereadings"))


def missing_for(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    """Before the closing and before each release."""
    if stage == Stage.EVALUATION or stage in RELEASED:
        yield from unconfirmed(viewer)


def unconfirmed(viewer: Viewer) -> Iterator[Missing]:
    """Nothing for a pilot who must not yet see others' values."""
    if not viewer.can(Action.SEE_EVALUATION):
        return
    if titles := [each.submission.title for each in standing.open_to(viewer)]:
        text = (
            "These now read differently from their files, and are not confirmed, so a report may "
            f"print figures that are not their laboratory's: {'; '.join(titles)}."
        )
        yield Missing(text, viewer.url("submissions:rereadings"))
    if standing.unread(Submission.objects.history_for(viewer)).exists():
        yield Missing(
            "Some files that an earlier version of KeyComp read have not been read again yet. "
            "That takes a few minutes after an upgrade."
        )
