"""Reading and submitting an instrument's results."""

from collections.abc import Sequence
from typing import Any

from apps.comparisons import audit
from apps.comparisons.models import Instrument
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.snapshot import Snapshot
from apps.submissions import contents, exporting, versions
from apps.submissions.budgets.designs import design_of
from apps.submissions.designs import annexes_of
from apps.submissions.entry import Entry, fixed, tables_in
from apps.submissions.models import Kind, Submission
from apps.submissions.occasions import action_for
from apps.submissions.snapshot import own_is_unchanged, own_snapshot
from apps.submissions.sources import Source
from apps.submissions.versions import Delivery


def results_in(submission: Submission) -> tuple[Any, ...]:
    """`Observation`s or `Result`s, by the design."""
    return contents.decode(submission, annexes_of(submission.comparison).row_type)


def tables_of(viewer: Viewer, entry: Entry) -> tuple[list[Table], list[Problem]]:
    if entry.rows is None:
        tables, unopened = tables_in(entry.originals)
        return fixed(tables, entry.fixes), unopened
    return annexes_of(viewer.comparison).typed_tables(entry.rows, entry.corrections), []


def read(viewer: Viewer, instrument: Instrument, entry: Entry) -> Reading[Any]:
    """How the entry is understood, with all its problems. Stores nothing."""
    return understand(viewer, instrument, entry, *tables_of(viewer, entry))


def understand(
    viewer: Viewer,
    instrument: Instrument,
    entry: Entry,
    tables: Sequence[Table],
    unopened: Sequence[Problem],
    snapshot: Snapshot | None = None,
) -> Reading[Any]:
    """`read`, for an entry whose `tables_of`, and perhaps the `own_snapshot`, are at hand."""
    if instrument.participant_id != viewer.institute.pk:
        raise Hidden
    if not tables:
        nothing = Problem(cause="Choose a file, paste a table or type at least one row.")
        return Reading(errors=list(unopened) or [nothing])
    snapshot, owner = snapshot or own_snapshot(viewer), instrument.name
    mapping = entry.mapping if entry.rows is None else None
    reading = annexes_of(viewer.comparison).read(tables, snapshot, owner, entry.date_order, mapping)
    reading.errors[:0] = unopened
    budgets = [
        one
        for each in snapshot.budgets
        if each.owner == owner and not each.accepted_as_document
        for one in each.budgets
    ]
    for warning in design_of(viewer.comparison).understated(snapshot, budgets, reading.values):
        reading.warn(Problem(cause=warning))
    return reading


def delivery_of(entry: Entry, reading: Reading[Any]) -> Delivery:
    source = None
    if entry.rows is None and reading.mapping:
        source = Source(reading.mapping, entry.fixes, entry.date_order)
    warnings = [str(warning) for warning in reading.warnings]
    return Delivery(Kind.RESULTS, reading.values, entry.originals, warnings, source)


def submit_results(
    viewer: Viewer,
    instrument: Instrument,
    entry: Entry,
    *,
    acknowledged: bool = False,
    reason: str = "",
) -> Submission:
    """Raises `ReadError` with every error and open question, or `Unacknowledged` for warnings."""
    viewer.require(action_for(viewer, Kind.RESULTS))
    since, snapshot = audit.length(viewer.comparison), own_snapshot(viewer)
    reading = understand(viewer, instrument, entry, *tables_of(viewer, entry), snapshot)
    return submit_reading(
        *(viewer, instrument, entry, snapshot, reading),
        acknowledged=acknowledged,
        reason=reason,
        since=since,
    )


def submit_reading(
    viewer: Viewer,
    instrument: Instrument,
    entry: Entry,
    snapshot: Snapshot,
    reading: Reading[Any],
    *,
    acknowledged: bool = False,
    reason: str = "",
    since: int = 0,
) -> Submission:
    """`submit_results`, for an entry that has just been understood with this `own_snapshot`.

    `since` is the `audit.length` from before the snapshot was read.
    """

    def checked(snapshot: Snapshot, reading: Reading[Any]) -> Delivery:
        exporting.check_results(viewer.comparison, snapshot, instrument.name, reading.checked())
        return delivery_of(entry, reading)

    # Reading is slow, so everybody else waits for it only if the set-up has changed meanwhile.
    delivery = checked(snapshot, reading)
    with versions.submitting(viewer, instrument, Kind.RESULTS) as (viewer, instrument):
        if not own_is_unchanged(viewer, since) and (now := own_snapshot(viewer)) != snapshot:
            tables, unopened = tables_of(viewer, entry)
            delivery = checked(now, understand(viewer, instrument, entry, tables, unopened, now))
        return versions.submit(
            viewer, instrument, delivery, reason=reason, acknowledged=acknowledged
        )


def workbook(viewer: Viewer, instrument: Instrument) -> bytes:
    """A workbook with the instrument's timetable or points, and its results so far."""
    if instrument.participant_id != viewer.institute.pk:
        raise Hidden
    return annexes_of(viewer.comparison).workbook(own_snapshot(viewer), instrument.name)
