"""Tables whose results run across the page, a column for each."""

from collections.abc import Collection, Sequence
from itertools import groupby, takewhile

from apps.formats.mapped.roles import RESULT
from apps.formats.mapping import HEADING, NOTE, UNUSED, Block, Use
from apps.formats.proposals.language import Language
from apps.formats.tables import Table

_MOST_FIELDS = 60
_MOST_HEADING_LINES = 4


def across(
    table: Table, number: int, language: Language, data: Collection[int], has_headings: bool
) -> list[Block] | None:
    """Its blocks, if the words down its side are headings. `data` are the rows with figures."""
    strips = [(rows, _fields(table, rows, language)) for rows in _strips(table, data)]
    if any(len(fields) > _MOST_FIELDS for _, fields in strips):
        return None
    blocks = [_block(table, number, language, rows, fields) for rows, fields in strips]
    for block, (_, fields) in zip(blocks, strips, strict=True):
        labels = [at for at, use in block.columns.items() if use.role == HEADING]
        lines = [[text for c in labels if (text := table.cell(at, c).text)] for at in fields]
        if language.is_complete(language.roles(text for line in lines for text in line)):
            return blocks
        # In any language, names with their units are headings; and so is the short side.
        with_units = sum(
            language.parser.is_unit(language.parser.parse(line).unit) for line in lines
        )
        wide = not has_headings and len(fields) < len(block.columns) and all(lines)
        if len(fields) > 2 and (wide or with_units > 1):
            return blocks
    return None


def _strips(table: Table, data: Collection[int]) -> list[list[int]]:
    """Runs of rows between empty ones. A title goes with the figures below it."""
    filled = [at for at, row in enumerate(table.grid) if any(row)]
    strips: list[list[int]] = [[]]
    for _, run in groupby(enumerate(filled), lambda each: each[1] - each[0]):
        if sum(at in data for at in strips[-1]) > 1:
            strips.append([])
        strips[-1] += [at for _, at in run]
    return strips


def _fields(table: Table, rows: Sequence[int], language: Language) -> list[int]:
    """The rows that are no titles, nor labels with their answers above a wider table."""
    counts = {at: sum(map(bool, table.grid[at])) for at in rows[: 3 * _MOST_FIELDS]}
    widest = max(counts.values())
    return [
        at
        for at, count in counts.items()
        if count > 1 and not (count < widest - 1 and language.is_caption(table.grid[at]))
    ] + list(rows[3 * _MOST_FIELDS :])


def _block(
    table: Table, number: int, language: Language, rows: Sequence[int], fields: Sequence[int]
) -> Block:
    columns = sorted({c for at in rows for c, text in enumerate(table.grid[at]) if text})
    lines = {c: [table.cell(at, c).text for at in fields] for c in columns}
    wordy = [c for c in columns if not language.has_figures(lines[c])]
    labels = list(takewhile(wordy.__contains__, columns))[:_MOST_HEADING_LINES]
    labels += [c for c in wordy if any(map(language.parser.is_bare_unit, filter(None, lines[c])))]
    items = {c: Use(HEADING if c in labels else NOTE if c in wordy else RESULT) for c in columns}
    notes = {at for at in rows if at not in fields and language.is_caption(table.grid[at])}
    uses = {at: Use(UNUSED if at in notes else "") for at in rows}
    return Block(table=number, across=True, rows=uses, columns=items)
