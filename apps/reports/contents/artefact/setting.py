"""The laboratories, the artefacts and their circulation."""

from datetime import date
from decimal import Decimal

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.reports.contents.design import Blocks
from apps.reports.contents.institutes import equipment_annex, institute_tables
from apps.reports.contents.wording import capitalised, counted, guests, listed, per, quantity
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Column, Table, columns, row, without_empty_columns
from apps.reports.document.text import see, text


def point_heading(snapshot: ArtefactSnapshot) -> str:
    return capitalised(snapshot.point_name) + per(snapshot.point_unit)


def point_column(snapshot: ArtefactSnapshot) -> tuple[Column, ...]:
    return columns(point_heading(snapshot))


def place(snapshot: ArtefactSnapshot, series: str, point: Decimal) -> str:
    return f"{series} at {quantity(point, snapshot.point_unit)}"


def series_in_use(snapshot: ArtefactSnapshot) -> list[Series]:
    withdrawn = {one.artefact for one in snapshot.withdrawals}
    return [series for series in snapshot.series if series.artefact not in withdrawn]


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
    return f"They measured the {quantities} of {artefacts}{_extent(snapshot)}."


def participants(snapshot: ArtefactSnapshot) -> Blocks:
    return institute_tables(snapshot, {})


def _remark(series: Series) -> str:
    if series.period:
        return f"Period of {quantity(series.period, series.unit)}"
    return "U is in % of the value" * series.relative


def measurand(snapshot: ArtefactSnapshot) -> Blocks:
    table = Table(
        anchor="table_series",
        caption=text("The artefacts and the series measured on them."),
        columns=columns("Series", "Artefact", "Quantity", "Unit", "Remark"),
        rows=tuple(row(s.key, s.artefact, s.quantity, s.unit, _remark(s)) for s in snapshot.series),
    )
    introduction = paragraph(
        "Each series of {} is one quantity of one artefact, measured{}.",
        see(table.anchor),
        _extent(snapshot) or " at the agreed points",
    )
    return (introduction, without_empty_columns(table)) if snapshot.series else ()


def timetable(snapshot: ArtefactSnapshot) -> Blocks:
    if not snapshot.circulation:
        return ()
    headings = (
        *columns("Laboratory", "Sent out"),
        *columns("From", "To", group="Measurement"),
        *columns("Sent back"),
        *columns("From", "To", group="Pilot's monitoring"),
    )
    rows = tuple(
        row(
            visit.participant,
            *map(_day, (visit.ship_out, visit.measure_from, visit.measure_to, visit.ship_back)),
            *map(_day, (visit.monitor_from, visit.monitor_to)),
        )
        for visit in snapshot.circulation
    )
    caption = text("Circulation of the artefacts.")
    table = Table(anchor="table_timetable", caption=caption, columns=headings, rows=rows)
    introduction = paragraph(
        "{} gives each laboratory's dates, from {} to {}.",
        see(table.anchor),
        min(visit.measure_from for visit in snapshot.circulation),
        max(visit.measure_to for visit in snapshot.circulation),
    )
    return introduction, without_empty_columns(table)


def annexes(snapshot: ArtefactSnapshot) -> tuple[Section, ...]:
    return (
        equipment_annex(
            "Calibration systems", CALIBRATION_SYSTEM_FIELDS, snapshot.calibration_systems
        ),
    )


def _extent(snapshot: ArtefactSnapshot) -> str:
    if not snapshot.points:
        return ""
    low, high = (quantity(pick(snapshot.points), snapshot.point_unit) for pick in (min, max))
    return (
        f" at {low}" if low == high else f" at {len(snapshot.points)} points from {low} to {high}"
    )


def _day(day: date | None) -> str:
    return day.isoformat() if day else ""
