"""The timetable of a network: a list of `date,site,instrument`, or a grid of sites by nights."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from apps.formats import cells
from apps.formats.annex_b import NetworkContext
from apps.formats.columns import INSTRUMENT, SITE, Column, Layout
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.protocol.nights import is_night, order_of, read_night
from apps.formats.reading import MOST_PROBLEMS, Reading, Row
from apps.formats.records import read_records, require_rows
from apps.formats.tables import Cell, Table, write_csv
from apps.formats.units import squash
from apps.metrology.network.snapshot import Slot

_LAYOUT = Layout(
    "the timetable",
    (
        Column("date", "date", "date|night", required=True),
        Column("site", "site", SITE, required=True),
        Column("instrument", "instrument", INSTRUMENT, required=True),
    ),
)
_FREE = re.compile("x|closed|free", re.IGNORECASE)
_LABEL = re.compile(f"{SITE}|(week)?day|week")  # heads a column of weekdays, in any language
_ROWS_BEFORE_GRID = 20
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

Place = tuple[Cell, Cell, Cell]  # the night, the site and the instrument


def read_schedule(tables: Sequence[Table], context: NetworkContext | None = None) -> Reading[Slot]:
    """The context gives the sites, everybody's instruments, the period and the order of dates."""
    context = context or NetworkContext()
    reading: Reading[Slot] = Reading()
    places = [
        (night, site, instrument)
        for record in read_records(tables, reading, _LAYOUT)
        for night, site, instrument in [map(record.cell, ("date", "site", "instrument"))]
    ]
    # A grid's corner may be headed “Date” and “Pillar”, as if it were a list with no instruments.
    used = {column.field for column in reading.columns}
    is_grid = not used or ("instrument" not in used and len(reading.columns) > 3)
    if is_grid and (places := [place for table in tables for place in _grid(table)]):
        reading = Reading()
    order = context.date_order or order_of((place[0].text for place in places), context)
    sites = Names("site", context.sites)
    instruments = Names("instrument", (instrument.name for instrument in context.instruments))
    read_instrument = _instrument_reader(instruments)
    taken: dict[Any, Cell] = {}
    for night, site, instrument in places:
        if len(reading.errors) > MOST_PROBLEMS:
            break
        if _is_free(instrument.text) and not instruments.find(instrument.text):
            continue
        day = reading.cell(night, lambda text: read_night(text, order, context))
        weekday = None if instruments.find(instrument.text) else _weekday(instrument.text)
        is_label = _LABEL.fullmatch(squash(site.text)) and not sites.find(site.text)
        if is_grid and (is_label or weekday is not None):
            if day and weekday not in (None, day.weekday()):
                reading.warn(
                    instrument.problem(f"{day} is a {day:%A}, not this weekday: check the date")
                )
            continue
        where, who = reading.cell(site, sites.read), reading.cell(instrument, read_instrument)
        if day and where and who:
            for kind, name in (("site", where), ("instrument", who)):
                if (first := taken.setdefault((day, kind, name), instrument)) is not instrument:
                    cause = f"{quote(name)} is already taken on {day}, in row {first.row}"
                    reading.warn(instrument.problem(cause))
            slot, table = Slot(night=day, site=where, instrument=who), instrument.table
            reading.rows.append(Row(slot, table.file, table.sheet, instrument.row))
    return require_rows(tables, reading, "occupations")


def write_schedule(slots: Iterable[Slot]) -> bytes:
    return write_csv([_LAYOUT.headings, *([s.night, s.site, s.instrument] for s in slots)])


def _is_free(text: str) -> bool:
    return cells.is_missing(text) or bool(_FREE.fullmatch(text))


def _weekday(text: str) -> int | None:
    word = text.casefold().rstrip(".")
    days = (n for n, name in enumerate(_WEEKDAYS) if len(word) > 2 and name.startswith(word))
    return next(days, None)


def _instrument_reader(instruments: Names) -> Callable[[str], str]:
    """A protocol may print FG5X#907 in one table and FG5X-907 in the next."""

    def read(text: str) -> str:
        if instruments.find(text):
            return instruments.read(text)
        alike = [name for name in instruments.names if _parts(name) == _parts(text)]
        return alike[0] if len(alike) == 1 else instruments.read(text)

    return read


def _parts(name: str) -> list[str]:
    return re.split("[-# _]+", cells.fold(name))


def _grid(table: Table) -> Iterator[Place]:
    """Nights across and sites down, in one block for each session; or sites across."""
    start = next((i for i, row in enumerate(table.grid) if sum(map(bool, row)) > 1), None)
    if start is None:
        return
    body = range(start, len(table.grid))
    first = next((i for i in body[:_ROWS_BEFORE_GRID] if any(map(is_night, table.grid[i]))), None)
    if first is None:
        return
    row = table.grid[first]
    dated = [position for position, text in enumerate(row) if is_night(text)]
    nights_across = not any(row[dated[-1] + 1 :]) or len(dated) > 1
    if nights_across:
        head, left = first, dated[0] - 1
    else:
        above = [i for i in range(first) if any(table.grid[i][dated[0] + 1 :])]
        head, left = above[-1] if above else -1, dated[0]
    if head < 0 or left < 0:
        return
    for index in range(head + 1, len(table.grid)):
        row = table.grid[index]
        if nights_across and any(map(is_night, row[left + 1 : left + 2])):
            head = index
            continue
        for position in range(left + 1, len(row)):
            top, side = table.cell(head, position), table.cell(index, left)
            night, site = (top, side) if nights_across else (side, top)
            yield night, site, table.cell(index, position)
