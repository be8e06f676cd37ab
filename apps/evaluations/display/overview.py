"""The graphs across the points of one series, or across the series that have one value."""

from collections.abc import Sequence

from apps.evaluations.display import figures
from apps.evaluations.display.place import Place
from apps.evaluations.display.relative import for_a_graph
from apps.metrology.artefact.points import are_numbers
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.presentation.graphs import maps
from apps.presentation.graphs.equivalence import placed_graph

# Beyond this, the error bars of one laboratory run into each other.
_MOST_SIDE_BY_SIDE = 6


def laboratories(outline: ArtefactSnapshot, points: Sequence[PointResult]) -> list[str]:
    present = {each.participant for point in points for each in point.degrees_of_equivalence}
    return [each.name for each in outline.participants if each.name in present]


def results_of(
    name: str, points: Sequence[PointResult]
) -> list[tuple[PointResult, LaboratoryResult]]:
    return [
        (point, each)
        for point in points
        for each in point.degrees_of_equivalence
        if each.participant == name
    ]


def suits_a_map(points: Sequence[PointResult]) -> bool:
    """Numbers are read as a run across a range; a few names are compared one by one."""
    along_a_scale = len(points) > 1 and are_numbers(point.point for point in points)
    return along_a_scale or len(points) > _MOST_SIDE_BY_SIDE


def en_map(place: Place, points: Sequence[PointResult]) -> figures.Figure:
    columns = [
        (place.row_name(row), place.row_name(row, with_unit=True), row.degrees_of_equivalence)
        for row in points
    ]
    # Short, for there may be 8,000 cells.
    urls = [f"point/{place.query(point.point, series=point.series)}" for point in points]
    names = laboratories(place.outline, points)
    return figures.plotted(maps.en_map(names, columns, place.row_column.heading, urls))


def grouped(place: Place, points: Sequence[PointResult]) -> figures.Figure:
    """Each laboratory's degrees of equivalence side by side, with a marker for each row."""
    placed = [(row, each) for row in points for each in row.degrees_of_equivalence]
    drawn, unit = for_a_graph(place.series, placed)
    groups: dict[str, list[LaboratoryResult]] = {}
    for (row, _), each in zip(placed, drawn, strict=True):
        groups.setdefault(place.row_name(row, with_unit=True), []).append(each)
    return figures.side_by_side(groups, unit, laboratories(place.outline, points))


def laboratory_figure(place: Place, name: str, points: Sequence[PointResult]) -> figures.Figure:
    columns = {id(point): column for column, point in enumerate(points)}
    results = results_of(name, points)
    drawn, unit = for_a_graph(place.series, results)
    placed = [
        (columns[id(row)], place.row_name(row, with_unit=True), each)
        for (row, _), each in zip(results, drawn, strict=True)
    ]
    urls = [place.row_url(row) for row, _ in results]
    ticks, title = [place.row_name(row) for row in points], place.row_column.heading
    return figures.plotted(placed_graph(placed, ticks, unit, x_title=title, links=urls))
