"""The pilot's monitoring of the artefacts, and the drift correction that follows from it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.metrology.artefact.findings import drift_findings
from apps.metrology.artefact.result import ArtefactResult, PointResult, Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import round_pair
from apps.reports.contents.artefact.history import history_figures, stability_figure
from apps.reports.contents.artefact.panels import Panel, by_panel
from apps.reports.contents.artefact.setting import in_unit
from apps.reports.contents.artefact.tables import laboratory_tables
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import fixed
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.table import Cell, Table, columns, row, without_empty_columns
from apps.reports.document.text import plain, text


def corrections(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    if not result.stability:
        return (
            paragraph(
                "No correction was applied to the submitted values. The evaluation used no "
                "monitoring data, and so takes the artefacts as stable."
            ),
        )
    findings = drift_findings(snapshot)
    blocks: list[Block] = [_introduction(snapshot)]
    if findings:
        blocks.append(Paragraph(plain(" ".join(each.description for each in findings))))
    drifting = {each.series for each in findings if each.significant}
    for panel, monitored in by_panel(snapshot, result.stability):
        points = panel.select(result.points)
        corrected = [point for point in points if point.drift]
        blocks.append(_stability(panel, monitored, {point.series for point in corrected}))
        if corrected:
            blocks += _fits(panel, corrected), *_corrections(snapshot, panel, corrected)
        if panel.numeric:
            blocks.append(stability_figure(snapshot, panel, monitored))
        if corrected or not panel.numeric or panel.key in drifting:
            blocks += history_figures(snapshot, panel, monitored, points)
    return tuple(blocks)


def _introduction(snapshot: ArtefactSnapshot) -> Paragraph:
    opening = text(
        "The pilot monitored the artefacts. The tables give the mean and the standard "
        "deviation *s* of its *n* results{}.",
        ", and the slope of a straight line through them" * (not snapshot.drift),
    )
    if not snapshot.drift:
        return paragraph(
            "{} No correction for drift was applied, and *s* is {} each laboratory's standard "
            "uncertainty.",
            opening,
            "added in quadrature to" if snapshot.stability_term else "not part of",
        )
    term = (
        " The monitoring's standard deviation about the drift function, or about its mean where "
        "there is no correction, is added in quadrature to each laboratory's standard uncertainty."
    )
    return paragraph(
        "{} Further tables give the drift function *f* at the epoch, and the correction *c* that "
        "was added to each result, with its standard uncertainty.{}",
        *(opening, term * snapshot.stability_term),
    )


def _pair(value: float | None, u: float | None) -> tuple[Decimal | None, Decimal | None]:
    return (None, None) if value is None or u is None else round_pair(value, u)


def _stability(panel: Panel, monitored: Sequence[Stability], corrected: set[str]) -> Table:
    """A corrected series has its slope in the table of its drift function."""
    rows = []
    for one in monitored:
        mean, scatter = round_pair(one.mean, one.u or 0)
        slope = None if one.series in corrected else one.drift_per_year
        drift = _pair(slope, one.u_drift_per_year)
        cells = (Cell(figure, shaded=one.drifts and slope is not None) for figure in drift)
        count = Decimal(len(one.dates))
        rows.append(row(panel.label(one), count, mean, None if one.u is None else scatter, *cells))
    return without_empty_columns(
        Table(
            anchor=anchor("table", "stability", panel.key),
            caption=text("{}: the pilot's monitoring{}.", panel.title, in_unit(panel.series)),
            columns=panel.column
            + columns(text("*n*"), "Mean", text("*s*"), "Drift per year", text("*u*(drift)")),
            rows=tuple(rows),
            note=text(
                "Shaded: the slope is significant at 95\u00a0%."
                * any(r.cells[-1].shaded for r in rows)
            ),
        )
    )


def _fits(panel: Panel, points: Sequence[PointResult]) -> Table:
    rows = []
    for point in points:
        if fit := point.drift:
            least = min((one.u for one in point.degrees_of_equivalence), default=0)
            test = fit.consistency
            rows.append(
                row(
                    *(
                        panel.label(point),
                        fit.epoch.date().isoformat(),
                        round_pair(fit.value, least)[0],
                    ),
                    *_pair(fit.per_year, fit.u_per_year),
                    *((fixed(test.chi_squared, 1), Decimal(test.dof)) if test else (None, None)),
                )
            )
    headings = ("Epoch *t*~0~", "*f*(*t*~0~)", "Slope per year", "*u*(slope)", "*χ*^2^", "*ν*")
    return without_empty_columns(
        Table(
            anchor=anchor("table", "drift", panel.key),
            caption=text("{}: the drift function{}.", panel.title, in_unit(panel.series)),
            columns=panel.column + columns(*map(text, headings)),
            rows=tuple(rows),
        )
    )


def _corrections(
    snapshot: ArtefactSnapshot, panel: Panel, points: Sequence[PointResult]
) -> Iterator[Table]:
    def cells(point: PointResult) -> dict[str, tuple[Cell, ...]]:
        return {
            one.participant: tuple(map(Cell, _pair(one.drift_correction, one.u_drift)))
            for one in point.degrees_of_equivalence
        }

    headings, what = (text("*c*"), text("*u*(*c*)")), "the corrections for drift"
    return laboratory_tables(
        snapshot, panel, points, "drift-corrections", what, cells, headings, ()
    )
