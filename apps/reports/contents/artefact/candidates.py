"""Draft A's comparison of the methods, among which the participants choose."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.reports.contents.artefact.advice import advice
from apps.reports.contents.artefact.degrees import result_cells
from apps.reports.contents.artefact.digits import degree_places, reference_places
from apps.reports.contents.artefact.panels import Panel, by_panel
from apps.reports.contents.artefact.results import Points, reference_cells
from apps.reports.contents.artefact.setting import cohorts, in_unit
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import KEY, degree_cells
from apps.reports.contents.wording import guests, method_label, quantity
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import see, text


def candidates(snapshot: ArtefactSnapshot, results: Sequence[ArtefactResult]) -> Blocks:
    labels = [method_label(snapshot, result.method) for result in results]
    apart = [
        Counter(
            e.participant for p in r.points for e in p.degrees_of_equivalence if not e.equivalent
        )
        for r in results
    ]
    overview = Table(
        anchor="table_candidates-equivalence",
        caption=text("Each laboratory's number of results with |*d*| > *U*, by method."),
        columns=columns("Laboratory", *labels),
        rows=tuple(
            row(name + remark, *(Decimal(counts[name]) for counts in apart))
            for remark, names in cohorts(snapshot, {one.participant for one in snapshot.results})
            for name in names
        ),
    )
    blocks: list[Block] = [
        *advice(snapshot, results),
        paragraph(
            "{} shows how the choice of method bears on each laboratory. The tables after it give "
            "the reference values, with their expanded uncertainties, under each method, and the "
            "degrees of equivalence of any result that is equivalent by some methods only.",
            see(overview.anchor),
        ),
        overview,
    ]
    solutions = [{(p.series, p.point): p for p in result.points} for result in results]
    places = reference_places(snapshot, [point for result in results for point in result.points])
    headings = tuple(c for one in labels for c in columns(text("*x*~ref~"), text("*U*"), group=one))
    for panel, points in by_panel(snapshot, results[0].points):
        rows = tuple(
            row(
                panel.label(p),
                *(c for one in solutions for c in reference_cells(one[p.series, p.point], places)),
            )
            for p in points
        )
        caption = text("{}: the reference values by method{}.", panel.title, in_unit(panel.series))
        name = anchor("table", "candidates", panel.key)
        blocks.append(
            Table(anchor=name, caption=caption, columns=panel.column + headings, rows=rows)
        )
        alternatives = [[one[p.series, p.point] for one in solutions] for p in points]
        blocks += _disputed(snapshot, panel, labels, alternatives)
    return tuple(blocks)


def _named(label: Decimal | str, unit: str) -> str:
    return quantity(label, unit) if isinstance(label, Decimal) else label


def _disputed(
    snapshot: ArtefactSnapshot, panel: Panel, labels: Sequence[str], points: Sequence[Points]
) -> Blocks:
    """The results whose equivalence depends on the method. Each point comes once by each."""
    outside, places = guests(snapshot), degree_places(snapshot, ())
    rows = []
    for solutions in points:
        named = [{d.participant: d for d in one.degrees_of_equivalence} for one in solutions]
        for name in dict.fromkeys(name for one in named for name in one):
            degrees = [one.get(name) for one in named]
            if len({degree.equivalent for degree in degrees if degree}) > 1:
                label = f"{_named(panel.label(solutions[0]), snapshot.point_unit)}, {name}"
                cells = (
                    cell
                    for point, degree in zip(solutions, degrees, strict=True)
                    for cell in (
                        result_cells(point, degree, places=places) if degree else degree_cells(None)
                    )
                )
                rows.append(row(label + " (pilot study)" * (name in outside), *cells))
    table = Table(
        anchor=anchor("table", "candidates-doe", panel.key),
        caption=text(
            "{}: the results whose equivalence depends on the method{}.",
            *(panel.title, in_unit(panel.series)),
        ),
        columns=columns("Result")
        + tuple(c for label in labels for c in columns(text("*d*"), text("*U*"), group=label)),
        rows=tuple(rows),
        note=KEY,
    )
    return (table,) if rows else ()
