"""The series and points that budgets hold for."""

from collections.abc import Sequence
from decimal import Decimal

from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.budget import Budget
from apps.metrology.budget.coverage import left_uncovered
from apps.reports.contents.wording import listed, quantity


def held_by(snapshot: ArtefactSnapshot, budget: Budget) -> list[tuple[str, Point]]:
    held = []
    for series in snapshot.series:
        points = list(snapshot.points_of(series))
        others = set(left_uncovered(budget, series, points, snapshot.point_unit))
        held += [(series.key, point) for point in points if point not in others]
    return held


def scope(snapshot: ArtefactSnapshot, budgets: Sequence[Budget]) -> str:
    held = [place for budget in budgets for place in held_by(snapshot, budget)]
    if not held:
        return ""
    keys = listed(dict.fromkeys(key for key, _ in held))
    numbers = [point for _, point in held if isinstance(point, Decimal)]
    if len(budgets) > 1 or len(numbers) < len(held):
        named = dict.fromkeys(str(point) for _, point in held if point is not None)
        limited = len(budgets) == 1 and budgets[0].band is not None and named
        return f", for {keys}" + (f" ({', '.join(named)})" if limited and len(named) < 4 else "")
    low, high = (quantity(pick(numbers), snapshot.point_unit) for pick in (min, max))
    return f", for {keys} " + (f"at {low}" if low == high else f"from {low} to {high}")
