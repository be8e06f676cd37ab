"""Whether a version is late, by the same dates as the organiser's matrix."""

from collections.abc import Iterable
from uuid import UUID

from apps.planning.due import DueDates
from apps.submissions.models import Kind, Occasion, Submission

MILESTONES = {
    Kind.ANNEX_A: "annex_a",
    Kind.RESULTS: "annex_b",
    Kind.BUDGET: "annex_b",
    Kind.REPORT: "annex_b",
}


def is_late(dates: DueDates, submission: Submission) -> bool:
    """By the deadline as it stands. `Submission.late`, which is hashed, is by that of its time."""
    milestone = MILESTONES.get(Kind(submission.kind))
    if milestone is None or submission.occasion != Occasion.ORDINARY:
        return False
    return dates.is_late(submission.participant, milestone, submission.created_at)


def late_among(dates: DueDates, submissions: Iterable[Submission]) -> set[UUID]:
    """Their ids. Fetch `participant` with them."""
    return {each.pk for each in submissions if is_late(dates, each)}
