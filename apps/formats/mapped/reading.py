"""The steps that every reader of results takes through a mapping."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any, TypeVar

from apps.formats.columns import Layout, Match
from apps.formats.headings import HeadingParser
from apps.formats.limits import MAX_TABLES
from apps.formats.mapped.roles import REMARK, RESULT, RESULTS, SUMMARY
from apps.formats.mapped.sections import MappedRecord, MappedSection, line_name, problem_of
from apps.formats.mapping import (
    HEADING,
    NOTE,
    UNUSED,
    BlockView,
    Line,
    SheetMapping,
    Vocabulary,
    completed,
    is_figure,
    open_questions,
    views,
)
from apps.formats.problems import Problem, ReadError, quote, refusal
from apps.formats.reading import MOST_PROBLEMS, ColumnUse, Reading
from apps.formats.tables import Table
from apps.formats.units import squash

T = TypeVar("T")
R = TypeVar("R", bound=MappedRecord)

_ALIKE = 0.6
IN_ENGLISH = (
    "headings are recognised in English; under any others, give each column its role in a mapping"
)


def read_with(
    mapping: SheetMapping | None,
    propose: Callable[[], SheetMapping],
    apply: Callable[[SheetMapping], Reading[T]],
) -> Reading[T]:
    """Apply the mapping, or else the proposal. One that is not for these tables is an error."""
    try:
        return apply(mapping or propose())
    except ReadError as error:
        offered = read_with(None, propose, apply).mapping if mapping else None
        return Reading(errors=list(error.problems), mapping=offered)


def begin(
    tables: Sequence[Table], mapping: SheetMapping, vocabulary: Vocabulary, reading: Reading[Any]
) -> list[BlockView]:
    """The blocks that are read. The reading gets the mapping, and all that is said of the rest.

    Raises `ReadError` if the mapping is not for such tables.
    """
    mapping = completed(tables, mapping, vocabulary)
    if len(mapping.blocks) > 2 * MAX_TABLES:
        raise refusal(tables[0].file, f"has more than the limit of {2 * MAX_TABLES} tables")
    for question in open_questions(tables, mapping):
        reading.ask(question)
    found = views(tables, mapping)
    reading.mapping = replace(mapping, blocks=tuple(_labelled(view).block for view in found))
    for warning in (warning for table in tables for warning in table.warnings):
        reading.warn(warning)
    for view in found:
        if view.block.use.role == UNUSED:
            reading.skip(problem_of(view, view.line, "this table is not used"))
        elif view.block.use.role:
            _report_passed_over(view, reading)
    if not any(view.block.use.role == RESULTS for view in found):
        cause = f"found no table of results: {IN_ENGLISH}"
        reading.error(Problem(file=tables[0].file if tables else "", cause=cause))
    return [view for view in found if view.block.use.role not in ("", UNUSED)]


def _labelled(view: BlockView) -> BlockView:
    """A label that does not fit the sheet stays, and so does its question."""
    rows, columns = (
        {
            at: use if use.label else use.labelled(view.label(Line(view.number, axis, at)))
            for at, use in lines.items()
        }
        for axis, lines in view.block.axes
    )
    return replace(view, block=replace(view.block, rows=rows, columns=columns))


def _report_passed_over(view: BlockView, reading: Reading[Any]) -> None:
    first = min(view.items_with(HEADING), default=0)
    for item in view.items_with(SUMMARY, NOTE, UNUSED)[: MOST_PROBLEMS + 1]:
        line, use = view.item_line(item), view.block.items[item]
        if use.role == SUMMARY:
            cause = f"the {line.axis} {quote(view.name(item))} is taken for a summary"
            reading.warn(problem_of(view, line, f"{cause}, and is left out"))
        elif item > first:
            text = " ".join(filter(None, (view.own(item, field) for field in view.block.fields)))
            what = "taken for a note" if use.role == NOTE else "not used"
            reading.skip(problem_of(view, line, f"{what}: {quote(text)}"))


def section_of(
    view: BlockView,
    layout: Layout,
    parser: HeadingParser,
    fields: Collection[int] | None = None,
    stand_ins: Mapping[str, Sequence[str]] | None = None,
) -> MappedSection:
    """These fields of the block, or all. `stand_ins` has the roles that may serve for a column."""
    given = view.block.fields
    uses = {at: given[at] for at in sorted(given if fields is None else fields)}
    headings = [view.heading(at) if at in uses else "" for at in range(max(given) + 1)]
    columns = {column.key: column for column in layout.columns}
    positions = {use.role: at for at, use in reversed(uses.items()) if use.role}
    matches: list[Match | None] = [None] * len(headings)
    for key, at in positions.items():
        if key in columns:
            matches[at] = Match(columns[key], headings[at], headings[at], None, 0)
    for key, roles in (stand_ins or {}).items():
        if found := [positions[role] for role in (key, *roles) if role in positions]:
            positions[key] = found[0]
    heading_index = max(view.items_with(HEADING), default=min(view.block.items))
    return MappedSection(
        *(view.table, layout, heading_index, headings, matches, view.items_with(RESULT), positions),
        view=view,
        parser=parser,
        uses=uses,
    )


def has_its_columns(
    section: MappedSection, reading: Reading[Any], repeating: Collection[str] = ()
) -> bool:
    """Whether each role that is needed is there, and once. If not, that is an error."""
    problems, view = [], section.view
    axis = view.field_line(0).axis
    if missing := [quote(column.heading) for column in section.layout.missing(section.keys)]:
        cause = f"the {axis} {missing[0]} is missing"
        if missing[1:]:
            cause = f"the {axis}s {', '.join(missing[:-1])} and {missing[-1]} are missing"
        unknown = any(not use.role for use in view.block.fields.values())
        problems.append(section.problem(f"{cause}: {IN_ENGLISH}" if unknown else cause))
    for at, use in section.uses.items():
        if use.role not in ("", UNUSED, REMARK, *repeating) and section.positions[use.role] != at:
            first = section.positions[use.role]
            match, other = section.matches[first], line_name(view, view.field_line(first))
            held = quote(match.column.heading if match else use.role)
            cause = f"this and {other} both hold {held}; give one of them another role"
            problems.append(section.problem(cause, at))
    for problem in problems:
        reading.error(problem)
    return not problems


def note_columns(
    view: BlockView, reading: Reading[Any], notes: Mapping[int, tuple[str, str]] | None = None
) -> None:
    """Say how each field was understood. `notes` has what to say instead, and any conversion."""
    for at, use in view.block.fields.items():
        role = "" if use.role in (UNUSED, REMARK) else use.role
        field, conversion = (notes or {}).get(at, (role, ""))
        if heading := view.heading(at):
            reading.columns.append(
                ColumnUse(
                    sheet=view.table.sheet,
                    column=at + 1,
                    heading=heading,
                    field=field,
                    conversion=conversion,
                )
            )


def warn_of_fields_without_role(section: MappedSection, reading: Reading[Any]) -> None:
    """An unknown heading that is like that of an absent column may be a misspelling."""
    absent = [c for c in section.layout.columns if c.usual and not {c.key, c.unless} & section.keys]
    for at in section.with_role(""):
        name = squash(section.parsed[at].name)
        for column in absent:
            if name and SequenceMatcher(None, name, squash(column.key)).ratio() > _ALIKE:
                axis = section.view.field_line(at).axis
                cause = f"this {axis} is not used; the table has no {quote(column.heading)}"
                reading.warn(section.problem(cause, at))


def mapped_records(section: MappedSection, reading: Reading[Any], kind: type[R]) -> Iterator[R]:
    view = section.view
    last = max((at for at in view.block.fields if view.heading(at)), default=-2)
    stray = last + 1 in section.with_role("")
    for index in section.indices:
        if len(reading.errors) > MOST_PROBLEMS:
            return
        record = kind(section, index, reading)
        if stray and is_figure(record.raw(last + 1)):
            cause = (
                "this value has no heading or role; a decimal comma may have split a cell in "
                "two; if so, put that number in quotes"
            )
            record.error(last + 1, cause)
        yield record
