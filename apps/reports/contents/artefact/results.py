"""Reference values of each series."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from apps.metrology.artefact.coverage import reference_coverage
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.points import point_label
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.rounding import format_pair, round_pair, round_significant
from apps.presentation.equivalence import rounded
from apps.reports.contents.artefact.digits import reference_places
from apps.reports.contents.artefact.panels import Panel, by_panel, has_points, panel_of
from apps.reports.contents.artefact.setting import in_unit, place
from apps.reports.contents.artefact.tables import laboratory_tables
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import (
    fixed,
)
from apps.reports.contents.wording import guests, listed, per, reference_name
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph
from apps.reports.document.figure import Figure, Graph, Trace
from apps.reports.document.table import Cell, Table, columns, row, without_empty_columns
from apps.reports.document.text import Text, text

Points = Sequence[PointResult]


def by_series(snapshot: ArtefactSnapshot, points: Points) -> Iterator[tuple[Series, Points]]:
    for series in snapshot.series:
        if own := [point for point in points if point.series == series.key]:
            yield series, own


def is_bilateral(result: ArtefactResult) -> bool:
    names = {one.participant for point in result.points for one in point.degrees_of_equivalence}
    return len(names) == 2


def reference_cells(
    point: PointResult, places: Mapping[str, int] | None = None
) -> tuple[Decimal | None, Decimal | None]:
    """The reference value and its expanded uncertainty. `places` is by series."""
    if point.value is None or point.U is None:
        return None, None
    return rounded(point.value, point.U, (places or {}).get(point.series))


def coverage(words: str) -> Text:
    """Our own phrase on how U was reached, with its k in italics."""
    return text(re.sub(r"\bk\b", "*k*", words))


def reference_graph(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Graph:
    """The reference value with ±U across the points of a series."""
    known = [(p, p.value, p.U) for p in points if p.value is not None and p.U is not None]
    trace = Trace(
        name="Reference value",
        x=(),
        y=tuple(value for _, value, _ in known),
        error=tuple(expanded for _, _, expanded in known),
        readings=tuple(
            f"{point_label(p.point, snapshot.point_unit)}: "
            f"{format_pair(value, expanded)} {series.unit}"
            for p, value, expanded in known
        ),
    )
    places, title = [p for p, _, _ in known], f"Reference value{per(series.unit)}"
    return panel_of(snapshot, series).graph(places, trace, title)


def reference_values(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    assigned = method_of(result.method).takes_assigned
    blocks: list[Block] = [_introduction(snapshot, result, assigned)]
    for panel, points in by_panel(snapshot, result.points):
        if any(point.own_samples for point in points):
            headings, what = (text("*x*~ref~"), text("*U*")), "the value assigned to each sample"
            blocks += laboratory_tables(
                snapshot, panel, points, "assigned", what, _assigned, headings, ()
            )
            continue
        blocks.append(_reference_table(snapshot, panel, points, assigned))
        # Named values are different measurands, which one axis would not compare.
        if panel.numeric and sum(point.value is not None for point in points) > 1:
            figure = Figure(
                anchor=anchor("figure", "reference-values", panel.key),
                caption=text("{}: the reference values. Bars show ±*U*.", panel.key),
                content=reference_graph(snapshot, panel.series, points),
            )
            blocks.append(figure)
    return tuple(blocks)


def _introduction(snapshot: ArtefactSnapshot, result: ArtefactResult, assigned: bool) -> Paragraph:
    words = text(
        "The tables give the {} *x*~ref~ {}, with its expanded uncertainty *U* ({})",
        *(reference_name(snapshot), "at each point" if has_points(snapshot) else "of each series"),
        coverage(reference_coverage(result.points)),
    )
    if assigned:
        words += text(". It is assigned, and does not depend on the participants' results.")
    else:
        words += text(
            ", the number *n* of results in it and their chi-squared about the {} mean.",
            "generalised" if snapshot.correlated else "weighted",
        )
    if drift := snapshot.drift:
        epoch = drift.epoch or "the mean date of its results"
        words += text(" Where the results are corrected for drift, it holds at {}.", epoch)
    joining: dict[tuple[str, ...], dict[str, None]] = {}
    for loops in result.loops:
        joining.setdefault(loops.series, {}).update(dict.fromkeys(loops.joining))
    for series, names in joining.items():
        template = " The loops {} are joined by {}, and have one chi-squared together."
        words += text(template, listed(series), listed(names))
    return Paragraph(words)


def _assigned(point: PointResult) -> dict[str, tuple[Cell, ...]]:
    return {
        one.participant: tuple(
            map(Cell, round_pair(point.reference_of(one), 2 * (one.u_reference or 0)))
        )
        for one in point.degrees_of_equivalence
    }


def _reference_table(
    snapshot: ArtefactSnapshot, panel: Panel, points: Points, assigned: bool
) -> Table:
    outside, places = guests(snapshot), reference_places(snapshot, points)
    rows = []
    for point in points:
        degrees = [one for one in point.degrees_of_equivalence if one.participant not in outside]
        ties = f"{'> ' * point.more_ties}{len(point.ties)}" if point.ties else ""
        left_out = [one.participant for one in degrees if not (one.in_reference or assigned)]
        rows.append(
            row(
                *(panel.label(point), *reference_cells(point, places)),
                None if point.tau is None else round_significant(point.tau),
                None if assigned else Decimal(sum(one.in_reference for one in degrees)),
                fixed(point.consistency.chi_squared if point.consistency else None, 1),
                point.problem or ", ".join(left_out),
                Decimal(ties) if ties.isdigit() else ties,
                anchor=anchor("reference-values", point.series, point.point),
                title=f"Reference value: {place(snapshot, point.series, point.point)}",
            )
        )
    tied = "Ties are other consistent subsets of the same size, with a larger chi-squared."
    table = Table(
        anchor=anchor("table", "reference-values", panel.key),
        caption=text("{}: the reference values{}.", panel.title, in_unit(panel.series)),
        columns=panel.column
        + columns(*map(text, ("*x*~ref~", "*U*", "*τ*", "*n*", "*χ*^2^")))
        + columns("Outside the reference", "Ties"),
        rows=tuple(rows),
        note=text(tied if any(point.ties for point in points) else ""),
    )
    return without_empty_columns(table)
