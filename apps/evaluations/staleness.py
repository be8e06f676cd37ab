"""A run is stale once an input that bears on it, or on what a report prints of it, has changed."""

from collections.abc import Iterable
from uuid import UUID

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions, encoding, inputs
from apps.evaluations.models import Run
from apps.evaluations.snapshot import current_snapshot, planned_snapshot
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.submissions.snapshot import add_submissions, fingerprint

_MOST_REMEMBERED = 64
# The digests of a delivered snapshot, by its mark.
_remembered: dict[str, dict[str, str]] = {}


def is_stale(viewer: Viewer, run: Run) -> bool:
    """Reads every input afresh. For a release, inside `writing`."""
    try:
        return bool(encoding.digests(current_snapshot(viewer)) != run.inputs.digests)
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
    decided = {field: encoding.digest(made) for field, made in decisions.in_force(viewer).items()}
    now = _delivered_digests(viewer, runs) | inputs.current_digests(viewer) | decided
    return {
        run.pk: [field for field, then in run.inputs.digests.items() if now.get(field) != then]
        for run in runs
    }


def delivery_mark(viewer: Viewer) -> str:
    """Changes whenever the set-up, the plans or a submission may have. It reads no results."""
    return _mark(viewer, planned_snapshot(viewer))


def _mark(viewer: Viewer, planned: Snapshot) -> str:
    return encoding.digest(encoding.digests(planned), fingerprint(viewer))


def _delivered_digests(viewer: Viewer, runs: list[Run]) -> dict[str, str]:
    try:
        planned = planned_snapshot(viewer)
    except InputError:
        return {}
    mark = _mark(viewer, planned)
    for run in runs:
        if run.inputs.delivery_mark == mark:
            return dict(run.inputs.digests)
    if (digests := _remembered.get(mark)) is None:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        digests = _remembered[mark] = encoding.digests(add_submissions(viewer, planned, raw=True))
    return digests
