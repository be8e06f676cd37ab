"""Reference values of each series."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.rounding import format_pair, round_pair, round_significant
from apps.reports.contents.artefact.setting import place, point_column, point_heading
from apps.reports.contents.artefact.submissions import in_unit
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import (
    fixed,
    spans_decades,
)
from apps.reports.contents.wording import guests, per, quantity, reference_name
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.figure import Figure, Graph, Trace
from apps.reports.document.table import Table, columns, row, without_empty_columns
from apps.reports.document.text import text

Points = Sequence[PointResult]


def by_series(snapshot: ArtefactSnapshot, points: Points) -> Iterator[tuple[Series, Points]]:
    for series in snapshot.series:
        if own := [point for point in points if point.series == series.key]:
            yield series, own


def is_bilateral(result: ArtefactResult) -> bool:
    names = {one.participant for point in result.points for one in point.degrees_of_equivalence}
    return len(names) == 2


def reference_cells(point: PointResult) -> tuple[Decimal | None, Decimal | None]:
    """The reference value and its expanded uncertainty."""
    if point.value is None or point.u is None:
        return None, None
    return round_pair(point.value, 2 * point.u)


def reference_graph(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Graph:
    """The reference value with ±U across the points of a series."""
    known = [(p.point, p.value, 2 * p.u) for p in points if p.value is not None and p.u is not None]
    trace = Trace(
        name="Reference value",
        x=tuple(float(point) for point, _, _ in known),
        y=tuple(value for _, value, _ in known),
        error=tuple(expanded for _, _, expanded in known),
        readings=tuple(
            f"{quantity(point, snapshot.point_unit)}: {format_pair(value, expanded)} {series.unit}"
            for point, value, expanded in known
        ),
    )
    return Graph(
        traces=(trace,),
        x_title=point_heading(snapshot),
        y_title=f"Reference value{per(series.unit)}",
        log_x=spans_decades(snapshot.points),
    )


def reference_values(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    blocks: list[Block] = [
        paragraph(
            "The tables give the {} *x*~ref~ at each point, with its expanded uncertainty *U* "
            "(*k* = 2), the number *n* of results in it and their chi-squared about the weighted "
            "mean.",
            reference_name(snapshot),
        )
    ]
    for series, points in by_series(snapshot, result.points):
        blocks.append(_reference_table(snapshot, series, points))
        if sum(point.value is not None for point in points) > 1:
            figure = Figure(
                anchor=anchor("figure", "reference-values", series.key),
                caption=text("{}: the reference values. Bars show ±*U*.", series.key),
                content=reference_graph(snapshot, series, points),
            )
            blocks.append(figure)
    return tuple(blocks)


def _reference_table(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Table:
    outside = guests(snapshot)
    rows = []
    for point in points:
        degrees = [one for one in point.degrees_of_equivalence if one.participant not in outside]
        ties = f"{'> ' * point.more_ties}{len(point.ties)}" if point.ties else ""
        rows.append(
            row(
                *(point.point, *reference_cells(point)),
                None if point.tau is None else round_significant(point.tau),
                Decimal(sum(one.in_reference for one in degrees)),
                fixed(point.consistency.chi_squared if point.consistency else None, 1),
                point.problem or ", ".join(d.participant for d in degrees if not d.in_reference),
                Decimal(ties) if ties.isdigit() else ties,
                anchor=anchor("reference-values", series.key, point.point),
                title=f"Reference value: {place(snapshot, series.key, point.point)}",
            )
        )
    tied = "Ties are other consistent subsets of the same size, with a larger chi-squared."
    table = Table(
        anchor=anchor("table", "reference-values", series.key),
        caption=text("{}: the reference values{}.", series.key, in_unit(series)),
        columns=point_column(snapshot)
        + columns(*map(text, ("*x*~ref~", "*U*", "*τ*", "*n*", "*χ*^2^")))
        + columns("Outside the reference", "Ties"),
        rows=tuple(rows),
        note=text(tied if any(point.ties for point in points) else ""),
    )
    return without_empty_columns(table)
