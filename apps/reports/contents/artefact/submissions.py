"""The results as submitted, the pilot's monitoring, and the pilot's decisions."""

from dataclasses import replace
from decimal import Decimal

from apps.metrology.artefact.result import ArtefactResult, Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.rounding import round_pair
from apps.reports.contents.artefact.setting import (
    cohorts,
    point_column,
    point_heading,
    series_in_use,
)
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import spans_decades
from apps.reports.contents.wording import per, quantity, sentence
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.figure import Figure, Graph, Trace
from apps.reports.document.table import Cell, Table, columns, row, without_empty_columns
from apps.reports.document.text import Text, text


def without(snapshot: ArtefactSnapshot, names: frozenset[str]) -> ArtefactSnapshot:
    return replace(
        snapshot,
        results=tuple(one for one in snapshot.results if one.participant not in names),
        budgets=tuple(one for one in snapshot.budgets if one.owner not in names),
        exclusions=tuple(one for one in snapshot.exclusions if one.participant not in names),
    )


def submitted(snapshot: ArtefactSnapshot) -> Blocks:
    blocks: list[Block] = [
        paragraph(
            "The tables give each result *x* and its expanded uncertainty *U* with the digits that "
            "were submitted. The coverage factor is *k* = 2 unless a column gives it. A dash marks "
            "a point that a laboratory did not report."
        )
    ]
    for series in series_in_use(snapshot):
        results = {(r.participant, r.point): r for r in snapshot.results if r.series == series.key}
        for remark, names in cohorts(snapshot, {name for name, _ in results}):
            blocks.append(_submitted(snapshot, series, results, remark, names))
    return tuple(blocks)


def _submitted(
    snapshot: ArtefactSnapshot,
    series: Series,
    results: dict[tuple[str, Decimal], Result],
    remark: str,
    names: list[str],
) -> Table:
    with_k = {one.participant for one in results.values() if one.k != 2}
    headings = point_column(snapshot)
    for name in names:
        expanded = text("*U* / %" if series.relative else "*U*")
        headings += columns(text("*x*"), expanded, *[text("*k*")] * (name in with_k), group=name)
    rows = []
    for point in snapshot.points:
        cells: list[Decimal | None] = []
        for name in names:
            one = results.get((name, point))
            figures = (one.value, one.U, one.k) if one else (None, None, None)
            cells += figures[: 3 if name in with_k else 2]
        if any(cell is not None for cell in cells):
            rows.append(row(point, *cells))
    return Table(
        anchor=anchor("table", "submitted-pilot-study" if remark else "submitted", series.key),
        caption=text("{}: the submitted results{}{}.", series.key, remark, in_unit(series)),
        columns=headings,
        rows=tuple(rows),
    )


def in_unit(series: Series) -> str:
    return f", in {'degrees' if series.unit == '°' else series.unit}" if series.unit else ""


def corrections(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    if not result.stability:
        return (
            paragraph(
                "No correction was applied to the submitted values. The evaluation used no "
                "monitoring data, and so takes the artefacts as stable."
            ),
        )
    blocks: list[Block] = [
        paragraph(
            "The pilot monitored the artefacts. The tables give the mean and the standard "
            "deviation *s* of its *n* results, and the slope of a straight line through them. "
            "No correction for drift was applied, and *s* is {} each laboratory's standard "
            "uncertainty.",
            "added in quadrature to" if snapshot.stability_term else "not part of",
        )
    ]
    for series in series_in_use(snapshot):
        if monitored := [one for one in result.stability if one.series == series.key]:
            blocks += _stability(snapshot, series, monitored)
    return tuple(blocks)


def _stability(snapshot: ArtefactSnapshot, series: Series, monitored: list[Stability]) -> Blocks:
    rows = []
    for one in monitored:
        mean, scatter = round_pair(one.mean, one.u or 0)
        drift: tuple[Decimal | None, ...] = (None, None)
        if one.drift_per_year is not None and one.u_drift_per_year is not None:
            drift = round_pair(one.drift_per_year, one.u_drift_per_year)
        count = Decimal(len(one.dates))
        cells = (Cell(figure, shaded=one.drifts) for figure in drift)
        rows.append(row(one.point, count, mean, None if one.u is None else scatter, *cells))
    table = Table(
        anchor=anchor("table", "stability", series.key),
        caption=text("{}: the pilot's monitoring{}.", series.key, in_unit(series)),
        columns=point_column(snapshot)
        + columns(text("*n*"), "Mean", text("*s*"), "Drift per year", text("*u*(drift)")),
        rows=tuple(rows),
        note=text("Shaded: the drift is significant at 95\u00a0%."),
    )
    trace = Trace(
        name="Monitoring",
        x=tuple(float(one.point) for one in monitored for _ in one.deviations),
        y=tuple(deviation for one in monitored for deviation in one.deviations),
        readings=tuple(day.isoformat() for one in monitored for day in one.dates),
        filled=False,
    )
    figure = Figure(
        anchor=anchor("figure", "stability", series.key),
        caption=text("{}: the pilot's monitoring results about their mean.", series.key),
        content=Graph(
            traces=(trace,),
            x_title=point_heading(snapshot),
            y_title=f"Deviation{per(series.unit)}",
            log_x=spans_decades(snapshot.points),
            zero_line=True,
        ),
    )
    return without_empty_columns(table), figure


def decisions(snapshot: ArtefactSnapshot) -> list[Text]:
    def where(series: str, point: Decimal | None) -> str:
        at = "" if point is None else f" at {quantity(point, snapshot.point_unit)}"
        return f"in {series or 'every series'}{at}"

    units = {one.key: "%" if one.relative else one.unit for one in snapshot.series}
    lines = [
        text("The artefact {} was withdrawn. Reason: {}", one.artefact, sentence(one.reason))
        for one in snapshot.withdrawals
    ]
    lines += [
        text(
            "{} is outside the reference {}. Reason: {}",
            *(one.participant, where(one.series, one.point), sentence(one.reason)),
        )
        for one in snapshot.exclusions
    ]
    return lines + [
        text(
            "The standard uncertainty of {} {} is taken to be at least {}. Reason: {}",
            *(one.participant or "every laboratory", where(one.series, one.point)),
            *(quantity(one.u, units.get(one.series, "")), sentence(one.reason)),
        )
        for one in snapshot.floors
    ]
