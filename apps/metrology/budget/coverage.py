"""Which budget stands behind a result, and whether the result claims less than it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING

from apps.metrology.artefact.points import Point, point_text
from apps.metrology.budget.intervals import unrounded
from apps.metrology.budget.stated import Band, Budget
from apps.metrology.budget.totals import Recomputed, recompute
from apps.metrology.budget.units import factor, kind

if TYPE_CHECKING:  # the snapshots import this package
    from apps.metrology.artefact.snapshot import Result, Series
    from apps.metrology.network.snapshot import Observation

_EVERYWHERE = Band()


def covers(budget: Budget, series: "Series", point: Point, point_unit: str) -> bool:
    return not left_uncovered(budget, series, [point], point_unit)


def left_uncovered(
    budget: Budget, series: "Series", points: list[Point], point_unit: str
) -> list[Point]:
    band = budget.band or _EVERYWHERE
    if band.series:
        if band.series.casefold() not in (series.key.casefold(), series.quantity.casefold()):
            # A column headed “Pb” is for the point of that name.
            return [point for point in points if not _is_named(point, band.series)]
    elif budget.unit and (kind(budget.unit) == "angle") != (kind(series.unit) == "angle"):
        return points
    scale = Decimal(f"{factor(point_unit, band.unit) or 1:.12g}")
    return [point for point in points if not _holds(band, point, scale)]


def _is_named(point: Point, name: str) -> bool:
    return isinstance(point, str) and point.casefold() == name.casefold()


def _holds(band: Band, point: Point, scale: Decimal) -> bool:
    """A name lies on no scale, but a budget for 10 mm holds for “10 mm steel”."""
    if isinstance(point, Decimal):
        return _is_within(band, point * scale)
    if point and band.low is not None and band.low == band.high:
        return f"{point} ".startswith(f"{band.low.normalize():f} {band.unit}".strip() + " ")
    return band.low is None and band.high is None


def _is_within(band: Band, at: Decimal) -> bool:
    above = band.low is None or at > band.low or (band.includes_low and at == band.low)
    below = band.high is None or at < band.high or (band.includes_high and at == band.high)
    return above and below


def observation_warnings(
    budgets: Iterable[Budget], observations: Iterable["Observation"]
) -> tuple[str, ...]:
    """Where an instrument's Annex B states less than its site (or else instrument) budget."""
    results = [recompute(budget) for budget in budgets]
    sites = [result for result in results if result.budget.role == "site"]
    in_microgal = [
        (result, scale)
        for result in sites or results
        if (scale := factor(result.budget.unit, "µGal"))
    ]
    if not in_microgal:
        return ()
    # With a budget for each site, only a figure below them all is surely too small.
    least, scale = min(in_microgal, key=lambda pair: pair[0].u * pair[1])
    return tuple(
        f"{observation.instrument} on {observation.site}, {observation.start:%Y-%m-%d}: the "
        f"standard uncertainty, {observation.u} µGal, is below the {least.u * scale:.3g} µGal "
        f"of the budget “{least.budget.name}”."
        for observation in observations
        if unrounded(observation.u).below(least.u_limits.scaled(scale))
    )


def result_warnings(
    budgets: Iterable[Budget],
    results: Iterable["Result"],
    series: Iterable["Series"],
    point_unit: str = "",
) -> tuple[str, ...]:
    """Where a participant's U/k is below its budget's u: one warning a series and band."""
    recomputed = [recompute(budget) for budget in budgets]
    by_key = {one.key: one for one in series}
    results = [result for result in results if result.k > 0]
    ceilings = {key: _ceiling(recomputed, results, one) for key, one in by_key.items()}
    results = [each for each in results if _standard(each) < ceilings.get(each.series, 0)]
    covering: dict[tuple[str, Point], list[Recomputed]] = defaultdict(list)
    for key, one_series in by_key.items():
        reported = {result.point for result in results if result.series == key}
        for one in recomputed:
            uncovered = left_uncovered(one.budget, one_series, list(reported), point_unit)
            for point in reported.difference(uncovered):
                covering[key, point].append(one)
    points: dict[tuple[str, str], list[Point]] = {}
    for result in results:
        own = covering[result.series, result.point]
        for band in _exceeding(own, result, by_key[result.series]):
            figure = f"{band.u:.3g} {band.budget.unit} of the budget “{band.budget.name}”"
            points.setdefault((result.series, figure), []).append(result.point)
    return tuple(
        f"{series_at(key, found, point_unit)}: U/k is below the {figure}."
        for (key, figure), found in points.items()
    )


def series_at(key: str, points: Sequence[Point], unit: str) -> str:
    """Such as "phase at 10, 20 Hz"; the key alone for a series with one value."""
    return key if set(points) == {None} else f"{key} at {list_points(points, unit)}"


def list_points(points: Sequence[Point], unit: str) -> str:
    numbers = sorted(point for point in points if isinstance(point, Decimal))
    if len(numbers) < len(points):
        return ", ".join(map(point_text, points))
    if len(numbers) > 5:
        return f"{len(numbers)} points from {numbers[0]:f} to {numbers[-1]:f} {unit}".rstrip()
    return f"{', '.join(f'{point:f}' for point in numbers)} {unit}".rstrip()


def _exceeding(
    budgets: list[Recomputed], result: "Result", series: "Series"
) -> Iterator[Recomputed]:
    """The least of the result's budgets, if even that one is above the result's uncertainty."""
    scaled = [
        (one, scale)
        for one in budgets
        if (scale := _to_unit_of_result(one.budget.unit, series, abs(float(result.value))))
    ]
    if scaled:
        least, scale = min(scaled, key=lambda pair: pair[0].u * pair[1])
        if unrounded(result.U).scaled(1 / float(result.k)).below(least.u_limits.scaled(scale)):
            yield least


def _standard(result: "Result") -> float:
    return abs(float(result.U)) / float(result.k)


def _ceiling(budgets: list[Recomputed], results: list["Result"], series: "Series") -> float:
    """No result of the series at or above this is below any budget, so it needs no closer look."""
    sizes = [abs(float(each.value)) for each in results if each.series == series.key]
    # A budget's scale rises or falls with the value.
    ends = (min(filter(None, sizes), default=0), max(sizes, default=0))
    limits = (
        one.u_limits.low * (_to_unit_of_result(one.budget.unit, series, size) or 0)
        for one in budgets
        for size in ends
    )
    return max(limits, default=0)


def _to_unit_of_result(unit: str, series: "Series", value: float) -> float | None:
    fraction, absolute = _factors(unit, series.unit)
    if fraction:
        return fraction * (100 if series.relative else value)
    if absolute and series.relative:
        return 100 * absolute / value if value else None
    return absolute


@lru_cache(maxsize=64)  # each of thousands of results asks
def _factors(unit: str, of_series: str) -> tuple[float | None, float | None]:
    return factor(unit, "1"), factor(unit, of_series)
