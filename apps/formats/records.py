"""Reading the rows of a section cell by cell, collecting every problem."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from apps.formats import cells
from apps.formats.columns import Layout
from apps.formats.date_order import settle_date_order
from apps.formats.figures import scaled, split_unit
from apps.formats.names import Names
from apps.formats.problems import Problem, quote
from apps.formats.reading import MOST_PROBLEMS, Reading, Row
from apps.formats.sections import Section, find_sections, looks_like_value, warn_of_unused_columns
from apps.formats.tables import Cell, Table
from apps.formats.units import Quantity, Unit, squash

T = TypeVar("T")
NumberReader = Callable[[str, str], Decimal]

_NOTE_MARK = re.compile(r"[#*†(]|(notes?|remarks?|comments?|source|signature|nb)\b", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(total|sum|(weighted )?mean|average|k?crv|reference value):?", re.IGNORECASE
)


class Record:
    """One row. A cell that fails is reported and gives a placeholder; `keep` then drops the row."""

    def __init__(self, section: Section, index: int, reading: Reading[Any]) -> None:
        self.section, self.index, self.reading = section, index, reading
        self.row = section.row(index)
        self.failed: set[str | int] = set()

    def _position(self, key: str | int) -> int | None:
        return key if isinstance(key, int) else self.section.positions.get(key)

    def raw(self, key: str | int) -> str:
        position = self._position(key)
        return "" if position is None else self.section.text(self.index, position)

    def stated_unit(self, key: str) -> str:
        """Whatever follows the column's name in its heading."""
        match = self.section.match(key)
        return match.aside if match else ""

    def cell(self, key: str) -> Cell:
        return Cell(self.raw(key), self.row, self.section.positions[key] + 1, self.section.table)

    def problem(self, key: str | int, cause: str) -> Problem:
        return self.section.problem_at(self.index, self._position(key), cause)

    def error(self, key: str | int, cause: str) -> None:
        self.failed.add(key)
        self.reading.error(self.problem(key, cause))

    def warn(self, key: str | int, cause: str) -> None:
        self.reading.warn(self.problem(key, cause))

    def read(self, key: str | int, reader: Callable[[str], T], placeholder: T) -> T:
        try:
            return reader(self.raw(key))
        except cells.CellError as error:
            self.reading.needs_date_order |= isinstance(error, cells.AmbiguousDateError)
            self.error(key, str(error))
            return placeholder

    def text(self, key: str) -> str:
        return self.read(key, cells.read_text, "")

    def name(self, key: str, known: Names | None = None) -> str:
        return self.read(key, known.read if known else cells.read_name, "")

    def number(self, key: str, reader: NumberReader = cells.read_number) -> Decimal:
        """The number, in its quantity's own unit."""
        match = self.section.match(key)
        if not match or not (quantity := match.column.quantity):
            return self.measure(key, reader, None, None)
        unit = match.unit or quantity.unit(match.column.assumed_unit)
        return self.measure(key, reader, quantity, unit)

    def measure(
        self, key: str | int, reader: NumberReader, quantity: Quantity | None, unit: Unit | None
    ) -> Decimal:
        def converted(text: str) -> Decimal:
            figure, symbol = split_unit(text, quantity.unit) if quantity else (text, "")
            stated = quantity.unit(symbol) if quantity and symbol else unit
            return scaled(reader(figure, self.section.decimal_mark), stated.power if stated else 0)

        return self.read(key, converted, Decimal(1))

    def optional(self, key: str, reader: NumberReader = cells.read_number) -> Decimal | None:
        return None if cells.is_missing(self.raw(key)) else self.number(key, reader)

    def dof(self, key: str) -> Decimal | None:
        return self.read(key, lambda text: cells.read_dof(text, self.section.decimal_mark), None)

    def day(self, key: str) -> date:
        return self.read(key, lambda text: cells.read_date(text, self.section.date_order), date.min)

    def optional_day(self, key: str) -> date | None:
        return None if cells.is_missing(self.raw(key)) else self.day(key)

    def unique(self, key: str, identity: Hashable, seen: dict[Any, "Record"], what: str) -> None:
        """Refuse this row if an earlier one has the same identity."""
        if not self.failed and (first := seen.setdefault(identity, self)) is not self:
            self.error(
                key,
                f"duplicate: {what} is already in {first.named_from(self)}; remove one of the two",
            )

    def named_from(self, other: "Record") -> str:
        """This row, as a message about the other names it."""
        table = self.section.table
        if table is other.section.table:
            return self.section.line_name(self.index)
        return self.problem("", "").place

    def keep(self, value: object) -> None:
        if not self.failed:
            table = self.section.table
            self.reading.rows.append(Row(value, table.file, table.sheet, self.row))


def records_of(section: Section, reading: Reading[Any]) -> Iterator[Record]:
    """The rows of a section, without its notes."""
    as_written = all(match and not match.doubt for match in section.matches)  # by KeyComp
    for index in section.indices:
        if len(reading.errors) > MOST_PROBLEMS:
            return
        record = Record(section, index, reading)
        row = section.table.grid[index]
        filled = [text for text in row if text]
        if _SUMMARY.fullmatch(filled[0]) and not as_written:
            record.warn("", f"the row {quote(filled[0])} is taken for a summary, and is left out")
            continue
        if _is_note(filled, record):
            note = record.problem("", f"taken for a note: {quote(' '.join(filled))}")
            has_figures = len(re.findall(r"\d[.,]\d", " ".join(filled))) > 1
            (reading.warn if has_figures else reading.skip)(note)
            continue
        for position in range(len(section.headings), len(row)):
            if looks_like_value(row[position]):
                cause = (
                    "this value has no heading; a decimal comma may have split a cell in two; if "
                    "so, put that number in quotes"
                )
                record.error(position, cause)
                break
        yield record


def _is_note(filled: list[str], record: Record) -> bool:
    layout = record.section.layout
    if any(isinstance(text, cells.Unreadable) for text in filled):
        return False
    if not any(map(squash, filled)):
        return True
    marked, prose = bool(_NOTE_MARK.match(filled[0])), len(filled[0].split()) > 2
    if len(filled) == 1:
        undated = filled[0] == record.raw("date") and not looks_like_value(filled[0])
        return marked or prose or undated
    complete = all(record.raw(column.key) for column in layout.columns if column.required)
    figures = any(map(looks_like_value, filled))
    return layout.has_numbers and not figures and (marked or (prose and not complete))


def read_records(
    tables: Sequence[Table],
    reading: Reading[Any],
    layout: Layout,
    date_keys: Sequence[str] = (),
    date_order: cells.DateOrder | None = None,
) -> Iterator[Record]:
    """The rows of every table that has the layout."""
    sections = find_sections(tables, reading, layout)
    settle_date_order(sections, date_keys, date_order)
    for section in sections:
        warn_of_unused_columns(section, reading)
        yield from records_of(section, reading)


def require_rows(tables: Sequence[Table], reading: Reading[T], what: str) -> Reading[T]:
    if not reading.rows and not reading.errors:
        reading.error(Problem(file=tables[0].file, cause=f"there are no {what} under the headings"))
    return reading
