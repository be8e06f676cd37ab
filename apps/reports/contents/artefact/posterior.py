"""The reference values, with what only some methods give: intervals, factors, distributions."""

from collections.abc import Sequence
from dataclasses import replace

from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import COVERAGE_FACTOR
from apps.metrology.rounding import round_pair, round_significant
from apps.presentation.equivalence import fixed
from apps.presentation.figure import Figure, Gallery
from apps.presentation.graphs.distribution import distribution_graph
from apps.presentation.table import Row, Table, columns, row, without_empty_columns
from apps.presentation.text import Text, see, text
from apps.reports.contents.artefact import results
from apps.reports.contents.artefact.panels import Panel, by_panel
from apps.reports.contents.artefact.setting import in_unit, place
from apps.reports.contents.design import Blocks
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph

_MOST_DRAWN = 12


def reference_values(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    return (
        *results.reference_values(snapshot, result),
        *_particulars(snapshot, result),
        *_distributions(snapshot, result),
    )


def _particulars(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    birge = snapshot.expand == "birge"
    if not birge and not any(point.interval or point.cut_off for point in result.points):
        return ()
    tables = [
        without_empty_columns(
            Table(
                anchor=anchor("table", "method", panel.key),
                caption=text(
                    "{}: further figures of the method{}.", panel.title, in_unit(panel.series)
                ),
                columns=panel.column
                + columns(text("*u*~ref~"), text("*k*"), "95 % from", "to", text("*u*~cut~"))
                + columns("Expansion", "Numerical error"),
                rows=tuple(_row(panel, point, birge) for point in points),
            )
        )
        for panel, points in by_panel(snapshot, result.points)
    ]
    return paragraph("The method's further figures are in {}.", _span(tables)), *tables


def _span(items: Sequence[Table | Figure]) -> Text:
    first, last = see(items[0].anchor), see(items[-1].anchor)
    return text("{} to {}", first, last) if items[1:] else text("{}", first)


def _row(panel: Panel, point: PointResult, birge: bool) -> Row:
    ends = [round_pair(end, point.u or 0)[0] for end in point.interval or ()]
    student = point.coverage_factor != COVERAGE_FACTOR
    return row(
        panel.label(point),
        None if point.u is None else round_significant(point.u),
        fixed(point.coverage_factor if student else None, 2),
        *(ends or (None, None)),
        round_significant(point.cut_off) if point.cut_off else None,
        fixed(point.expansion if birge and not point.problem else None, 2),
        round_significant(point.numerical_error, 1) if point.numerical_error else None,
    )


def _distributions(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    kind = method_of(result.method).distribution
    points = [point for point in result.points if kind and point.interval]
    if not points:
        return ()
    which = "each reference value" if points[1:] else "the reference value"
    if len(points) > _MOST_DRAWN:
        which = "the reference value with the largest Birge ratio in each table"
        points = [max(own, key=_birge_ratio) for _, own in by_panel(snapshot, points)]
    units = {series.key: series.unit for series in snapshot.series}
    figures = tuple(
        Figure(
            anchor=anchor("figure", "distribution", point.series, point.point),
            caption=text("{}: the {} density.", place(snapshot, point.series, point.point), kind),
            content=replace(graph, legend=False),
        )
        for point in points
        if (graph := distribution_graph(point, result.method, units[point.series]))
    )
    opening = paragraph(
        "The {} density of {} is drawn in {}. The shaded interval holds 95\u00a0%, and leaves "
        "2.5\u00a0% on each side.",
        *(kind, which, _span(figures)),
    )
    return (opening, Gallery(figures)) if figures[1:] else (opening, *figures)


def _birge_ratio(point: PointResult) -> float:
    return point.consistency.birge_ratio * point.expansion if point.consistency else 0.0
