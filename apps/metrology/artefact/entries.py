"""From the results submitted at a point to what a method takes."""

import math
from collections.abc import Collection, Sequence
from decimal import Decimal

from apps.metrology.admission import NOT_NMI
from apps.metrology.artefact.branch import branch_centre, on_branch
from apps.metrology.artefact.consensus import Entry
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series


def prepare_entries(
    snapshot: ArtefactSnapshot,
    series: Series,
    results: Sequence[Result],
    u_stability: float,
    other_institutes: Collection[str],
) -> list[Entry]:
    """Apply the floors, the stability term and the exclusions, and choose one branch."""
    point = results[0].point
    reasons = dict.fromkeys(other_institutes, NOT_NMI) | {
        exclusion.participant: exclusion.reason
        for exclusion in snapshot.exclusions
        if exclusion.series in ("", series.key) and exclusion.point in (None, point)
    }
    floors = [
        floor
        for floor in snapshot.floors
        if floor.series == series.key and floor.point in (None, point)
    ]
    entries = []
    for result, value in zip(results, _values(series, results, reasons), strict=True):
        name, stated = result.participant, result.U / result.k
        for floor in floors:
            if floor.participant in ("", name):
                stated = max(stated, floor.u)
        u = math.hypot(float(series.absolute(stated, result.value)), u_stability)
        entry = Entry(value, u, name, reasons.get(name, ""))
        if result.dof is not None:
            own = float(series.absolute(result.U / result.k, result.value))
            entry = entry._replace(u=own, dof=float(result.dof)).raised_to(u)
        entries.append(entry)
    return entries


def _values(series: Series, results: Sequence[Result], outside: Collection[str]) -> list[Decimal]:
    values = [result.value for result in results]
    if not series.period or max(values) - min(values) < series.period / 2:
        return values
    inside = [result.value for result in results if result.participant not in outside]
    centre = branch_centre(inside or values, series.period)
    return [on_branch(value, centre, series.period) for value in values]
