"""Grids of En: every laboratory at every point, and every pair."""

from collections.abc import Mapping, Sequence

from apps.metrology.result import DegreeOfEquivalence, Deviation, Pair
from apps.presentation.figure import INK, Graph, Grid, Marker, Trace

Cells = Sequence[tuple[int, int]]  # each as column and row


def en_map(
    names: Sequence[str],
    columns: Sequence[tuple[str, str, Sequence[DegreeOfEquivalence]]],
    x_title: str,
    links: Sequence[str] = (),
) -> Graph:
    """A row for each name. A column has its tick, its name in full, and its results."""
    rows = {name: row for row, name in enumerate(names)}
    found = {
        (column, rows[each.participant]): each
        for column, (_, _, degrees) in enumerate(columns)
        for each in degrees
    }
    outside = [cell for cell, each in found.items() if not each.in_reference]
    return Graph(
        traces=_disagreeing(found) + signs("Outside the reference", "square", outside),
        categories=tuple(tick for tick, _, _ in columns),
        x_title=x_title,
        y_title="",
        grid=_grid(found, names, [name for _, name, _ in columns], links),
    )


def pairwise_map(names: Sequence[str], pairs: Sequence[Pair]) -> Graph:
    """Row minus column."""
    places = {name: place for place, name in enumerate(names)}
    found: dict[tuple[int, int], Deviation] = {}
    for pair in pairs:
        row, column = places[pair.first], places[pair.second]
        found[column, row], found[row, column] = pair, Deviation(d=-pair.d, U=pair.U)
    grid = _grid(found, names, names)
    return Graph(traces=_disagreeing(found), categories=tuple(names), y_title="", grid=grid)


def signs(name: str, marker: Marker, cells: Cells) -> tuple[Trace, ...]:
    """A trace that marks these cells, or none if there are none."""
    x, y = (tuple(float(cell[axis]) for cell in cells) for axis in (0, 1))
    return (Trace(name=name, x=x, y=y, marker=marker, filled=False, colour=INK),) * bool(cells)


def _disagreeing(found: Mapping[tuple[int, int], Deviation]) -> tuple[Trace, ...]:
    return signs("Not equivalent", "x", [at for at, each in found.items() if not each.equivalent])


def _grid(
    found: Mapping[tuple[int, int], Deviation],
    rows: Sequence[str],
    columns: Sequence[str],
    links: Sequence[str] = (),
) -> Grid:
    scores: list[list[float | None]] = [[None] * len(columns) for _ in rows]
    for (column, row), each in found.items():
        scores[row][column] = each.En
    return Grid(tuple(rows), tuple(columns), tuple(map(tuple, scores)), tuple(links))
