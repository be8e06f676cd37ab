"""One series of an artefact comparison, across its points."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from apps.evaluations.display import figures
from apps.evaluations.display.equivalence import equivalence_table
from apps.evaluations.display.point import Place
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
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import COVERAGE_FACTOR
from apps.metrology.rounding import MISSING, format_number, format_uncertainty, format_value


def point_column(outline: ArtefactSnapshot) -> Column:
    name = outline.point_name[:1].upper() + outline.point_name[1:]
    return Column(f"{name} / {outline.point_unit}" if outline.point_unit else name, True)


def laboratories(outline: ArtefactSnapshot, points: Sequence[PointResult]) -> list[str]:
    present = {each.participant for point in points for each in point.degrees_of_equivalence}
    return [each.name for each in outline.participants if each.name in present]


def reference_values(place: Place, points: Sequence[PointResult]) -> Table:
    unit = place.series.unit
    dark = any(point.tau is not None for point in points)
    columns = [
        point_column(place.outline),
        quantity("Reference value", unit),
        quantity("[u]", unit),
        quantity("[U]", unit),
        *[quantity("[τ]", unit)] * dark,
        quantity("[χ]²"),
        quantity("[p]"),
        quantity("Birge ratio"),
        Column("Outside the reference"),
        Column("Not equivalent"),
        Column("Remarks"),
    ]
    rows = []
    for point in points:
        test, results = point.consistency, point.degrees_of_equivalence
        failed = test is not None and not test.consistent
        tied = point.ties or point.more_ties
        ties = f"Ties: {len(point.ties)}{'+' * point.more_ties}." if tied else ""
        cells: list[Cell | str] = [
            Cell(format_number(point.point), place.point_url(point.point)),
            *with_uncertainty(point.value, point.u),
            format_uncertainty(point.u and COVERAGE_FACTOR * point.u),
            *[format_uncertainty(point.tau)] * dark,
            fixed(test.chi_squared if test else None),
            Cell(probability(test.p_value if test else None), tone=SHADED * failed),
            fixed(test.birge_ratio if test else None),
            listed((each.participant for each in results if not each.in_reference), 4),
            listed((each.participant for each in results if not each.equivalent), 4),
            f"{point.problem} {'Fails the test.' * failed} {ties}".strip(),
        ]
        rows.append(Row(cells))
    return Table("Reference values", columns, rows)


def en_map(place: Place, points: Sequence[PointResult]) -> figures.Figure:
    names = laboratories(place.outline, points)
    rows = {name: row for row, name in enumerate(names)}
    scores: list[list[float | None]] = [[None] * len(points) for _ in names]
    disagreeing, outside = [], []
    for column, point in enumerate(points):
        for each in point.degrees_of_equivalence:
            row = rows[each.participant]
            scores[row][column] = each.En
            if not each.equivalent:
                disagreeing.append((column, row))
            if not each.in_reference:
                outside.append((column, row))
    marks = {
        ("Not equivalent", "x-thin-open"): disagreeing,
        ("Outside the reference", "square-open"): outside,
    }
    return figures.en_map(
        scores,
        _points_axis(place, points),
        names,
        [place.name_of(point.point) for point in points],
        marks,
        [f"point/{place.query(point=point.point)}" for point in points],  # short: 8,000 cells
    )


def _points_axis(place: Place, points: Sequence[PointResult]) -> figures.Trace:
    names = [format_number(point.point) for point in points]
    return figures.names_axis(names, point_column(place.outline).heading)


def results_of(name: str, points: Sequence[PointResult]) -> list[tuple[Decimal, LaboratoryResult]]:
    return [
        (point.point, each)
        for point in points
        for each in point.degrees_of_equivalence
        if each.participant == name
    ]


def laboratory_table(place: Place, results: Sequence[tuple[Decimal, LaboratoryResult]]) -> Table:
    named = [(Cell(format_number(at), place.point_url(at)), each) for at, each in results]
    actions = [place.about(each, at) for at, each in results]
    heading = point_column(place.outline)._replace(numeric=False)
    return equivalence_table(heading, named, place.series.unit, actions)


def laboratory_figure(place: Place, name: str, points: Sequence[PointResult]) -> figures.Figure:
    columns = {point.point: column for column, point in enumerate(points)}
    results = results_of(name, points)
    return figures.equivalences(
        [(columns[at], place.name_of(at), each) for at, each in results],
        _points_axis(place, points),
        place.series.unit,
        [place.point_url(at) for at, _ in results],
    )


def references_side_by_side(
    place: Place, runs: Mapping[str, Sequence[PointResult]], urls: Mapping[Decimal, str]
) -> Table:
    """At the points that `urls` has. With two runs, also the change from the first."""
    unit, caption = unit_or_caption(place.series.unit, len(runs))
    columns = [point_column(place.outline)]
    for title in runs:
        columns += [quantity("Value", unit, title), quantity("[u]", unit, title)]
    by_point = [{point.point: point for point in points} for points in runs.values()]
    rows = []
    for at, url in urls.items():
        found = [points.get(at) for points in by_point]
        cells: list[Cell | str] = [Cell(format_number(at), url)]
        for each in found:
            cells += with_uncertainty(each.value, each.u) if each else [MISSING, MISSING]
        if len(found) == 2:
            cells.append(_shift(found[0], found[1]))
        rows.append(Row(cells, CHOSEN * (at == place.point)))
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
