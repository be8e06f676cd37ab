"""The link to the earlier comparison: what it took, and the offset that it gives."""

from collections.abc import Iterator

from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import round_pair
from apps.reports.contents.artefact.panels import Panel, by_panel
from apps.reports.contents.artefact.results import Points
from apps.reports.contents.artefact.setting import earlier_name, in_unit
from apps.reports.contents.artefact.tables import laboratory_tables
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import fixed
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.formula import formula
from apps.reports.document.table import Cell, Table, columns, row, without_empty_columns
from apps.reports.document.text import text


def link(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    if snapshot.link is None:
        return ()
    points = [point for point in result.points if point.link]
    used = [one for point in points if point.link for one in point.link.earlier]
    scaled = (
        " The two artefacts differ, so in a relative series only relative deviations carry over: "
        "*D~j~* and *U~j~* are first multiplied by this reference value over the earlier one."
    )
    correlated = (
        "Its earlier and present results have the correlation *r~j~*, and so the covariance "
        "*C~j~* = *r~j~* *u~j~* *U~j~*/2."
        if any(one.r for one in used)
        else "Its earlier and present results are taken as independent, so their covariance "
        "*C~j~* is 0."
    )
    blocks: list[Block] = [
        paragraph(
            "The comparison is linked to {} through the laboratories in the reference that took "
            "part in both. Laboratory *j* had the degree of equivalence *D~j~* with the expanded "
            "uncertainty *U~j~*.{} {} With the covariance *V* of the present results, the offset "
            "*Δ* between the two reference values is",
            earlier_name(snapshot),
            text(scaled * any(one.scale != 1 for one in used)),
            text(correlated),
        ),
        formula(
            r'Δ = ∑_j a_j (D_j − d_j), \quad a = u_"L"^2 Z^{−1} 1, \quad '
            r'\frac{1}{u_"L"^2} = 1^"T" Z^{−1} 1, \quad Z = V + "diag"(U_j^2/4 − 2 C_j).'
        ),
        paragraph("The linked degree of equivalence is *d~i~* + *Δ*, with the variance"),
        formula('u_"L"^2 + V_{ii} + 2 (a_i C_i − ∑_j a_j V_{ij}).'),
        paragraph(
            "The linked figures stand first among the degrees of equivalence. With several linking "
            "laboratories, the chi-squared of their *D~j~* − *d~j~* tests whether they agree."
        ),
    ]
    for panel, own in by_panel(snapshot, points):
        blocks += *_earlier(snapshot, panel, own), _offsets(snapshot, panel, own)
    return tuple(blocks)


def _earlier(snapshot: ArtefactSnapshot, panel: Panel, points: Points) -> Iterator[Table]:
    scale = scale_for(points) if panel.series.relative else None

    def cells(point: PointResult) -> dict[str, tuple[Cell, ...]]:
        references = {d.participant: point.reference_of(d) for d in point.degrees_of_equivalence}
        found = {}
        for one in point.link.earlier if point.link else ():
            shown = scale.deviation(one, references[one.participant]) if scale else one
            figures = round_pair(shown.d, shown.U) if shown else (None, None)
            found[one.participant] = tuple(
                map(Cell, (*figures, fixed(one.r, 2), fixed(one.share, 2)))
            )
        return found

    return laboratory_tables(
        *(snapshot, panel, points, "earlier"),
        f"the linking laboratories' results in {earlier_name(snapshot)}",
        cells,
        tuple(map(text, ("*D*", "*U*", "*r*", "*a*"))),
        note=(),
        unit=f", in {scale.symbol}" if scale else None,
    )


def _offsets(snapshot: ArtefactSnapshot, panel: Panel, points: Points) -> Table:
    rows = []
    for point in points:
        if point.link:
            test = point.link.consistency
            figures = (fixed(test.chi_squared, 1), fixed(test.p_value, 3)) if test else (None, None)
            rows.append(
                row(
                    *(panel.label(point), *round_pair(point.link.offset, point.link.u)),
                    *(Cell(one, shaded=bool(test and not test.consistent)) for one in figures),
                    ", ".join(point.link.laboratories),
                )
            )
    failed = any(cell.shaded for each in rows for cell in each.cells)
    return without_empty_columns(
        Table(
            anchor=anchor("table", "link", panel.key),
            caption=text(
                "{}: the offset to {}{}.",
                panel.title,
                earlier_name(snapshot),
                in_unit(panel.series),
            ),
            columns=panel.column
            + columns(*map(text, ("*Δ*", "*u*(*Δ*)", "*χ*^2^", "*p*")), "Through"),
            rows=tuple(rows),
            note=text("Shaded: the linking laboratories disagree at 95\u00a0%." * failed),
        )
    )
