"""The one rule for stale runs.

A run is stale when its snapshot, read into today's types, differs from the current one in a field
that bears on it. Reading gives a field that is newer than the run its default, so a new field
makes no run stale until somebody sets it.
"""

from collections.abc import Iterable, Mapping
from uuid import UUID

from django.core.cache import cache

from apps import __version__
from apps.comparisons import audit
from apps.comparisons.models import Comparison
from apps.comparisons.policy import POLICY, Action
from apps.comparisons.viewer import Viewer, viewer_of
from apps.evaluations import decisions, encoding, inputs
from apps.evaluations.models import Run
from apps.evaluations.snapshot import current_snapshot, planned_snapshot
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.submissions.snapshot import add_submissions, fingerprint


def changed_fields(run: Run, digests: Mapping[str, str]) -> list[str]:
    """The fields in which the run's snapshot differs from the one that has these digests."""
    return [field for field, then in run.digests.items() if digests.get(field) != then]


def is_stale(viewer: Viewer, run: Run) -> bool:
    """Reads every input afresh. For a release, inside `writing`."""
    try:
        return bool(changed_fields(run, encoding.digests(current_snapshot(viewer))))
    except InputError:  # the set-up has lost something that the run had
        return True


def stale_among(viewer: Viewer, runs: Iterable[Run]) -> set[UUID]:
    """The same for pages: it reads the submissions only when they, or the set-up, changed."""
    return {pk for pk, fields in changed_inputs(viewer, runs).items() if fields}


def changed_inputs(viewer: Viewer, runs: Iterable[Run]) -> dict[UUID, list[str]]:
    """For each run, the snapshot's fields that have changed since."""
    viewer.require(Action.SEE_EVALUATION)
    if not (runs := list(runs)):
        return {}
    if change := audit.last_change(viewer.comparison):
        now = encoding.remembered(change, lambda: _current_digests(viewer, runs))
    else:
        now = _current_digests(viewer, runs)
    return {run.pk: changed_fields(run, now) for run in runs}


def look_ahead() -> None:
    """For the worker: after a correction, read the submissions before a pilot's page has to."""
    evaluating = Comparison.objects.filter(stage__in=POLICY[Action.EVALUATE].stages)
    for comparison in evaluating.filter(pk__in=Run.objects.values("comparison")):
        latest = comparison.runs.with_inputs().defer("inputs__outline")[0]
        if (viewer := viewer_of(latest.author, comparison)).can(Action.SEE_EVALUATION):
            changed_inputs(viewer, [latest])


def delivery_mark(viewer: Viewer) -> str:
    """Changes whenever the set-up, the plans or a submission may have. It reads no results."""
    return _mark(viewer, planned_snapshot(viewer))


def _mark(viewer: Viewer, planned: Snapshot) -> str:
    software = (__version__, encoding.layout(planned.design))
    return encoding.digest(software, encoding.digests(planned), fingerprint(viewer))


def _current_digests(viewer: Viewer, runs: list[Run]) -> dict[str, str]:
    decided = {field: encoding.digest(made) for field, made in decisions.in_force(viewer).items()}
    return _delivered_digests(viewer, runs) | inputs.current_digests(viewer) | decided


def _delivered_digests(viewer: Viewer, runs: list[Run]) -> dict[str, str]:
    try:
        planned = planned_snapshot(viewer)
    except InputError:
        return {}
    mark = _mark(viewer, planned)
    for run in runs:
        if run.inputs.delivery_mark == mark:
            return run.digests
    # Django's cache is a table, so one process reads the submissions for all of them.
    key = f"digests:{viewer.comparison.pk}"
    if (digests := cache.get(key, {}).get(mark)) is None:
        digests = encoding.digests(add_submissions(viewer, planned))
        cache.set(key, {mark: digests}, timeout=None)
    return dict(digests)
