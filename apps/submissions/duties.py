"""What a person should do next, beyond the deliverables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from uuid import UUID

from apps.comparisons.extensions import Duty
from apps.comparisons.models import Instrument, Role
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning.due import today
from apps.submissions.completeness import budget_gaps
from apps.submissions.models import Consent, Kind, Notice, Submission
from apps.submissions.proposals import still_open


def waits_for_seal(viewer: Viewer) -> bool:
    """Does this person see others' results only once their own institute has sealed?"""
    organises = Role.ORGANISER in viewer.roles and viewer.comparison.organiser_receives_results
    insider = viewer.is_blinded or organises
    return insider and viewer.can(Action.SEAL) and viewer.institute.sealed_at is None


def while_submitting(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    acting = {v.institute.pk: v for v in viewers if v.can(Action.SUBMIT)}
    own = Submission.objects.filter(participant__in=acting)
    gaps = budget_gaps(own)
    # A budget that is not there at all is a deliverable's duty.
    begun = own.filter(kind=Kind.BUDGET).values("instrument")
    for instrument in Instrument.objects.filter(pk__in=begun):
        if instrument.pk in gaps:
            comparison = acting[instrument.participant_id].comparison
            text = f"Complete the budget of {instrument}, or its results stay out of the drafts"
            yield Duty(comparison, text, comparison.url("submissions:index"))
    for institute in set(own.filter(kind=Kind.RESULTS).values_list("participant", flat=True)):
        if waits_for_seal(viewer := acting[institute]):
            text = "Seal your results, to see the others'"
            yield Duty(viewer.comparison, text, viewer.url("submissions:seal"))


def notices_to_answer(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    acting = {v.institute.pk: v for v in viewers if v.can(Action.ANSWER_NOTICE)}
    unanswered = Notice.objects.filter(participant__in=acting).unanswered()
    for notice in unanswered.select_related("instrument"):
        comparison = acting[notice.participant_id].comparison
        text = f"Check the results of {notice.instrument}, and answer the pilot"
        url = comparison.url("submissions:notice", notice.pk)
        yield Duty(comparison, text, url, notice.due, notice.due < today(comparison))


def proposals_to_answer(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    voters = {v.comparison.pk: v for v in viewers if v.can(Action.VOTE)}
    own = [viewer.institute for viewer in voters.values()]
    answered = Consent.objects.filter(participant__in=own).values("submission")
    waiting: dict[UUID, list[Submission]] = defaultdict(list)
    rows = still_open(Submission.objects.filter(comparison__in=voters))
    rows = rows.exclude(participant__in=own).exclude(pk__in=answered)
    for proposal in rows.select_related("participant").only("comparison", "participant__name"):
        waiting[proposal.comparison_id].append(proposal)
    for key, (first, *others) in waiting.items():
        viewer = voters[key]
        if others:
            text = f"Agree or object to {len(others) + 1} proposed changes"
            yield Duty(viewer.comparison, text, viewer.url("submissions:answer_proposals"))
        else:
            text = f"Agree or object to the change that {first.participant} proposes"
            yield Duty(viewer.comparison, text, viewer.url("submissions:proposal", first.pk))
