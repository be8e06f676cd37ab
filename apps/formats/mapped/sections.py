"""A section and its records, with the roles that a mapping gives them."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from apps.formats import cells
from apps.formats.headings import Heading, HeadingParser
from apps.formats.mapping import HEADING, BlockView, Line, Use
from apps.formats.problems import Problem, column_letters
from apps.formats.reading import Reading
from apps.formats.records import Record
from apps.formats.sections import Section

T = TypeVar("T")

_FIGURE = re.compile(r"[-+−–±(]* ?[\d.,' ]*\d")


@dataclass(kw_only=True)
class MappedSection(Section):
    """The fields of a block that make one result of each item. A position is a field."""

    view: BlockView
    parser: HeadingParser
    uses: dict[int, Use]

    @property
    def keys(self) -> set[str]:
        return set(self.positions)

    @property
    def is_typed(self) -> bool:
        return self.table.first_row == 0

    def with_role(self, *roles: str) -> list[int]:
        return [position for position, use in self.uses.items() if use.role in roles]

    @cached_property
    def settled(self) -> dict[Hashable, Any]:
        """What a row has settled for later ones that say the same, such as a unit's power."""
        return {}

    @cached_property
    def parsed(self) -> dict[int, Heading]:
        """Each field's heading."""
        lines = heading_lines(self.view, self.uses)
        return {position: self.parser.parse(lines[position]) for position in self.uses}

    def unit(self, position: int) -> str:
        """The mapping's, or else the one that the heading states."""
        return self.uses[position].unit or self.parsed[position].stated_unit

    def text(self, index: int, position: int) -> str:
        """A merged cell serves the results that it covers, and the fields that share its role."""
        view = self.view
        if text := view.own(index, position):
            return text
        if anchor := self.table.spans.get(view.place(index, position)):
            item, first = view.place(*anchor)
            alike = view.block.fields.get(first, Use()).role == self.uses[position].role
            if not alike or view.block.items.get(item, Use()).role == HEADING:
                return ""
        return view.text(index, position)

    def row(self, index: int) -> int:
        if not self.view.block.across:
            return index + self.table.first_row
        figures = self.positions.get("value", self.positions.get("g", 0))
        return self.view.place(index, figures)[0] + self.table.first_row

    def line_name(self, index: int) -> str:
        return line_name(self.view, self.view.item_line(index))

    def problem_at(self, index: int, position: int | None, cause: str) -> Problem:
        if position is None:
            return problem_of(self.view, self.view.item_line(index), cause)
        return self.view.problem(index, position, cause)

    def problem(self, cause: str, position: int | None = None) -> Problem:
        if self.view.block.across:
            line = self.view.line if position is None else self.view.field_line(position)
            return problem_of(self.view, line, cause)
        return super().problem(cause, position)

    def ask(self, reading: Reading[Any], position: int, cause: str) -> None:
        """Ask about a field, unless a person has confirmed it."""
        if not self.uses[position].confirmed:
            self.ask_about(reading, self.view.field_line(position), cause)

    def ask_about(self, reading: Reading[Any], line: Line, cause: str) -> None:
        """One question for each line."""
        if self.is_typed:  # a form has no roles to confirm
            reading.error(problem_of(self.view, line, cause))
        elif all(getattr(q, "line", 0) != line for q in reading.questions):
            reading.ask(self.view.question(line, cause))

    def settle_decimal_mark(self, *roles: str) -> None:
        texts = (
            self.text(i, position) for position in self.with_role(*roles) for i in self.indices
        )
        self.decimal_mark = cells.decimal_mark_of(map(_without_unit, texts))


class MappedRecord(Record):
    section: MappedSection
    use = Use()  # of its row

    def __init__(self, section: MappedSection, index: int, reading: Reading[Any]) -> None:
        super().__init__(section, index, reading)
        self.use = section.view.block.items[index]
        # By position and by role: a reader asks for each cell several times.
        own = section.view.own
        texts = {at: own(index, at) or section.text(index, at) for at in section.uses}
        self._texts: dict[str | int, str] = {
            key: texts[at] for key, at in section.positions.items()
        }
        self._texts.update(texts.items())

    def raw(self, key: str | int) -> str:
        if (text := self._texts.get(key)) is None:
            return self.section.text(self.index, key) if isinstance(key, int) else ""
        return text

    def read_given(
        self, key: str | int, text: str, reader: Callable[[str], T], placeholder: T
    ) -> T:
        """Read what the mapping gives in place of a cell."""
        return self.read(key, lambda _: reader(text), placeholder)

    def ask(self, cause: str) -> None:
        """Ask about this result, unless a person has confirmed it."""
        if not self.use.confirmed:
            self.section.ask_about(self.reading, self.section.view.item_line(self.index), cause)

    def stated_unit(self, key: str) -> str:
        position = self.section.positions.get(key)
        in_column = self.raw(f"{key}-unit")
        if position is None or not cells.is_missing(in_column):
            return in_column
        return self.section.unit(position)


def _without_unit(text: str) -> str:
    if text[-1:].isdigit() or isinstance(text, cells.StoredNumber):
        return text
    return found[0].lstrip("(") if (found := _FIGURE.match(text[:60])) else text


def heading_lines(view: BlockView, fields: Iterable[int]) -> dict[int, list[str]]:
    items = view.items_with(HEADING)
    return {
        field: list(filter(None, dict.fromkeys(view.text(item, field) for item in items)))
        for field in fields
    }


def problem_of(view: BlockView, line: Line, cause: str) -> Problem:
    """An error or a warning about a whole row, column or block."""
    asked = view.question(line, cause)
    return view.table.problem(cause, asked.row, asked.column, asked.heading)


def line_name(view: BlockView, line: Line) -> str:
    if line.axis == "row":
        return f"row {line.at + view.table.first_row}"
    return f"column {column_letters(line.at + 1)}"
