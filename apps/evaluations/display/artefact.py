"""The tables across the points of one series, or across the series that have one value."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from apps.evaluations.display.equivalence import equivalence_table
from apps.evaluations.display.overview import en_map as en_map
from apps.evaluations.display.overview import laboratories as laboratories
from apps.evaluations.display.overview import laboratory_figure as laboratory_figure
from apps.evaluations.display.overview import results_of as results_of
from apps.evaluations.display.place import Place, point_name
from apps.evaluations.display.place import point_column as point_column
from apps.evaluations.display.relative import Placed, relative_figures
from apps.evaluations.display.tables import (
    CHOSEN,
    SHADED,
    Cell,
    Column,
    Row,
    Table,
    fixed,
    listed,
    probability,
    quantity,
    unit_or_caption,
    with_uncertainty,
)
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import PointResult
from apps.metrology.rounding import MISSING, format_uncertainty, format_value


def reference_values(place: Place, points: Sequence[PointResult], *, linked: bool = False) -> Table:
    unit = place.series.unit
    dark = any(point.tau is not None for point in points)
    tested = any(point.consistency for point in points)
    drifting = any(point.drift and point.drift.per_year is not None for point in points)
    columns = [
        place.row_column,
        quantity("Reference value", unit),
        quantity("[u]", unit),
        quantity("[U]", unit),
        *[quantity("[τ]", unit)] * dark,
        *[quantity("[χ]²"), quantity("[p]"), quantity("Birge ratio")] * tested,
        *[quantity("Drift in a year", unit)] * drifting,
        *[quantity("Offset of the link", unit)] * linked,
        Column("Outside the reference"),
        Column("Not equivalent"),
        Column("Remarks"),
    ]
    rows = []
    for point in points:
        test, results, fit, link = (
            point.consistency,
            point.degrees_of_equivalence,
            point.drift,
            point.link,
        )
        failed = test is not None and not test.consistent
        consistency: list[Cell | str] = [
            fixed(test.chi_squared if test else None),
            Cell(probability(test.p_value if test else None), tone=SHADED * failed),
            fixed(test.birge_ratio if test else None),
        ]
        cells: list[Cell | str] = [
            Cell(place.row_name(point), place.row_url(point)),
            *with_uncertainty(point.value, point.u),
            format_uncertainty(point.U),
            *[format_uncertainty(point.tau)] * dark,
            *consistency * tested,
            *[format_value(fit.per_year, fit.u_per_year) if fit else MISSING] * drifting,
            *[format_value(link.offset, link.u) if link else MISSING] * linked,
            listed((each.participant for each in results if not each.in_reference), 4),
            listed((each.participant for each in results if not each.equivalent), 4),
            " ".join(_remarks(point, linked)),
        ]
        rows.append(Row(cells))
    return Table("Reference values", columns, rows)


def _remarks(point: PointResult, linked: bool) -> Iterator[str]:
    if point.problem:
        yield point.problem
    if point.own_samples:
        yield "Each sample has its own value."
    if point.consistency and not point.consistency.consistent:
        yield "Fails the test."
    if point.ties or point.more_ties:
        yield f"Ties: {len(point.ties)}{'+' * point.more_ties}."
    if linked and not (point.link or point.problem):
        yield "Not linked."
    if linked and point.link and (test := point.link.consistency) and not test.consistent:
        yield "The linking laboratories disagree."


def laboratory_table(place: Place, results: Placed, *, linked: bool = False) -> Table:
    def name(row: PointResult) -> str:
        return place.row_name(row) + " (not linked)" * (linked and not row.link)

    return equivalence_table(
        place.row_column._replace(numeric=False),
        [(Cell(name(row), place.row_url(row)), each) for row, each in results],
        place.series.unit,
        [place.about(each, row.point, row.series) for row, each in results],
        relative_figures(place.series, results),
    )


def references_side_by_side(
    place: Place, runs: Mapping[str, Sequence[PointResult]], urls: Mapping[Point, str]
) -> Table:
    """At the points that `urls` has. With two runs, also the change from the first."""
    unit, caption = unit_or_caption(place.series.unit, len(runs))
    columns = [place.row_column]
    for title in runs:
        columns += [quantity("Value", unit, title), quantity("[u]", unit, title)]
    by_point = [{point.point: point for point in points} for points in runs.values()]
    rows = []
    for at, url in urls.items():
        found = [points.get(at) for points in by_point]
        cells: list[Cell | str] = [Cell(point_name(at) or place.series.key, url)]
        for each in found:
            cells += with_uncertainty(each.value, each.u) if each else [MISSING, MISSING]
        if len(found) == 2:
            cells.append(_shift(found[0], found[1]))
        rows.append(Row(cells, CHOSEN * (place.has_points and at == place.point)))
    shift = [quantity("Second − first", unit)] * (len(runs) == 2)
    return Table("Reference values side by side", columns + shift, rows, caption)


def _shift(first: PointResult | None, second: PointResult | None) -> str:
    if first is None or second is None or first.value is None or second.value is None:
        return MISSING
    return (
        "same" if first.value == second.value else format_value(second.value - first.value, first.u)
    )


def disagreements(runs: Mapping[str, Sequence[PointResult]]) -> Table:
    """For each laboratory that has any, at how many points it is not equivalent."""
    counts = [
        Counter(e.participant for p in points for e in p.degrees_of_equivalence if not e.equivalent)
        for points in runs.values()
    ]
    names = [name for name, _ in sum(counts, Counter[str]()).most_common()]
    rows = [Row([name, *(str(count[name]) for count in counts)]) for name in names]
    columns = [Column("Laboratory"), *(Column(title, True) for title in runs)]
    return Table("Points that are not equivalent", columns, rows)
