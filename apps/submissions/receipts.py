"""Receipts: that something arrived, from whom, when, and its hash. Never what it holds."""

from dataclasses import dataclass
from datetime import datetime

from apps.comparisons import people
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning.due import DueDates, due_dates_of
from apps.submissions.completeness import BEAR_ON_GAPS, budget_gaps
from apps.submissions.lateness import is_late
from apps.submissions.models import Kind, Occasion, Submission


@dataclass(frozen=True)
class Receipt:
    institute: str
    instrument: str
    kind: Kind
    received: datetime
    author: str
    sha256: str
    late: bool
    imported: bool


def _receipt(dates: DueDates, submission: Submission) -> Receipt:
    return Receipt(
        institute=submission.participant.name,
        instrument=submission.instrument.name,
        kind=Kind(submission.kind),
        received=submission.created_at,
        author=submission.names["author"],
        sha256=submission.sha256,
        late=is_late(dates, submission),
        imported=submission.occasion == Occasion.IMPORT,
    )


def receipts_seen_by(viewer: Viewer) -> list[Receipt]:
    """Of each instrument and kind, the last delivery before the closing; a participant's own.

    No correction or proposal moves this list, and it does not count versions.
    """
    viewer.require(Action.SEE_RECEIPTS)
    rows = Submission.objects.filter(comparison=viewer.comparison).last_delivered()
    if not viewer.can(Action.SEE_PROGRESS):
        rows = rows.filter(participant=viewer.institute)
    rows = rows.exclude(kind__in=[Kind.WITHDRAWAL, Kind.INFLUENCES]).defer(
        "content", "source", "warnings"
    )
    kinds = Kind.values
    in_order = sorted(
        rows.select_related("participant", "instrument"),
        key=lambda s: (s.participant.created_at, s.instrument.created_at, kinds.index(s.kind)),
    )
    dates = due_dates_of(viewer.comparison)
    return [_receipt(dates, each) for each in in_order]


def mail(viewer: Viewer, submission: Submission) -> None:
    incomplete = False
    if submission.kind in BEAR_ON_GAPS and submission.occasion != Occasion.PROPOSAL:
        own = Submission.objects.visible_to(viewer).filter(instrument=submission.instrument)
        incomplete = bool(budget_gaps(own, store=True))
    to = people.addresses(viewer.comparison, participant=submission.participant)
    template = "submissions/mail/receipt.txt"
    people.notify(viewer.comparison, to, template, submission=submission, incomplete=incomplete)
