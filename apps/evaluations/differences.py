"""What differs in the inputs of two runs, or between a run's and today's."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, cast

import msgspec

from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions, encoding
from apps.evaluations.designs import RULES
from apps.evaluations.models import Run
from apps.evaluations.snapshot import current_snapshot
from apps.evaluations.staleness import changed_fields
from apps.metrology.errors import InputError
from apps.metrology.evaluation import differences
from apps.metrology.snapshot import Snapshot
from apps.submissions.contents import unshared_results


def between(first: Run, second: Run) -> tuple[str, ...]:
    changed = set(changed_fields(first, second.digests))
    if changed.isdisjoint(RULES[first.comparison.design].bulk):
        return _lines(first.outline, second.outline, changed)
    if _only_results(first, changed):
        rows = encoding.raw_results(second.inputs.content)
        return _with_results(first, second.outline, rows, changed)
    return _lines(first.snapshot, second.snapshot, changed)


def since(viewer: Viewer, run: Run, fields: Collection[str]) -> tuple[str, ...]:
    """`fields` are the run's `staleness.changed_inputs`."""
    changed = set(fields)
    decided = decisions.in_force(viewer)
    if changed <= decided.keys():
        return _lines(run.outline, replace(run.outline, **decided), changed)
    try:
        if _only_results(run, changed):
            now = current_snapshot(viewer, raw=True)
            return _with_results(run, now, vars(now)["results"], changed)
        return _lines(run.snapshot, current_snapshot(viewer), changed)
    except InputError as error:
        return error.messages


def _only_results(run: Run, changed: set[str]) -> bool:
    """Of the large fields, as after a laboratory's correction."""
    return changed.intersection(RULES[run.comparison.design].bulk) == {"results"}


def _with_results(
    run: Run, after: Snapshot, rows: Sequence[msgspec.Raw], changed: Collection[str]
) -> tuple[str, ...]:
    was, now = unshared_results(encoding.raw_results(run.inputs.content), rows)
    before: Any = run.outline
    return _lines(replace(before, results=was), replace(cast(Any, after), results=now), changed)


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
