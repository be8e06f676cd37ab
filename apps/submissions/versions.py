"""Storing the next version of a submission, with its audit entry and receipt."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.utils import timezone

from apps import __version__
from apps.comparisons import audit
from apps.comparisons.models import Audience, Instrument
from apps.comparisons.once import once_a_page
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.planning.designs import planner_of
from apps.planning.due import due_dates_of
from apps.records.models import StoredFile
from apps.submissions import contents, notices, proposals, receipts, sources
from apps.submissions.entry import File, check_files
from apps.submissions.lateness import is_late
from apps.submissions.models import Kind, Occasion, Submission, SubmittedFile
from apps.submissions.occasions import Terms, action_for, terms_for
from apps.submissions.remarks import clean_remark
from apps.submissions.rereading import standing
from apps.submissions.sources import Source


class Unacknowledged(InputError):
    """Something unusual, which may be submitted once its author has acknowledged it."""


@dataclass(frozen=True)
class Delivery:
    kind: Kind
    content: object
    files: Sequence[File] = ()
    warnings: Sequence[str] = ()
    source: Source | None = None


@once_a_page
def current(viewer: Viewer, instrument: Instrument, kind: Kind) -> Submission | None:
    return (
        Submission.objects.visible_to(viewer)
        .current()
        .filter(instrument=instrument, kind=kind)
        .defer("source")
        .first()
    )


def terms_of(viewer: Viewer, instrument: Instrument, delivery: Delivery) -> Terms:
    """`terms_for`, but for the new reading of a stored original that needs nobody's agreement."""
    rereading = standing.open_for(viewer, instrument, delivery.kind)
    if (
        rereading
        and viewer.can(action_for(viewer, delivery.kind))
        and standing.is_harmless(
            viewer, rereading.submission, delivery.content, delivery.files, delivery.source
        )
    ):
        return Terms(Occasion.REREADING, viewer.institute.sealed_at is not None)
    return terms_for(viewer, instrument, delivery.kind)


@contextmanager
def submitting(
    viewer: Viewer, instrument: Instrument, kind: Kind
) -> Iterator[tuple[Viewer, Instrument]]:
    """`writing`, for one of the viewer's own instruments. Use the two that it yields."""
    with writing(viewer, action_for(viewer, kind)) as viewer:
        own = Instrument.objects.visible_to(viewer).filter(participant=viewer.institute)
        if (fresh := own.filter(pk=instrument.pk).first()) is None:
            raise Hidden
        fresh.participant = viewer.institute
        yield viewer, fresh


def submit(
    viewer: Viewer,
    instrument: Instrument,
    delivery: Delivery,
    *,
    reason: str = "",
    acknowledged: bool = False,
) -> Submission:
    """Store a new version, inside `submitting`.

    Sending the same again, as a double click does, returns the version that is there; its
    `repeated` is then true.
    """
    kind = delivery.kind
    check_files(delivery.files)
    pending = proposals.pending(viewer).filter(instrument=instrument, kind=kind).first()
    own = Submission.objects.visible_to(viewer).filter(instrument=instrument)
    counted = {each.kind: each for each in own.filter(kind__in=[kind, Kind.WITHDRAWAL]).current()}
    before, withdrawal = pending or counted.get(kind), counted.get(Kind.WITHDRAWAL)
    confirms = before and not pending and standing.open_for(viewer, instrument, kind)
    if before and not confirms and _is_same(before, delivery):
        before.repeated = True
        return before
    terms = terms_of(viewer, instrument, delivery)
    if terms.occasion == Occasion.REREADING:
        reason = reason or standing.REASON
    if pending:
        raise InputError("Your last proposal is still open. Take it back before you make another.")
    if kind != Kind.WITHDRAWAL and withdrawal and contents.withdraws(withdrawal):
        raise InputError(f"{instrument} is withdrawn. Enter it again first.")
    if not (reason := clean_remark(reason)) and terms.why_a_reason:
        raise InputError(f"Give a reason. {terms.why_a_reason}")
    if delivery.warnings and not acknowledged:
        raise Unacknowledged("Check these warnings, and acknowledge them.", *delivery.warnings)
    submission = store(viewer, instrument, delivery, terms, reason)
    if terms.occasion == Occasion.PROPOSAL:
        proposals.announce(viewer, submission)
    elif terms.occasion == Occasion.CORRECTION and kind == Kind.RESULTS:
        notices.answer_with(viewer, submission)
    elif terms.occasion == Occasion.ORDINARY and kind == Kind.WITHDRAWAL:
        planner = planner_of(viewer.comparison)
        planner.note_withdrawal(viewer, instrument, contents.withdraws(submission))
    receipts.mail(viewer, submission)
    return submission


def store(
    viewer: Viewer, instrument: Instrument, delivery: Delivery, terms: Terms, reason: str = ""
) -> Submission:
    """Write the version, with no checks. The caller is `writing`."""
    comparison, participant, author = viewer.comparison, instrument.participant, viewer.person
    submission = Submission(
        created_at=timezone.now(),
        comparison=comparison,
        participant=participant,
        instrument=instrument,
        kind=delivery.kind,
        version=instrument.submissions.filter(kind=delivery.kind).count() + 1,
        author=author,
        occasion=terms.occasion,
        after_sealing=terms.after_sealing,
        reason=reason,
        content=contents.encode(delivery.content),
        source=sources.encode(delivery.source),
        software_version=__version__,
        warnings=list(delivery.warnings),
        names={
            "comparison": comparison.identifier,
            "institute": participant.name,
            "instrument": instrument.name,
            "author": author.name,
        },
    )
    if terms.occasion == Occasion.ORDINARY:
        submission.late = is_late(due_dates_of(comparison), submission)
    originals = [StoredFile.store(name, data) for name, data in delivery.files]
    submission.sha256 = submission.digest(originals)
    submission.save()
    SubmittedFile.objects.bulk_create(
        SubmittedFile(submission=submission, position=position, file=file)
        for position, file in enumerate(originals)
    )
    if delivery.kind in (Kind.RESULTS, Kind.BUDGET, Kind.REPORT) and not comparison.holds_results:
        comparison.note_results()
    _record(viewer, submission)
    return submission


def _is_same(submission: Submission, delivery: Delivery) -> bool:
    hashes = [hashlib.sha256(data).hexdigest() for _, data in delivery.files]
    same_files = hashes == [file.sha256 for file in submission.originals]
    return same_files and contents.holds(submission, delivery.content)


def _record(viewer: Viewer, submission: Submission) -> None:
    """Organisers learn of a first delivery. That it was replaced is not theirs to know.

    Nor are answers to influence quantities, which show what a budget lacked.
    """
    verb, what = submission.get_occasion_display(), str(submission)
    audience = Audience.INSTITUTE
    if submission.occasion in (Occasion.ORDINARY, Occasion.IMPORT):
        if submission.kind == Kind.WITHDRAWAL:
            verb = "Withdrawn" if contents.withdraws(submission) else "Entered again"
            what, audience = submission.instrument.name, Audience.MEMBERS
        elif submission.version == 1 and submission.kind != Kind.INFLUENCES:
            what, audience = submission.title, Audience.PROGRESS
    audit.record(
        viewer,
        "submitted",
        f"{verb}: {what}{', late' if submission.late else ''}.",
        audience,
        participant=submission.participant,
        subject=(submission.pk, submission.sha256),
    )
