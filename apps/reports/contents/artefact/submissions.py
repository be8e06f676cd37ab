"""The results as submitted, and the pilot's decisions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from apps.metrology.artefact.drift import dates_of
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result
from apps.reports.contents.artefact.monitoring import corrections
from apps.reports.contents.artefact.panels import Panel, by_panel, has_points
from apps.reports.contents.artefact.setting import in_unit, place, span_of
from apps.reports.contents.artefact.tables import laboratory_tables
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import quantity, sentence
from apps.reports.document.blocks import Block, paragraph
from apps.reports.document.table import Cell, Table, columns, row, select_columns
from apps.reports.document.text import Text, text

__all__ = ["corrections", "decisions", "in_unit", "submitted", "without"]


def without(snapshot: ArtefactSnapshot, names: frozenset[str]) -> ArtefactSnapshot:
    return replace(
        snapshot,
        results=tuple(one for one in snapshot.results if one.participant not in names),
        budgets=tuple(one for one in snapshot.budgets if one.owner not in names),
        exclusions=tuple(one for one in snapshot.exclusions if one.participant not in names),
        assigned=tuple(one for one in snapshot.assigned if one.participant not in names),
    )


def submitted(snapshot: ArtefactSnapshot) -> Blocks:
    blocks: list[Block] = [
        paragraph(
            "The tables give each result *x* and its expanded uncertainty *U* with the digits that "
            "were submitted. The coverage factor is *k* = 2 unless a column gives it. A dash marks "
            "a {} that a laboratory did not report.",
            "point" if has_points(snapshot) else "value",
        )
    ]
    for panel, results in by_panel(snapshot, snapshot.results):
        blocks += _submitted(snapshot, panel, results)
    if snapshot.drift or any(one.measured_on for one in snapshot.results):
        blocks.append(_dates(snapshot))
    return tuple(blocks)


def _submitted(
    snapshot: ArtefactSnapshot, panel: Panel, results: Sequence[Result]
) -> Iterator[Table]:
    found: dict[tuple[str, Point], list[Result]] = {where: [] for where in panel.places}
    for one in results:
        found[one.series, one.point].append(one)

    def cells(first: Result) -> dict[str, tuple[Cell, ...]]:
        here = found[first.series, first.point]
        return {
            one.participant: tuple(map(Cell, (one.value, one.U, one.k, one.dof))) for one in here
        }

    firsts = [here[0] for here in found.values() if here]
    headings = (
        text("*x*"),
        text("*U* / %" if panel.series.relative else "*U*"),
        text("*k*"),
        text("*ν*"),
    )
    usual = {headings[2]: (None, 2), headings[3]: (None,)}
    what = "the submitted results"
    for table in laboratory_tables(snapshot, panel, firsts, "submitted", what, cells, headings, ()):
        kept = [
            index
            for index, column in enumerate(table.columns)
            if column.heading not in usual
            or any(each.cells[index].value not in usual[column.heading] for each in table.rows)
        ]
        # A submitted row is no result of the evaluation, so it takes no comments.
        rows = tuple(replace(each, anchor="", title="") for each in table.rows)
        yield select_columns(replace(table, rows=rows), kept)


def _dates(snapshot: ArtefactSnapshot) -> Table:
    """A column for each series, unless every laboratory measured them all on the same dates."""
    date_of = dates_of(snapshot)
    days: dict[str, dict[str, set[date]]] = {series.key: {} for series in snapshot.series_in_use()}
    for one in snapshot.results:
        if one.series in days and (day := date_of(one)):
            days[one.series].setdefault(one.participant, set()).add(day)
    days = {key: dated for key, dated in days.items() if dated}
    if all(a[n] == b[n] for a in days.values() for b in days.values() for n in a.keys() & b.keys()):
        days = {"Date": {name: own for dated in days.values() for name, own in dated.items()}}

    implied = any(date_of(one) and not one.measured_on for one in snapshot.results)
    return Table(
        anchor="table_dates",
        caption=text("When the results were measured."),
        columns=columns("Laboratory", *days),
        rows=tuple(
            row(one.name, *(span_of(dated.get(one.name, set())) or "–" for dated in days.values()))
            for one in snapshot.participants
            if any(one.name in dated for dated in days.values())
        ),
        note=text(
            "A result with no date of its own has the middle of the measuring weeks." * implied
        ),
    )


def decisions(snapshot: ArtefactSnapshot) -> list[Text]:
    def where(series: str, point: Point) -> str:
        return f"in {place(snapshot, series or 'every series', point)}"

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
