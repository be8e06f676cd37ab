"""Finding a reader's tables among titles, notes and other tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from apps.formats.cells import DateOrder, decimal_mark_of
from apps.formats.columns import Layout, Match
from apps.formats.limits import MAX_TABLES
from apps.formats.problems import Problem, column_letters, quote
from apps.formats.reading import ColumnUse, Reading
from apps.formats.tables import Table
from apps.formats.units import GRADIENT, GRAVITY, LENGTH, squash

_VALUE = re.compile(r"[-+−–±]? ?[.,]?\d")
_UNIT_ROW_WORD = re.compile("(fromto|hhmm(ss)?|utc?|[dmy]{6,8}|k?hz|%|°|deg)*")
_ROWS_BEFORE_HEADINGS = 200


@dataclass
class Section:
    """A row of headings, and the rows under it."""

    table: Table
    layout: Layout
    heading_index: int
    headings: list[str]
    matches: list[Match | None]
    indices: list[int] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)
    decimal_mark: str = ""
    date_order: DateOrder | None = None

    @property
    def keys(self) -> set[str]:
        return {match.column.key for match in self.matches if match}

    def match(self, key: str) -> Match | None:
        return self.matches[self.positions[key]] if key in self.positions else None

    def text(self, index: int, position: int) -> str:
        cells = self.table.grid[index]
        text = cells[position] if position < len(cells) else ""
        return text or self.table.merged.get((index, position), "")

    def texts(self, key: str) -> list[str]:
        position = self.positions.get(key)
        return [] if position is None else [self.text(index, position) for index in self.indices]

    def row(self, index: int) -> int:
        return index + self.table.first_row

    def line_name(self, index: int) -> str:
        return f"row {self.row(index)}"

    def problem_at(self, index: int, position: int | None, cause: str) -> Problem:
        """A problem with one cell of a row, or with all of it."""
        if position is None:
            return self.table.problem(cause, self.row(index))
        heading = self.headings[position] if position < len(self.headings) else ""
        return self.table.problem(cause, self.row(index), position + 1, heading)

    def problem(self, cause: str, position: int | None = None) -> Problem:
        """A problem with the headings, or with one of them."""
        row = self.heading_index + self.table.first_row
        if position is None:
            return self.table.problem(cause, row)
        return self.table.problem(cause, row, position + 1, self.headings[position])


def looks_like_value(text: str) -> bool:
    return bool(_VALUE.match(text))


def find_sections(
    tables: Sequence[Table], reading: Reading[Any], *layouts: Layout
) -> list[Section]:
    """The sections that can be read. The first layout is the one that must be there."""
    found = [section for table in tables for section in _split(table, layouts)]
    if len(found) > MAX_TABLES:
        cause = f"has more than the limit of {MAX_TABLES} rows of headings"
        reading.error(Problem(file=tables[0].file, cause=cause))
        return []
    if any(not section.layout.missing(section.keys) for section in found):
        found = [s for s in found if not s.layout.missing(s.keys) or _holds_values(s)]
    if not any(section.layout is layouts[0] for section in found):
        wanted = ", ".join(quote(c.heading) for c in layouts[0].columns if c.required)
        cause = f"found no row of headings for {layouts[0].name}, which needs the columns {wanted}"
        reading.error(Problem(file=tables[0].file if tables else "", cause=cause))
    for table in tables:
        for warning in table.warnings:
            reading.warn(warning)
        if found and not any(section.table is table for section in found):
            _pass_over(table, len(found[0].headings), reading)
    return [section for section in found if _settle_columns(section, reading)]


def _pass_over(table: Table, width: int, reading: Reading[Any]) -> None:
    problem = table.problem("not read: it has none of the expected headings")
    alike = any(len(row) == width and sum(map(looks_like_value, row)) > 1 for row in table.grid)
    (reading.warn if alike else reading.skip)(problem)


def _holds_values(section: Section) -> bool:
    return any(any(map(looks_like_value, section.table.grid[i])) for i in section.indices)


def _split(table: Table, layouts: Sequence[Layout]) -> list[Section]:
    sections: list[Section] = []
    filled = [index for index, row in enumerate(table.grid) if any(row)]
    units_index = None
    for count, index in enumerate(filled):
        if len(sections) > MAX_TABLES or (not sections and count > _ROWS_BEFORE_HEADINGS):
            break
        row = table.grid[index]
        if index == units_index:
            continue
        values = sum(map(looks_like_value, row))
        if not values or (not sections and values < len(row) / 4):
            below = table.grid[index + 1] if index + 1 < len(table.grid) else []
            if section := _section(table, index, below, layouts):
                sections.append(section)
                units_index = index + 1 if _is_unit_row(below) else None
                continue
        if sections:
            sections[-1].indices.append(index)
    return sections


def _is_unit_row(row: Sequence[str]) -> bool:
    return any(map(squash, row)) and all(
        _UNIT_ROW_WORD.fullmatch(squash(text))
        or any(quantity.unit(text) for quantity in (LENGTH, GRAVITY, GRADIENT))
        for text in row
    )


def _with_unit(heading: str, unit: str) -> str:
    ends = (heading[boundary.start() :] for boundary in re.finditer(r"[\W_]", heading[:200]))
    if not squash(unit) or squash(unit) in map(squash, ends):
        return heading
    return f"{heading} / {unit.lstrip('/ ')}"


def _section(
    table: Table, index: int, below: Sequence[str], layouts: Sequence[Layout]
) -> Section | None:
    headings = list(table.grid[index])
    if sum(map(bool, headings)) < 2:
        return None
    if _is_unit_row(below):
        pairs = zip_longest(headings, below, fillvalue="")
        headings = [_with_unit(name, unit) for name, unit in pairs]
    sections = [
        Section(table, layout, index, headings, [layout.match(heading) for heading in headings])
        for layout in layouts
    ]
    complete = (section for section in sections if not section.layout.missing(section.keys))
    return next(complete, sections[0] if _is_meant(sections[0]) else None)


def _is_meant(section: Section) -> bool:
    """Whether headings that lack a column are still meant as this table, and not as another."""
    layout, keys = section.layout, section.keys
    figures = any(c.key in keys and (c.numeric or c.quantity) for c in layout.columns)
    return (
        len(keys) >= 2
        and len(layout.missing(keys)) <= len(layout.missing(set())) / 2
        and (figures or not layout.has_numbers)
    )


def _settle_columns(section: Section, reading: Reading[Any]) -> bool:
    """Give each column its one heading, and say how each heading was understood."""
    problems = [
        section.problem(f"the column {quote(column.heading)} is missing")
        for column in section.layout.missing(section.keys)
    ]
    ranked = sorted((m.doubt, position, m) for position, m in enumerate(section.matches) if m)
    for _, position, match in ranked:
        column, chosen = match.column, section.match(match.column.key)
        if chosen is None:
            section.positions[column.key] = position
            if column.quantity and match.doubt == 2:
                cause = f"{quote(match.aside)} is not one of the units {column.quantity.symbols}"
                problems.append(section.problem(cause, position))
            elif column.assumed_unit and not match.unit:
                cause = f"the heading names no unit, so {column.assumed_unit} is assumed"
                reading.warn(section.problem(cause, position))
        elif not column.repeats:
            section.matches[position] = None
            if chosen.doubt == match.doubt:
                other = column_letters(section.positions[column.key] + 1)
                cause = f"this and column {other} both hold {quote(column.heading)}; keep one"
                problems.append(section.problem(cause, position))
    for problem in problems:
        reading.error(problem)
    reading.columns += [_use(section, i) for i, heading in enumerate(section.headings) if heading]
    section.decimal_mark = decimal_mark_of(
        text
        for column in section.layout.columns
        if column.numeric or column.quantity
        for text in section.texts(column.key)
    )
    return not problems


def _use(section: Section, position: int) -> ColumnUse:
    match, conversion = section.matches[position], ""
    if match and match.column.quantity:
        unit = match.unit or match.column.quantity.unit(match.column.assumed_unit)
        if unit and unit.power:
            conversion = f"{unit.symbol} → {match.column.quantity.units[0].symbol}"
    return ColumnUse(
        sheet=section.table.sheet,
        column=position + 1,
        heading=" ".join(section.headings[position].split()),
        field=match.column.key if match else "",
        conversion=conversion,
    )


def warn_of_unused_columns(
    section: Section, reading: Reading[Any], used: Sequence[int] = ()
) -> None:
    """An unknown heading beside an absent column may be that column, misspelt."""
    absent = [c for c in section.layout.columns if c.usual and not {c.key, c.unless} & section.keys]
    for position, heading in enumerate(section.headings):
        if absent and heading and not section.matches[position] and position not in used:
            names = ", ".join(quote(column.heading) for column in absent)
            cause = f"this column is not used; the table has no {names}"
            reading.warn(section.problem(cause, position))
