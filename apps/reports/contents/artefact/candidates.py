"""Draft A's comparison of the methods, among which the participants choose."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.reports.contents.artefact.results import Points, by_series, reference_cells
from apps.reports.contents.artefact.setting import cohorts, point_column
from apps.reports.contents.artefact.submissions import in_unit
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
        paragraph(
            "{} shows how the choice of method bears on each laboratory. The tables after it give "
            "the reference values, with their expanded uncertainties, under each method, and the "
            "degrees of equivalence of any result that is equivalent by some methods only.",
            see(overview.anchor),
        ),
        overview,
    ]
    solutions = [{(p.series, p.point): p for p in result.points} for result in results]
    headings = point_column(snapshot)
    for label in labels:
        headings += columns(text("*x*~ref~"), text("*U*"), group=label)
    for series, points in by_series(snapshot, results[0].points):
        rows = tuple(
            row(p.point, *(c for one in solutions for c in reference_cells(one[p.series, p.point])))
            for p in points
        )
        caption = text("{}: the reference values by method{}.", series.key, in_unit(series))
        name = anchor("table", "candidates", series.key)
        blocks.append(Table(anchor=name, caption=caption, columns=headings, rows=rows))
        alternatives = [[one[p.series, p.point] for one in solutions] for p in points]
        blocks += _disputed(snapshot, series, labels, alternatives)
    return tuple(blocks)


def _disputed(
    snapshot: ArtefactSnapshot, series: Series, labels: Sequence[str], points: Sequence[Points]
) -> Blocks:
    """The results whose equivalence depends on the method. Each point comes once by each."""
    outside = guests(snapshot)
    rows = []
    for solutions in points:
        named = [{d.participant: d for d in one.degrees_of_equivalence} for one in solutions]
        for name in dict.fromkeys(name for one in named for name in one):
            degrees = [one.get(name) for one in named]
            if len({degree.equivalent for degree in degrees if degree}) > 1:
                label = f"{quantity(solutions[0].point, snapshot.point_unit)}, {name}"
                cells = (cell for degree in degrees for cell in degree_cells(degree))
                rows.append(row(label + " (pilot study)" * (name in outside), *cells))
    table = Table(
        anchor=anchor("table", "candidates-doe", series.key),
        caption=text(
            "{}: the results whose equivalence depends on the method{}.",
            *(series.key, in_unit(series)),
        ),
        columns=columns("Result")
        + tuple(c for label in labels for c in columns(text("*d*"), text("*U*"), group=label)),
        rows=tuple(rows),
        note=KEY,
    )
    return (table,) if rows else ()
