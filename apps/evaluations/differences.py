"""What differs in the inputs of two runs, or between a run's and today's."""

from collections.abc import Collection
from dataclasses import replace

from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions
from apps.evaluations.designs import RULES
from apps.evaluations.models import Run
from apps.evaluations.snapshot import current_snapshot
from apps.evaluations.staleness import changed_inputs
from apps.metrology.errors import InputError
from apps.metrology.evaluation import differences
from apps.metrology.snapshot import Snapshot


def between(first: Run, second: Run) -> tuple[str, ...]:
    then, now = first.inputs.digests, second.inputs.digests
    changed = {name for name in then if then[name] != now.get(name)}
    if changed.isdisjoint(RULES[first.comparison.design].bulk):
        return _lines(first.outline, second.outline, changed)
    return _lines(first.snapshot, second.snapshot, changed)


def since(viewer: Viewer, run: Run) -> tuple[str, ...]:
    changed = set(changed_inputs(viewer, [run])[run.pk])
    decided = decisions.in_force(viewer)
    if changed <= decided.keys():
        return _lines(run.outline, replace(run.outline, **decided), changed)
    try:
        return _lines(run.snapshot, current_snapshot(viewer), changed)
    except InputError as error:
        return error.messages


def _lines(before: Snapshot, after: Snapshot, changed: Collection[str]) -> tuple[str, ...]:
    """Putting thousands of equal rows into words would take seconds, so they are dropped first."""
    old = {name: empty for name, empty in RULES[before.design].bulk.items() if name not in changed}
    new = old | {"method": before.method, "deadlines": before.deadlines}
    if "results" in changed:
        was, now = vars(before)["results"], vars(after)["results"]
        common = set(was) & set(now)
        old["results"] = tuple(each for each in was if each not in common)
        new["results"] = tuple(each for each in now if each not in common)
    return differences(replace(before, **old), replace(after, **new))
