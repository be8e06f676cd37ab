"""The laboratories, the artefacts and their circulation."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS
from apps.metrology.artefact.points import Point, point_label
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series, Visit
from apps.metrology.timetable.circulation import results_due
from apps.reports.contents.artefact.panels import has_points
from apps.reports.contents.design import Blocks
from apps.reports.contents.institutes import equipment_annex, institute_tables
from apps.reports.contents.wording import capitalised, counted, guests, listed, per, quantity
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Column, Table, columns, row, without_empty_columns
from apps.reports.document.text import see, text

_MOST_NAMES = 12


def point_heading(snapshot: ArtefactSnapshot) -> str:
    points = [point for series in snapshot.series for point in snapshot.points_of(series)]
    named = points and not any(isinstance(point, Decimal) for point in points)
    return capitalised(snapshot.point_name) + per("" if named else snapshot.point_unit)


def point_column(snapshot: ArtefactSnapshot) -> tuple[Column, ...]:
    return columns(point_heading(snapshot))


def place(snapshot: ArtefactSnapshot, series: str, point: Point) -> str:
    if isinstance(point, Decimal):
        return f"{series} at {quantity(point, snapshot.point_unit)}"
    return snapshot.place(series, point)


def in_unit(series: Series) -> str:
    return f", in {'degrees' if series.unit == '°' else series.unit}" if series.unit else ""


def earlier_name(snapshot: ArtefactSnapshot) -> str:
    return snapshot.link.earlier_comparison if snapshot.link else ""


def series_in_use(snapshot: ArtefactSnapshot) -> list[Series]:
    return snapshot.series_in_use()


def cohorts(snapshot: ArtefactSnapshot, present: set[str]) -> list[tuple[str, list[str]]]:
    """Those present, with the pilot study apart; each with the words that captions add."""
    outside = guests(snapshot)
    names = [one.name for one in snapshot.participants if one.name in present]
    groups = [
        ("", [name for name in names if name not in outside]),
        (" (pilot study)", [name for name in names if name in outside]),
    ]
    return [(remark, members) for remark, members in groups if members]


def summary(snapshot: ArtefactSnapshot) -> str:
    artefacts = counted(len({series.artefact for series in snapshot.series}), "travelling standard")
    quantities = listed(dict.fromkeys(series.quantity for series in snapshot.series))
    if not snapshot.series:
        return "They measured travelling standards in turn."
    loops = max((len(one.series) for one in snapshot.loops), default=0)
    travel = f", in {counted(loops, 'loop')}" * bool(loops)
    return f"They measured the {quantities} of {artefacts}{_common_extent(snapshot)}{travel}."


def participants(snapshot: ArtefactSnapshot) -> Blocks:
    return institute_tables(snapshot, {})


def _remark(series: Series) -> str:
    if series.period:
        return f"Period of {quantity(series.period, series.unit)}"
    return "U is in % of the value" * series.relative


def measurand(snapshot: ArtefactSnapshot) -> Blocks:
    differ = len({snapshot.points_of(series) for series in snapshot.series}) > 1
    loops = {key: one.series for one in snapshot.loops for key in one.series}
    table = Table(
        anchor="table_series",
        caption=text("The artefacts and the series measured on them."),
        columns=columns(
            "Series", "Artefact", "Quantity", "Unit", "Measured", "In loops with", "Remark"
        ),
        rows=tuple(
            row(
                *(s.key, s.artefact, s.quantity, s.unit),
                (_extent(snapshot, snapshot.points_of(s)).strip() or "as one value") * differ,
                ", ".join(key for key in loops.get(s.key, ()) if key != s.key),
                _remark(s),
            )
            for s in snapshot.series
        ),
    )
    extent = (
        ", measured" + _common_extent(snapshot) if has_points(snapshot) else ", and has one value"
    )
    introduction = paragraph(
        "Each series of {} is one quantity of one artefact{}.",
        see(table.anchor),
        extent * (not differ),
    )
    return (introduction, without_empty_columns(table)) if snapshot.series else ()


def timetable(snapshot: ArtefactSnapshot) -> Blocks:
    """A table for each loop. The dates of any results stand beside those of the plan."""
    loops: dict[tuple[str, ...], list[Visit]] = {}
    for visit in snapshot.circulation:
        loops.setdefault(visit.artefacts, []).append(visit)
    return tuple(block for each in loops.items() for block in _circulation(snapshot, *each))


def planned_timetable(snapshot: ArtefactSnapshot) -> Blocks:
    return timetable(replace(snapshot, results=()))


def _circulation(
    snapshot: ArtefactSnapshot, artefacts: Sequence[str], visits: Sequence[Visit]
) -> Blocks:
    keys = {each.key for each in snapshot.series if not artefacts or each.artefact in artefacts}
    measured: dict[str, set[date]] = {}
    for one in snapshot.results:
        if one.measured_on and one.series in keys:
            measured.setdefault(one.participant, set()).add(one.measured_on)
    headings = (
        *columns("Laboratory", "Sent out"),
        *columns("From", "To", group="Measurement"),
        *columns("Sent back"),
        *columns("From", "To", group="Pilot's monitoring"),
        *columns("Measured, as reported"),
    )
    rows = tuple(
        row(
            visit.participant,
            *map(_day, (visit.ship_out, visit.measure_from, visit.measure_to, visit.ship_back)),
            *map(_day, (visit.monitor_from, visit.monitor_to)),
            span_of(measured.get(visit.participant, set())),
        )
        for visit in visits
    )
    caption = text(
        "Planned circulation of {}.", listed(artefacts) if artefacts else "the artefacts"
    )
    name = anchor("table", "timetable", *artefacts)
    table = Table(anchor=name, caption=caption, columns=headings, rows=rows)
    actual = " The last column gives the dates that the laboratories reported with their results."
    introduction = paragraph(
        "{} gives each laboratory's dates{} as last planned, from {} to {}.{}",
        see(table.anchor),
        f" in the loop of {listed(artefacts)}" * bool(artefacts),
        min(visit.measure_from for visit in visits),
        max(visit.measure_to for visit in visits),
        actual if measured else " The actual dates may have differed." * bool(snapshot.results),
    )
    return introduction, without_empty_columns(table)


def span_of(days: set[date]) -> str:
    return " to ".join(map(str, sorted({min(days), max(days)}))) if days else ""


def annexes(snapshot: ArtefactSnapshot) -> tuple[Section, ...]:
    return (
        equipment_annex(
            "Calibration systems", CALIBRATION_SYSTEM_FIELDS, snapshot.calibration_systems
        ),
    )


def _common_extent(snapshot: ArtefactSnapshot) -> str:
    """Empty unless all series have the same points."""
    lists = {snapshot.points_of(series) for series in snapshot.series}
    return _extent(snapshot, lists.pop()) if len(lists) == 1 else ""


def _extent(snapshot: ArtefactSnapshot, points: Sequence[Point]) -> str:
    numbers = [point for point in points if isinstance(point, Decimal)]
    if points == (None,):
        return ""
    if len(numbers) < len(points):
        names = [point_label(point, snapshot.point_unit) for point in points]
        if len(names) > _MOST_NAMES:
            names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} more"]
        return f" for {listed(names)}"
    low, high = (quantity(pick(numbers), snapshot.point_unit) for pick in (min, max))
    return f" at {low}" if low == high else f" at {len(points)} points from {low} to {high}"


def _day(day: date | None) -> str:
    return day.isoformat() if day else ""


def own_deadlines(snapshot: ArtefactSnapshot) -> dict[str, date]:
    """When results are due, after each laboratory's last visit."""
    in_order = sorted(snapshot.circulation, key=lambda visit: visit.measure_to)
    return {visit.participant: results_due(visit) for visit in in_order}
