"""A table, and the cells that know their place in it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from apps.formats.cells import decimal_mark_of
from apps.formats.problems import Problem


@dataclass(frozen=True)
class Table:
    """Rows of trimmed text, which may differ in length. Empty rows keep their place.

    A workbook's dates and times arrive in ISO form, its numbers as `StoredNumber`, and its errors
    and uncomputed formulas as `Unreadable`: hand a cell's text unchanged to the readers of cells.
    """

    file: str
    grid: Sequence[Sequence[str]]
    sheet: str = ""  # as messages name it: `sheet “Annex B”`, `table 2`
    title: str = ""  # the sheet's bare name, or the paragraph above a Word table
    first_row: int = 1
    warnings: tuple[Problem, ...] = ()
    # The text of a cell merged downwards, by the indices of each empty cell that it covers.
    merged: Mapping[tuple[int, int], str] = field(default_factory=dict)
    # For each cell that a merge covers, downwards or across: the cell that holds the text.
    spans: Mapping[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    # Indices into `grid`, which holds their text as if they were shown.
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    # The struck-out text of a cell. `grid` holds the rest of it, or all if all is struck out.
    struck: Mapping[tuple[int, int], str] = field(default_factory=dict)
    # In Word: the nearest paragraphs above the title and below the table, which may qualify it.
    paragraphs: tuple[str, ...] = ()

    def rows(self) -> Iterator[list["Cell"]]:
        """The rows that hold anything, all as long as the longest."""
        width = max(map(len, self.grid), default=0)
        for index, row in enumerate(self.grid):
            if any(row):
                yield [self.cell(index, column) for column in range(width)]

    def cell(self, row_index: int, column_index: int) -> "Cell":
        """The cell at `grid[row_index][column_index]`; empty beyond the row's end."""
        row = self.grid[row_index]
        text = row[column_index] if column_index < len(row) else ""
        return Cell(text, row_index + self.first_row, column_index + 1, self)

    @cached_property
    def decimal_mark(self) -> str:
        return decimal_mark_of(chain.from_iterable(self.grid))

    def problem(
        self, cause: str, row: int | None = None, column: int | None = None, heading: str = ""
    ) -> Problem:
        return Problem(
            file=self.file, sheet=self.sheet, row=row, column=column, heading=heading, cause=cause
        )


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    row: int
    column: int
    table: Table = field(repr=False, compare=False)

    def problem(self, cause: str, heading: str = "") -> Problem:
        return self.table.problem(cause, self.row, self.column, heading)


def typed_table(headings: Sequence[str], rows: Iterable[Sequence[str]], name: str = "") -> Table:
    """What was typed into a form. Its first row of values is row 1, as the form shows it."""
    grid = [[text.strip() for text in row] for row in (headings, *rows)]
    return Table(name, grid, first_row=0)
