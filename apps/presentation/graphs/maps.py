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
    disagreeing = [cell for cell, each in found.items() if not each.equivalent]
    return Graph(
        traces=_crossed(disagreeing) + signs("Outside the reference", "square", outside),
        categories=tuple(tick for tick, _, _ in columns),
        x_title=x_title,
        y_title="",
        grid=_grid(found, names, [name for _, name, _ in columns], links),
    )


def pairwise_map(names: Sequence[str], pairs: Sequence[Pair]) -> Graph:
    """Row minus column."""
    places = {name: place for place, name in enumerate(names)}
    scores: list[list[float | None]] = [[None] * len(names) for _ in names]
    disagreeing = []
    for pair in pairs:
        row, column, En = places[pair.first], places[pair.second], pair.En
        scores[row][column], scores[column][row] = En, None if En is None else -En
        if not pair.equivalent:
            disagreeing += [(column, row), (row, column)]
    grid = Grid(tuple(names), tuple(names), tuple(map(tuple, scores)), ())
    return Graph(traces=_crossed(disagreeing), categories=tuple(names), y_title="", grid=grid)


def signs(name: str, marker: Marker, cells: Cells) -> tuple[Trace, ...]:
    """A trace that marks these cells, or none if there are none."""
    x, y = (tuple(float(cell[axis]) for cell in cells) for axis in (0, 1))
    return (Trace(name=name, x=x, y=y, marker=marker, filled=False, colour=INK),) * bool(cells)


def _crossed(cells: Cells) -> tuple[Trace, ...]:
    return signs("Not equivalent", "x", cells)


def _grid(
    found: Mapping[tuple[int, int], Deviation],
    rows: Sequence[str],
    columns: Sequence[str],
    links: Sequence[str],
) -> Grid:
    scores: list[list[float | None]] = [[None] * len(columns) for _ in rows]
    for (column, row), each in found.items():
        scores[row][column] = each.En
    return Grid(tuple(rows), tuple(columns), tuple(map(tuple, scores)), tuple(links))
