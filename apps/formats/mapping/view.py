"""A block's cells by item and field, whichever way the block runs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.mapping.model import HEADING, Block, Line, Question, SheetMapping, Use
from apps.formats.problems import Problem, shorten
from apps.formats.tables import Cell, Table

_FIGURE = re.compile(r"[\s(<>≤≥~≈±+\-−–√]*[.,]?\d")
_NUMERIC = (StoredNumber, Unreadable)
_LONGEST_LABEL = 80


def is_figure(text: str) -> bool:
    """Whether a cell starts with a number, readable or not."""
    if text[:1].isdecimal() or isinstance(text, _NUMERIC):
        return True
    return _FIGURE.match(text, 0, 40) is not None


@dataclass(frozen=True)
class BlockView:
    table: Table
    block: Block
    number: int = 0  # among the mapping's blocks

    def place(self, item: int, field: int) -> tuple[int, int]:
        """The indices of the row and the column."""
        return (field, item) if self.block.across else (item, field)

    def own(self, item: int, field: int) -> str:
        """The cell's text; empty where a merged cell covers it."""
        try:
            grid = self.table.grid
            return grid[field][item] if self.block.across else grid[item][field]
        except IndexError:
            return ""

    def text(self, item: int, field: int) -> str:
        """The cell's text, or that of the merged cell that covers it."""
        if text := self.own(item, field):
            return text
        place = self.place(item, field)
        if anchor := self.table.spans.get(place):
            return self.own(*self.place(*anchor))
        return self.table.merged.get(place, "")

    def cell(self, item: int, field: int) -> Cell:
        row, column = self.place(item, field)
        return Cell(self.text(item, field), row + self.table.first_row, column + 1, self.table)

    def items_with(self, *roles: str) -> list[int]:
        return sorted(at for at, use in self.block.items.items() if use.role in roles)

    def fields_with(self, *roles: str) -> list[int]:
        return sorted(at for at, use in self.block.fields.items() if use.role in roles)

    @cached_property
    def _headings(self) -> list[int]:
        return self.items_with(HEADING)

    @cached_property
    def _fields(self) -> list[int]:
        return sorted(self.block.fields)

    def heading(self, field: int) -> str:
        """The field's heading, from all the lines that it takes."""
        texts = dict.fromkeys(self.text(item, field) for item in self._headings)
        return " ".join(" ".join(texts).split())

    def name(self, item: int) -> str:
        """The item's first words."""
        for field in self._fields:
            if (text := self.own(item, field)) and not is_figure(text):
                return " ".join(text.split())
        return ""

    def with_use(self, use: Use) -> "BlockView":
        return replace(self, block=replace(self.block, use=use))

    def with_items(self, items: Mapping[int, Use]) -> "BlockView":
        block = self.block
        changed = replace(block, columns=items) if block.across else replace(block, rows=items)
        return replace(self, block=changed)

    def with_fields(self, fields: Mapping[int, Use]) -> "BlockView":
        block = self.block
        changed = replace(block, rows=fields) if block.across else replace(block, columns=fields)
        return replace(self, block=changed)

    def item_line(self, item: int) -> Line:
        return Line(self.number, "column" if self.block.across else "row", item)

    def field_line(self, field: int) -> Line:
        return Line(self.number, "row" if self.block.across else "column", field)

    @property
    def line(self) -> Line:
        return Line(self.number, "table")

    def label(self, line: Line) -> str:
        is_item = line.axis == ("column" if self.block.across else "row")
        return shorten(self.name(line.at) if is_item else self.heading(line.at), _LONGEST_LABEL)

    def problem(self, item: int, field: int, cause: str) -> Problem:
        return self.cell(item, field).problem(cause, self.heading(field))

    def question(self, line: Line, cause: str) -> Question:
        table, row, column, heading = self.table, None, None, ""
        if line.axis == "column":
            column, heading = line.at + 1, self.label(line)
        elif line.axis == "row":
            row = line.at + table.first_row
        elif (first := min(self.block.rows, default=0)) > 0:
            row = first + table.first_row
        return Question(
            file=table.file,
            sheet=table.sheet,
            row=row,
            column=column,
            heading=heading,
            cause=cause,
            line=line,
        )


def views(tables: Sequence[Table], mapping: SheetMapping) -> list[BlockView]:
    return [BlockView(tables[each.table], each, at) for at, each in enumerate(mapping.blocks)]


def with_labels(tables: Sequence[Table], mapping: SheetMapping) -> SheetMapping:
    """The mapping with each line's label as these tables have it."""

    def labelled(view: BlockView) -> Block:
        rows, columns = (
            {at: use.labelled(view.label(Line(view.number, axis, at))) for at, use in lines.items()}
            for axis, lines in view.block.axes
        )
        return replace(view.block, rows=rows, columns=columns)

    return replace(mapping, blocks=tuple(map(labelled, views(tables, mapping))))
