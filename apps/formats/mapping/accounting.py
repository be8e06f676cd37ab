"""Every figure of a sheet has a role, or is asked about."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.formats.cells import fold
from apps.formats.mapping.model import (
    PASSIVE,
    UNUSED,
    Block,
    Line,
    Question,
    SheetMapping,
    Use,
    Vocabulary,
)
from apps.formats.mapping.view import BlockView, is_figure, views
from apps.formats.problems import ReadError, column_letters, quote, refusal
from apps.formats.tables import Table


def completed(
    tables: Sequence[Table], mapping: SheetMapping, vocabulary: Vocabulary
) -> SheetMapping:
    """The mapping with a line for each row and column that holds anything, and for no other.

    Those that it lacked have no role. Raises `ReadError` if it is not for such tables.
    """
    file = tables[0].file if tables else ""
    if mapping.kind != vocabulary.kind:
        raise refusal(file, f"the mapping is for {quote(mapping.kind)}, not {vocabulary.kind}")
    for block in mapping.blocks:
        if not 0 <= block.table < len(tables):
            cause = f"the mapping names table {block.table + 1}, and there are {len(tables)}"
            raise refusal(file, cause)
        _check_roles(tables[block.table], block, vocabulary)
    blocks: list[Block] = []
    for index, table in enumerate(tables):
        own = [block for block in mapping.blocks if block.table == index]
        blocks += _covering(table, own or [Block(table=index)])
    return replace(mapping, blocks=tuple(blocks))


def _check_roles(table: Table, block: Block, vocabulary: Vocabulary) -> None:
    for axis, lines in (("table", {0: block.use}), *block.axes):
        roles = vocabulary.roles(block, axis)
        for at, use in lines.items():
            if use.role and use.role not in roles:
                where = {"row": f"row {at + 1}", "column": f"column {column_letters(at + 1)}"}
                cause = (
                    f"the mapping gives {where.get(axis, 'the table')} the unknown role "
                    f"{quote(use.role)}; use one of {', '.join(roles)}"
                )
                raise ReadError(table.problem(cause))


def _covering(table: Table, blocks: list[Block]) -> Iterator[Block]:
    """A row that no block names joins the block above it."""
    blocks = sorted(blocks, key=lambda block: min(block.rows, default=0))
    starts = [min(block.rows, default=0) for block in blocks]
    for block, following in zip(blocks, starts[1:], strict=False):
        if max(block.rows, default=0) >= following:
            cause = f"two tables of the mapping both hold row {following + 1}"
            raise ReadError(table.problem(cause))
    shares: list[list[int]] = [[] for _ in blocks]
    for row, cells in enumerate(table.grid):
        if any(cells):
            shares[max(bisect_right(starts, row) - 1, 0)].append(row)
    for block, rows in zip(blocks, shares, strict=True):
        filled = {at for row in rows for at, text in enumerate(table.grid[row]) if text}
        if rows:
            yield replace(
                block,
                rows={row: block.rows.get(row) or Use() for row in rows},
                columns={at: block.columns.get(at) or Use() for at in sorted(filled)},
            )


def open_questions(tables: Sequence[Table], mapping: SheetMapping) -> list[Question]:
    """What a `completed` mapping leaves open, whatever its kind. One question for each line."""
    found: dict[Line, Question] = {}
    for view in views(tables, mapping):
        for line, cause in _causes(view):
            if line not in found:
                found[line] = view.question(line, cause)
    return list(found.values())


def _causes(view: BlockView) -> Iterator[tuple[Line, str]]:
    block = view.block
    if block.use.question and not block.use.confirmed:
        yield view.line, block.use.question
    if block.use.role == UNUSED:
        return
    if not block.use.role:
        if any(is_figure(view.own(i, f)) for i in block.items for f in block.fields):
            yield view.line, "this table has figures and no role; say what it is, or “not used”"
        return
    yield from _concealed(view)
    for axis, lines in block.axes:
        for at, use in lines.items():
            line = Line(view.number, axis, at)
            label = use.label and view.label(line)
            if label != use.label and fold(label) != fold(use.label):
                cause = f"the mapping expects {quote(use.label)} here, not {quote(label)}"
                yield line, f"{cause}; check the role of this {axis}"
            elif use.question and not use.confirmed:
                yield line, use.question
            elif not use.role and (figure := _first_figure(view, line)):
                cause = f"this {axis} has figures, such as {quote(figure)}, and no role"
                yield line, f"{cause}; say what it holds, or “not used”"


def _first_figure(view: BlockView, line: Line) -> str:
    """Among the line's cells that no other line's role has set aside."""
    block, at = view.block, line.at
    if line == view.item_line(at):
        texts = (view.own(at, field) for field, use in block.fields.items() if use.role != UNUSED)
    else:
        texts = (view.own(item, at) for item, use in block.items.items() if use.role not in PASSIVE)
    return next(filter(is_figure, texts), "")


def _concealed(view: BlockView) -> Iterator[tuple[Line, str]]:
    """Hidden and struck-out figures: only their author knows whether they count."""
    table, block = view.table, view.block
    hidden = (table.hidden_rows, table.hidden_columns)
    for (axis, lines), indices in zip(block.axes, hidden, strict=True):
        for at in sorted(indices.intersection(lines)):
            line = Line(view.number, axis, at)
            if not lines[at].confirmed and _first_figure(view, line):
                yield line, f"this {axis} is hidden in the file, and has figures; {_so(lines[at])}"
    for (row, column), text in sorted(table.struck.items()):
        if row not in block.rows or column not in block.columns:
            continue
        across, down = block.rows[row], block.columns[column]
        if across.confirmed or (down.role == UNUSED and down.confirmed):
            continue
        rest = table.cell(row, column).text
        if down.role == UNUSED and across.role != UNUSED:
            if is_figure(text):
                yield (
                    Line(view.number, "column", column),
                    f"{quote(text)} is struck out; {_so(down)}",
                )
        elif any(map(is_figure, (text, *table.grid[row]))):
            outcome = _so(across) if rest == text else f"confirm that {quote(rest)} is meant"
            yield Line(view.number, "row", row), f"{quote(text)} is struck out; {outcome}"


def _so(use: Use) -> str:
    if use.role == UNUSED:
        return "confirm that it is not used, or give it a role"
    return "confirm that it counts, or mark it “not used”"
