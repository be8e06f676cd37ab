"""Putting the cells of a workbook or a document into tables, within the limits."""

import math
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.limits import MAX_FILE_BYTES, MAX_TABLES, check_table_size
from apps.formats.problems import Problem, quote, refusal
from apps.formats.tables.grid import Table
from apps.formats.units import shift


class Builder:
    def __init__(self, name: str) -> None:
        self.name = name
        self._tables: list[Table] = []
        self._grid: list[list[str]] = []
        self._merged: dict[tuple[int, int], str] = {}
        self._hidden: list[Problem] = []
        self._cells = self._characters = 0

    def start_sheet(self, title: str) -> None:
        self.start(f"sheet {quote(title)}", title)

    def skip_hidden_sheet(self, title: str) -> None:
        self._hidden.append(
            Problem(file=self.name, cause=f"the hidden sheet {quote(title)} is not read")
        )
        self._count_tables()

    def start(self, sheet: str, title: str) -> None:
        self._grid, self._merged = [], {}
        self._tables.append(Table(self.name, self._grid, sheet, title, merged=self._merged))
        self._count_tables()

    def _count_tables(self) -> None:
        if len(self._tables) + len(self._hidden) > MAX_TABLES:
            raise refusal(self.name, f"has more than the limit of {MAX_TABLES} sheets or tables")

    def put(self, row: int, column: int, text: str) -> None:
        """Both count from 0. An empty cell counts toward no limit, however far away it is."""
        text = text.strip() if type(text) is str else text
        if not text:
            return
        check_table_size(self.name, rows=row + 1, columns=column + 1)
        added = max(0, row + 1 - len(self._grid))
        self._grid += ([] for _ in range(added))
        cells = self._grid[row]
        self._count(max(added, column + 1 - len(cells), 1), len(text))
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    def warn(self, row: int, column: int, cause: str) -> None:
        table = self._tables[-1]
        warning = table.problem(cause, row + 1, column + 1)
        self._tables[-1] = replace(table, warnings=(*table.warnings, warning))

    def merge_down(self, row: int, column: int, rows: int) -> None:
        """The cell also covers the next `rows - 1` rows."""
        if row < len(self._grid) and column < len(self._grid[row]):
            check_table_size(self.name, rows=rows)
            self._count(5 * rows, 0)  # each takes the memory of several cells
            text = self._grid[row][column]
            self._merged.update(((below, column), text) for below in range(row + 1, row + rows))

    def _count(self, cells: int, characters: int) -> None:
        self._cells += cells
        self._characters += characters
        check_table_size(self.name, cells=self._cells)
        if self._characters > MAX_FILE_BYTES:
            raise refusal(self.name, f"holds more than the limit of {MAX_FILE_BYTES:,} characters")

    def tables(self) -> list[Table]:
        tables = [table for table in self._tables if table.grid]
        return [replace(table, warnings=(*table.warnings, *self._hidden)) for table in tables]


def number_text(value: float, decimals: int = 0, percent: bool = False) -> str:
    """All the digits that are stored, and the trailing zeros that the cell's format shows."""
    if not math.isfinite(value):
        return Unreadable("#NUM!")
    short = f"{value:.13g}"  # 0.1 + 0.2 is meant as 0.3
    number = Decimal(short if abs(float(short) - value) <= 4 * math.ulp(value) else repr(value))
    number = shift(number, 2) if percent else number
    if not -20 < number.adjusted() < 20:
        return StoredNumber(f"{number}%" if percent else number)
    decimals = max(min(decimals, 15), -int(number.as_tuple().exponent))
    return StoredNumber(f"{number:.{decimals}f}{'%' if percent else ''}")


def time_text(value: date | time | timedelta) -> str:
    """To the nearest second, since workbooks keep times as fractions of a day."""
    if isinstance(value, datetime):
        rounded = value + timedelta(milliseconds=500) if value.year < 9999 else value
        return rounded.isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min  # noqa: DTZ901
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
