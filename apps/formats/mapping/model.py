"""What a mapping is made of.

A sheet is cut into blocks. Along one axis of a block lie its *items* (headings, components, totals,
results), along the other its *fields* (name, uncertainty, unit). Items are rows, unless the block
runs `across`. Indices count from 0, as in `Table.grid`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from apps.formats.problems import Problem

# Roles that every vocabulary has. The first two are for items.
HEADING, NOTE, UNUSED = "heading", "note", "unused"
PASSIVE = (HEADING, NOTE, UNUSED)

Axis = Literal["table", "row", "column"]
Option = Literal["name", "unit", "k", "band", "series"]
Tone = Literal["label", "figure", "factor", "total", "unused"]
OPTIONS: tuple[Option, ...] = ("name", "unit", "k", "band", "series")


@dataclass(frozen=True)
class Use:
    """What a row, a column or a whole block is for. Options are text, as a person types them."""

    role: str = ""  # empty: none yet
    name: str = ""
    unit: str = ""  # with any power of ten: `10^-8 m/s²`
    k: str = ""  # the coverage factor of its figures
    band: str = ""  # `10 - <20 Hz`
    series: str = ""
    label: str = ""  # the line's heading or name, by which a mapping is known to fit a sheet
    question: str = ""  # why the proposal is unsure of the role
    confirmed: bool = False  # a person has chosen this, with the sheet before them

    def labelled(self, label: str) -> "Use":
        """`replace`, which is too slow for every row of a sheet."""
        return Use(**{**vars(self), "label": label})


@dataclass(frozen=True, kw_only=True)
class Block:
    """Neighbouring rows of one table, under one set of headings."""

    table: int
    use: Use = Use()
    across: bool = False
    rows: Mapping[int, Use] = field(default_factory=dict)
    columns: Mapping[int, Use] = field(default_factory=dict)

    @property
    def items(self) -> Mapping[int, Use]:
        return self.columns if self.across else self.rows

    @property
    def fields(self) -> Mapping[int, Use]:
        return self.rows if self.across else self.columns

    @property
    def axes(self) -> tuple[tuple[Axis, Mapping[int, Use]], ...]:
        return ("row", self.rows), ("column", self.columns)


class Line(NamedTuple):
    """A row or a column of a block, or the block itself."""

    block: int
    axis: Axis
    at: int = 0


@dataclass(frozen=True)
class SheetMapping:
    kind: str  # a `Vocabulary.kind`
    blocks: tuple[Block, ...] = ()

    def use(self, line: Line) -> Use:
        block = self.blocks[line.block]
        if line.axis == "table":
            return block.use
        return (block.rows if line.axis == "row" else block.columns)[line.at]


@dataclass(frozen=True, kw_only=True)
class Question(Problem):
    """What a person must settle, by changing or confirming the role of `line`."""

    line: Line


@dataclass(frozen=True)
class Role:
    title: str
    tone: Tone  # roles of one tone share a colour
    options: tuple[Option, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    """The roles of one kind of sheet, by key, in the order that a menu lists them."""

    kind: str
    tables: Mapping[str, Role]
    items: Mapping[str, Role]
    fields: Mapping[str, Role]

    def roles(self, block: Block, axis: Axis) -> Mapping[str, Role]:
        if axis == "table":
            return self.tables
        return self.items if (axis == "column") == block.across else self.fields
