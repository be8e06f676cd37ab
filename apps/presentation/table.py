"""Tables with typed cells. A number is a Decimal, already rounded to the digits it shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby

from apps.metrology.rounding import format_number
from apps.presentation.text import Text, plain, raised
from apps.presentation.wording import in_groups

Value = str | Decimal | None


@dataclass(frozen=True)
class Cell:
    value: Value
    shaded: bool = False  # |d| > U
    starred: bool = False  # outside the reference
    scientific: bool = False
    grouped: bool = False  # its whole digits stand in threes, as those of g do
    mark: str = ""  # one sign after it, which the table's note explains

    @property
    def sign(self) -> str:
        return "*" if self.starred else self.mark

    @cached_property
    def shown(self) -> str:
        if isinstance(self.value, str):
            words = self.value
        elif self.scientific and self.value:
            digits, power = format(self.value, "e").split("e")
            words = f"{format_number(Decimal(digits))}\u00a0×\u00a010{raised(int(power))}"
        elif self.grouped and self.value:
            words = in_groups(self.value)
        else:
            words = format_number(self.value)
        return words + self.sign


@dataclass(frozen=True, slots=True)
class Column:
    heading: Text
    # A heading above neighbouring columns, which are never split apart.
    group: str = ""


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    # Set on a row that is a result, so that a comment can attach to it.
    anchor: str = ""
    title: str = ""
    ruled: bool = False  # a line above it, as before totals
    heads: bool = False  # its first cell is the heading of the rows below


@dataclass(frozen=True, kw_only=True)
class Table:
    """A table without an anchor has no number. Key columns repeat where a table is split."""

    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    anchor: str = ""
    caption: Text = ()
    note: Text = ()
    key_columns: int = 1
    # A form to fill in: ruled, as wide as the page, and never split.
    form: bool = False
    # Where it is split, each part leaves out the rows in which it has nothing.
    sparse: bool = False

    def groups(self) -> list[tuple[str, int]]:
        """The upper headings with the number of columns under each; empty if there are none."""
        runs = groupby(column.group for column in self.columns)
        spans = [(name, len(list(run))) for name, run in runs]
        return spans if any(name for name, _ in spans) else []

    def is_numeric(self, column: int) -> bool:
        values = [row.cells[column].value for row in self.rows]
        return any(isinstance(value, Decimal) for value in values) or set(values) == {None}

    def padding(self, column: int) -> list[str]:
        """For each row, the unseen characters that align a flush-right number on its point."""
        if any(row.cells[column].scientific for row in self.rows):
            return [""] * len(self.rows)
        tails = [_tail(row.cells[column]) for row in self.rows]
        longest = max((tail.rstrip("*") for tail in tails), key=len, default="")
        star = "*" if any(tail.endswith("*") for tail in tails) else ""
        return [
            ""
            if isinstance(words := row.cells[column].value, str) and len(words) > 2
            else longest[len(tail.rstrip("*")) :] + ("" if tail.endswith("*") else star)
            for row, tail in zip(self.rows, tails, strict=True)
        ]


def _tail(cell: Cell) -> str:
    """The shape of what follows the units digit, such as ".00*"."""
    star = "*" if cell.sign else ""
    if not isinstance(cell.value, Decimal):
        return star
    decimals = len(cell.shown.partition(".")[2]) - len(star)
    return ("." + "0" * decimals if decimals > 0 else "") + star


def columns(*headings: str | Text, group: str = "") -> tuple[Column, ...]:
    return tuple(Column(plain(h) if isinstance(h, str) else h, group) for h in headings)


def row(*values: Value | Cell, anchor: str = "", title: str = "") -> Row:
    return Row(tuple(v if isinstance(v, Cell) else Cell(v) for v in values), anchor, title)


def with_column(table: Table, heading: str | Text, values: Sequence[Value]) -> Table:
    """With one more, at the right."""
    rows = (replace(r, cells=(*r.cells, Cell(v))) for r, v in zip(table.rows, values, strict=True))
    return replace(table, columns=table.columns + columns(heading), rows=tuple(rows))


def without_empty_columns(table: Table) -> Table:
    """Drop the columns in which no row has anything."""
    kept = [
        index
        for index in range(len(table.columns))
        if index < table.key_columns
        or any(r.cells[index].value not in ("", None) for r in table.rows)
    ]
    return select_columns(table, kept)


def select_columns(table: Table, kept: list[int]) -> Table:
    return replace(
        table,
        columns=tuple(table.columns[index] for index in kept),
        rows=tuple(replace(r, cells=tuple(r.cells[index] for index in kept)) for r in table.rows),
    )
