"""What an artefact's results come to: in words, for a pair, for the link."""

from decimal import Decimal

from apps.metrology.artefact.diagnostics import pairwise
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import Deviation, Pair
from apps.metrology.rounding import format_pair, round_pair
from apps.reports.contents.artefact.degrees import laboratory_tables
from apps.reports.contents.artefact.results import (
    by_series,
    is_bilateral,
)
from apps.reports.contents.artefact.setting import cohorts, place, point_column, point_heading
from apps.reports.contents.artefact.submissions import in_unit
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import deviation_cells, fixed, spans_decades
from apps.reports.contents.wording import counted, kind_of, method_label, per
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.figure import Figure, Graph, Trace
from apps.reports.document.table import Cell, Table, columns, row
from apps.reports.document.text import Text, plain, text

_SHADED = text("Shaded: |*d*| > *U*.")


def findings(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Text:
    lacking = sum(point.value is None for point in result.points)
    gaps = f" There is no reference value at {counted(lacking, 'point')}." * bool(lacking)
    if is_bilateral(result):
        pairs = [one for point in result.points for one in pairwise(point, result.method)]
        return text(
            "The two laboratories agree within the expanded uncertainty (*k* = 2) of their "
            "difference in {} of {} pairs of results.{}",
            *(sum(one.equivalent for one in pairs), len(pairs), gaps),
        )
    method = method_label(snapshot, result.method)
    words = [f"The reference values were computed by the method “{method}”.{gaps}"]
    degrees = [one for point in result.points for one in point.degrees_of_equivalence]
    for remark, names in cohorts(snapshot, {one.participant for one in degrees}):
        own = [one.equivalent for one in degrees if one.participant in names]
        cohort = "pilot study" if remark else kind_of(snapshot)
        words.append(
            f"In the {cohort}, {sum(own)} of {len(own)} results are equivalent to the reference."
        )
    return plain(" ".join(words))


def pair(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    blocks: list[Block] = [Paragraph(findings(snapshot, result))]
    for series, points in by_series(snapshot, result.points):
        pairs: dict[Decimal, Pair] = {
            point.point: one for point in points for one in pairwise(point, result.method)
        }
        if not pairs:
            continue
        name = next(f"{one.first} − {one.second}" for one in pairs.values())
        table = Table(
            anchor=anchor("table", "pair", series.key),
            caption=text("{}: the difference {}{}.", series.key, name, in_unit(series)),
            columns=point_column(snapshot) + columns(*map(text, ("*d*", "*U*", "*E*~n~"))),
            rows=tuple(
                row(
                    *(point, *deviation_cells(one), fixed(one.En, 2)),
                    anchor=anchor("pair", series.key, point),
                    title=f"The difference: {place(snapshot, series.key, point)}",
                )
                for point, one in pairs.items()
            ),
            note=_SHADED,
        )
        trace = Trace(
            name=name,
            x=tuple(map(float, pairs)),
            y=tuple(one.d for one in pairs.values()),
            error=tuple(one.U for one in pairs.values()),
            readings=tuple(f"{format_pair(one.d, one.U)} {series.unit}" for one in pairs.values()),
        )
        graph = Graph(
            traces=(trace,),
            x_title=point_heading(snapshot),
            y_title=f"d{per(series.unit)}",
            log_x=spans_decades(snapshot.points),
            zero_line=True,
        )
        caption = text("{}: the difference {}. Bars show ±*U*.", series.key, name)
        blocks += (
            table,
            Figure(anchor=anchor("figure", "pair", series.key), caption=caption, content=graph),
        )
    return tuple(blocks)


def link(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    if snapshot.link is None:
        return ()
    earlier = snapshot.link.earlier_comparison
    blocks: list[Block] = [
        paragraph(
            "The comparison is linked to {} through the laboratories in the reference that took "
            "part in both. The offset *Δ* is the weighted mean of their earlier less their present "
            "degrees of equivalence, which are taken as independent. Adding it refers a degree of "
            "equivalence to the earlier reference value.",
            earlier,
        )
    ]
    for series, points in by_series(snapshot, [point for point in result.points if point.link]):
        offsets = Table(
            anchor=anchor("table", "link", series.key),
            caption=text("{}: the offset to {}{}.", series.key, earlier, in_unit(series)),
            columns=point_column(snapshot) + columns(text("*Δ*"), text("*u*(*Δ*)"), "Through"),
            rows=tuple(
                row(p.point, *round_pair(p.link.offset, p.link.u), ", ".join(p.link.laboratories))
                for p in points
                if p.link
            ),
        )
        what = f"degrees of equivalence to {earlier}"
        linked = laboratory_tables(snapshot, series, points, "linked", what, _linked, note=_SHADED)
        blocks += offsets, *linked
    return tuple(blocks)


def _linked(point: PointResult) -> dict[str, tuple[Cell, ...]]:
    degrees = point.link.degrees_of_equivalence if point.link else ()
    return {one.participant: deviation_cells(Deviation(d=one.d, U=one.U)) for one in degrees}
