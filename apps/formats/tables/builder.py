"""Putting the cells of a workbook or a document into tables, within the limits."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import product

from apps.formats.limits import MAX_COLUMNS, MAX_FILE_BYTES, MAX_TABLES, check_table_size
from apps.formats.problems import Problem, quote, refusal
from apps.formats.tables.grid import Table
from apps.formats.tables.number_formats import number_text

__all__ = ["Builder", "number_text", "time_text"]

_MOST_WARNINGS = 20  # for each table
_MAPPED_CELL = 5  # an entry of a dictionary takes the memory of several cells


@dataclass
class _Draft:
    sheet: str
    title: str
    grid: list[list[str]] = field(default_factory=list)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: int = 0  # a bit for each
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    warnings: list[tuple[str, int, int]] = field(default_factory=list)

    def text(self, row: int, column: int) -> str:
        cells = self.grid[row] if row < len(self.grid) else []
        return cells[column] if column < len(cells) else ""

    def warn(self, row: int, column: int, cause: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append((cause, row + 1, column + 1))


class Builder:
    """Rows and columns count from 0, in the table that was started last."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._drafts: list[_Draft] = []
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
        self._drafts.append(_Draft(sheet, title))
        self._count_tables()

    def _count_tables(self) -> None:
        if len(self._drafts) + len(self._hidden) > MAX_TABLES:
            raise refusal(self.name, f"has more than the limit of {MAX_TABLES} sheets or tables")

    def put(self, row: int, column: int, text: str, struck: str = "") -> None:
        """An empty cell counts toward no limit, however far away it is."""
        text = text.strip() if type(text) is str else text
        if not text:
            return
        check_table_size(self.name, rows=row + 1, columns=column + 1)
        grid = self._drafts[-1].grid
        added = max(0, row + 1 - len(grid))
        grid += ([] for _ in range(added))
        cells = grid[row]
        self._count(max(added, column + 1 - len(cells), 1), len(text))
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text
        if struck:
            self._count(_MAPPED_CELL, len(struck))
            self._drafts[-1].struck[row, column] = struck

    def clear(self, row: int, column: int) -> None:
        """Empty a cell that was put."""
        self._drafts[-1].grid[row][column] = ""

    def warn(self, row: int, column: int, cause: str) -> None:
        self._drafts[-1].warn(row, column, cause)

    def merge(self, row: int, column: int, rows: int, columns: int = 1) -> None:
        """The cell covers that many rows and columns, its own among them."""
        if rows > 0 and columns > 0 and rows * columns > 1:
            self._count(_MAPPED_CELL, 0)
            self._drafts[-1].merges.append((row, column, rows, columns))

    merge_down = merge

    def hide_rows(self, rows: range) -> None:
        """Call it once their cells are put."""
        draft = self._drafts[-1]
        draft.hidden_rows.update(range(rows.start, min(rows.stop, len(draft.grid))))

    def hide_columns(self, columns: range) -> None:
        start, stop = (min(max(0, end), MAX_COLUMNS) for end in (columns.start, columns.stop))
        self._drafts[-1].hidden_columns |= max(0, (1 << stop) - (1 << start))

    def _count(self, cells: int, characters: int) -> None:
        self._cells += cells
        self._characters += characters
        check_table_size(self.name, cells=self._cells)
        if self._characters > MAX_FILE_BYTES:
            raise refusal(self.name, f"holds more than the limit of {MAX_FILE_BYTES:,} characters")

    def tables(self) -> list[Table]:
        return [self._table(draft) for draft in self._drafts if draft.grid]

    def _table(self, draft: _Draft) -> Table:
        spans, grid = self._spans(draft), draft.grid
        warnings = (
            Problem(file=self.name, sheet=draft.sheet, row=row, column=column, cause=cause)
            for cause, row, column in draft.warnings
        )
        filled = {
            column
            for cells in (grid if draft.hidden_columns else ())
            for column, text in enumerate(cells)
            if text
        }
        return Table(
            self.name,
            grid,
            draft.sheet,
            draft.title,
            warnings=(*warnings, *self._hidden),
            merged={at: draft.text(*to) for at, to in spans.items() if at[1] == to[1]},
            spans=spans,
            hidden_rows=frozenset(row for row in draft.hidden_rows if any(grid[row])),
            hidden_columns=frozenset(each for each in filled if draft.hidden_columns >> each & 1),
            struck=draft.struck,
        )

    def _spans(self, draft: _Draft) -> dict[tuple[int, int], tuple[int, int]]:
        """The covered cells within the table's bounds, emptied of what a merge hides in them."""
        spans = {}
        height, width = len(draft.grid), max(map(len, draft.grid))
        for top, left, down, across in draft.merges:
            rows = range(top, min(top + down, height))
            columns = range(left, min(left + across, width))
            self._count(_MAPPED_CELL * len(rows) * len(columns), 0)
            origin, text = (top, left), draft.text(top, left)
            for row, column in product(rows, columns) if rows and columns else ():
                if (row, column) == origin:
                    continue
                if covered := draft.text(row, column):
                    draft.grid[row][column] = ""
                    draft.struck.pop((row, column), None)
                    if covered != text:
                        draft.warn(
                            row, column, f"{quote(covered)} is under a merged cell: not read"
                        )
                if text:
                    spans[row, column] = origin
        return spans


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
