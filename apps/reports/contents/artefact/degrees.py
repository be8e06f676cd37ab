"""Degrees of equivalence of each series."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.rounding import round_significant
from apps.reports.contents.artefact.results import Points, by_series, is_bilateral, reference_cells
from apps.reports.contents.artefact.setting import cohorts, place, point_column
from apps.reports.contents.artefact.submissions import in_unit
from apps.reports.contents.design import Blocks, Body
from apps.reports.contents.equivalence import (
    KEY,
    MARKERS,
    degree_cells,
    equivalence_graph,
)
from apps.reports.contents.wording import guests
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.figure import Figure, Gallery
from apps.reports.document.report import Section
from apps.reports.document.table import Cell, Table, columns, row
from apps.reports.document.text import Text, text

_MOST_IN_A_SMALL_GRAPH = 20


def laboratory_tables(
    snapshot: ArtefactSnapshot,
    series: Series,
    points: Points,
    key: str,
    what: str,
    cells_at: Callable[[PointResult], dict[str, tuple[Cell, ...]]],
    headings: tuple[Text, ...] = (text("*d*"), text("*U*")),
    note: Text = KEY,
) -> Iterator[Table]:
    """A row for each point and a group of columns for each laboratory, the pilot study apart."""
    cells = [cells_at(point) for point in points]
    blank = (Cell(None),) * len(headings)
    for remark, names in cohorts(snapshot, {name for here in cells for name in here}):
        own_key = key + "-pilot-study" * bool(remark)
        yield Table(
            anchor=anchor("table", own_key, series.key),
            caption=text("{}: {}{}{}.", series.key, what, remark, in_unit(series)),
            columns=point_column(snapshot)
            + tuple(column for name in names for column in columns(*headings, group=name)),
            rows=tuple(
                row(
                    point.point,
                    *(cell for name in names for cell in here.get(name, blank)),
                    anchor=anchor(own_key, series.key, point.point),
                    title=f"{place(snapshot, series.key, point.point)}: {what}{remark}",
                )
                for point, here in zip(points, cells, strict=True)
            ),
            note=note,
        )


def equivalence(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Body:
    body: list[Block | Section] = [
        paragraph(
            "For each series, a table gives every laboratory's degree of equivalence *d* with its "
            "expanded uncertainty *U* (*k* = 2). {}{}",
            () if is_bilateral(result) else text("A graph shows each point. {}", MARKERS),
            " Grey markers belong to the pilot study." * bool(guests(snapshot)),
        )
    ]
    for series, points in by_series(snapshot, result.points):
        tables = laboratory_tables(
            snapshot, series, points, "doe", "degrees of equivalence", _degrees
        )
        if any(one.U_bootstrap for point in points for one in point.degrees_of_equivalence):
            tables = chain(tables, _bootstrap(snapshot, series, points))
        graphs = () if is_bilateral(result) else _graphs(snapshot, series, points)
        body.append(Section(anchor("equivalence", series.key), series.key, (*tables, *graphs)))
    if result.pilot_study:
        blocks: list[Block] = [
            paragraph(
                "For information, each point was also evaluated with all institutes admitted to "
                "the reference. This solution is not for the KCDB."
            )
        ]
        what = "degrees of equivalence with all institutes admitted"
        for series, points in by_series(snapshot, result.pilot_study):
            values = Table(
                anchor=anchor("table", "pilot-study-values", series.key),
                caption=text(
                    "{}: values of the pilot-study solution{}.", series.key, in_unit(series)
                ),
                columns=point_column(snapshot) + columns(text("*x*~ref~"), text("*U*")),
                rows=tuple(row(point.point, *reference_cells(point)) for point in points),
            )
            blocks += (
                values,
                *laboratory_tables(snapshot, series, points, "solution", what, _degrees),
            )
        body.append(Section("pilot-study", "Pilot-study solution", tuple(blocks)))
    return tuple(body)


def _degrees(point: PointResult) -> dict[str, tuple[Cell, ...]]:
    return {one.participant: degree_cells(one) for one in point.degrees_of_equivalence}


def _bootstrap(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Iterator[Table]:
    def cells(point: PointResult) -> dict[str, tuple[Cell, ...]]:
        return {
            one.participant: (Cell(round_significant(one.U_bootstrap)),)
            for one in point.degrees_of_equivalence
            if one.U_bootstrap
        }

    what = "95\u00a0% uncertainties of the degrees of equivalence by parametric bootstrap"
    note = text(
        "From {} replicates, with the seed {}.", snapshot.bootstrap_replicates, snapshot.seed
    )
    return laboratory_tables(
        snapshot, series, points, "bootstrap", what, cells, (text("*U*~95~"),), note
    )


def _graphs(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Blocks:
    outside = guests(snapshot)
    figures = tuple(
        Figure(
            anchor=anchor("figure", "doe", series.key, point.point),
            caption=text("{}.", place(snapshot, series.key, point.point)),
            content=replace(
                equivalence_graph(point.degrees_of_equivalence, series.unit, outside), legend=False
            ),
        )
        for point in points
        if point.degrees_of_equivalence
    )
    small = len(figures) > 1 and len(snapshot.participants) <= _MOST_IN_A_SMALL_GRAPH
    return (Gallery(figures),) if small else figures
