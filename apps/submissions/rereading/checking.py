"""Reading stored originals again, once for each version of KeyComp. No submission changes."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps import __version__
from apps.comparisons.policy import Standing
from apps.comparisons.viewer import Viewer, viewer_of
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.reading import Reading
from apps.submissions import contents, results
from apps.submissions.budgets.reading import read_or_keep
from apps.submissions.entry import Entry, fixed, tables_in
from apps.submissions.models import Kind, Rereading, Submission
from apps.submissions.rereading import standing, telling
from apps.submissions.rereading.budgets import budgets_differ
from apps.submissions.rereading.originals import originals_of
from apps.submissions.rereading.results import results_differ

logger = logging.getLogger(__name__)

_SECONDS = 30


@dataclass(frozen=True)
class NewReading:
    entry: Entry
    reading: Reading[Any]
    differs: bool
    kept: Sequence[Any] = ()  # budgets that came from no file, and stay as they are


def sweep() -> None:
    """Read what is still unread, for a limited time, and tell whom a difference concerns."""
    end = time.monotonic() + _SECONDS
    waiting = standing.unread(Submission.objects.all()).order_by("-created_at")
    for pk in list(waiting.values_list("pk", flat=True)):
        if time.monotonic() > end:
            break
        submission = Submission.objects.get(pk=pk)
        try:
            differs = read_again(submission).differs
        except Exception as error:  # one lost file must not hold up the others
            logger.error("Submission %s was not read again: %s", pk, type(error).__name__)
            continue
        found = {"software_version": __version__, "differs": differs}
        Rereading.objects.update_or_create(
            submission=submission, comparison=submission.comparison, defaults=found
        )
    telling.send_letters()


def read_again(submission: Submission) -> NewReading:
    """Its originals as they read today. Slow."""
    originals = originals_of(submission)
    entry, is_mapped = originals.entry(), originals.is_mapped
    if submission.kind == Kind.BUDGET:
        documents = set() if is_mapped else originals.documents
        tables = tables_in([file for file in entry.files if file[0] not in documents])[0]
        tables = fixed(tables, entry.fixes)
        reading = read_or_keep(tables, entry.mapping)
        stored = contents.budgets_in(submission)[len(originals.typed) :]
        differs = budgets_differ(stored, reading, tables, is_mapped)
        return NewReading(entry, reading, differs, originals.typed)
    found = _results(submission, entry, is_mapped)
    if not found.reading.needs_date_order:
        return found
    # Release 0.1.0 did not store whether the day or the month came first.
    either = [_results(submission, replace(entry, date_order=o), is_mapped) for o in DATE_ORDERS]
    starts = {getattr(row, "start", None) for row in results.results_in(submission)}
    return max(
        either, key=lambda n: sum(getattr(r, "start", 0) in starts for r in n.reading.values)
    )


def _results(submission: Submission, entry: Entry, is_mapped: bool) -> NewReading:
    viewer = _institute_of(submission)
    tables, unopened = results.tables_of(viewer, entry)
    reading = results.understand(viewer, submission.instrument, entry, tables, unopened)
    stored = results.results_in(submission)
    return NewReading(entry, reading, results_differ(stored, reading, tables, is_mapped))


def _institute_of(submission: Submission) -> Viewer:
    """Nobody in person, who sees what the submission's institute sees."""
    return replace(
        viewer_of(None, submission.comparison),
        standings=frozenset({Standing.PUBLIC, Standing.PARTICIPANT}),
        participant=submission.participant,
    )
