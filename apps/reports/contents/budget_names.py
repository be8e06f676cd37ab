"""What a caption says of budgets: their own title, and what they hold for."""

from collections.abc import Sequence
from decimal import Decimal

from apps.formats.budgets.bands import band_text
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.budget import Budget
from apps.metrology.budget.coverage import left_uncovered
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.wording import listed, quantity

# What a budget with no title is called, where it did not come as a file.
_UNTITLED = ("pasted", "pasted table", "typed", "budget")


def band_of(budget: Budget) -> str:
    return band_text(budget.band) if budget.band else ""


def title_of(owner: str, budget: Budget) -> str:
    """Its name less its band; empty if that is only the name of its file, or of its series."""
    band, series = band_of(budget), budget.band.series if budget.band else ""
    parts = [part for part in budget.name.split(", ") if part not in (band, series)]
    if parts and (parts[0].casefold() in _UNTITLED or _is_file_of(owner, parts[0])):
        del parts[0]
    return ", ".join(parts)


def _is_file_of(owner: str, name: str) -> bool:
    rest = name.removeprefix(owner)
    return rest != name and rest[:1] in ("", "-", "_") and " " not in rest


def held_by(snapshot: Snapshot, budget: Budget) -> list[tuple[str, Point]]:
    """The series and points that it holds for, which its name need not say."""
    if not isinstance(snapshot, ArtefactSnapshot):
        return []
    held = []
    for series in snapshot.series:
        points = list(snapshot.points_of(series))
        others = set(left_uncovered(budget, series, points, snapshot.point_unit))
        held += [(series.key, point) for point in points if point not in others]
    return held


def scope(snapshot: Snapshot, budgets: Sequence[Budget]) -> str:
    """To end a caption. Several budgets have their bands in their headings."""
    held = [place for budget in budgets for place in held_by(snapshot, budget)]
    keys = listed(dict.fromkeys(key for key, _ in held))
    numbers = [point for _, point in held if isinstance(point, Decimal)]
    if not (held and isinstance(snapshot, ArtefactSnapshot)):
        return f", for {band}" if len(budgets) == 1 and (band := band_of(budgets[0])) else ""
    if len(budgets) > 1 or len(numbers) < len(held):
        named = dict.fromkeys(str(point) for _, point in held if point is not None)
        limited = len(budgets) == 1 and budgets[0].band is not None and named
        return f", for {keys}" + (f" ({', '.join(named)})" if limited and len(named) < 4 else "")
    low, high = (quantity(pick(numbers), snapshot.point_unit) for pick in (min, max))
    return f", for {keys} " + (f"at {low}" if low == high else f"from {low} to {high}")
