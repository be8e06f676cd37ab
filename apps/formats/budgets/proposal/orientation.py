"""The likeliest reading of one table, with its components running down or across."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from apps.formats.budgets import lexicon
from apps.formats.budgets.bands import series_in
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.arrangements import Search
from apps.formats.budgets.proposal.cutting import Part, is_range
from apps.formats.budgets.proposal.headings import Column, describe
from apps.formats.budgets.proposal.labels import UNIT_AT_END, concealed, first_uses, label_of_item
from apps.formats.budgets.proposal.names import settle_words
from apps.formats.budgets.proposal.slots import Arrangement
from apps.formats.budgets.proposal.titles import unit_in_title
from apps.formats.budgets.scopes import FIGURE_ROLES
from apps.formats.budgets.wording import coverage_in, words
from apps.formats.mapping import HEADING, UNUSED, Block, BlockView, Use
from apps.formats.tables import Table

_OF_FACTORS = {"sensitivity", "divisor", "distribution"}
_OF_FIELDS = {"standard", "standard-input", "contribution", *_OF_FACTORS}
_OF_ANY_TABLE = ("", "value", "name", "dof", "correction", "correlation", "share", "factor")


@dataclass
class Proposed:
    view: BlockView
    found: Arrangement
    is_headed: bool  # some heading speaks of uncertainties, or names a band

    @property
    def has_figures(self) -> bool:
        return bool(self.view.fields_with(*FIGURE_ROLES))


def read_table(table: Table, part: Part, use: Use, tries: int) -> Proposed:
    """`tries` bounds the arrangements of its fields that are tried."""
    grid, mark = table.grid, table.decimal_mark
    rows = [*part.headings, *part.body]
    width = sorted({at for row in rows for at, text in enumerate(grid[row]) if text})
    lone = (grid[row] for row in (*part.above, *part.body) if sum(map(bool, grid[row])) == 1)
    notes = [table.title, *table.paragraphs, *map("".join, lone)]
    of_all = (unit_in_title(text) for text in notes if lexicon.speaks_of_all(text))
    use = replace(use, unit=use.unit or next(filter(None, of_all), ""))
    k = next((coverage_in(text) or "2" for text in notes if lexicon.says_all_expanded(text)), "")
    down = _best(_view(table, use, part.headings, part.body, width, across=False), k, tries)
    if not part.headings or len(width) < 3:
        return down
    is_vouched, is_named = down.found.items.is_vouched, bool(down.view.fields_with("name"))
    labels = [table.cell(row, width[0]).text for row in part.body]
    headings = [text for row in part.headings for text in grid[row]]
    # The first column holds what headings usually do.
    has_fields = len(_OF_FIELDS.intersection(map(lexicon.meaning_of, labels))) > 2
    has_factors = down.is_headed and _OF_FACTORS.intersection(map(lexicon.meaning_of, headings))
    may_sum = any(map(lexicon.label_of, headings[1:])) or _may_sum_across(table, part)
    if is_named and (is_vouched or (not has_fields and (has_factors or not may_sum))):
        return down
    across = _best(_view(table, use, width[:1], width[1:], rows, across=True), k, tries)
    if len(across.view.items_with("component")) < 2:
        return down
    if across.found.items.is_vouched and across.found.score > down.found.score:
        return across
    are_bands = width[0] in down.view.fields_with("band") and all(
        is_range(text, mark) or figure_in(text, mark) for text in labels
    )
    is_listed = is_named and len(set(labels)) < len(labels)  # a row for each band of each component
    return across if (has_fields or (are_bands and not is_listed)) and not is_vouched else down


def _may_sum_across(table: Table, part: Part) -> bool:
    """Whether a figure in a row is near the root sum of squares of the smaller ones."""
    rows = (table.grid[row] for row in part.body[:5])
    found = ([figure_in(text, table.decimal_mark) for text in cells[1:]] for cells in rows)
    sizes = max((sorted(abs(float(f.number)) for f in row if f) for row in found), key=len)
    return any(
        math.isclose(sizes[at], k * math.hypot(*sizes[:at]), rel_tol=0.15)
        for at in range(max(len(sizes) - 4, 2), len(sizes))
        for k in (1, 2)
    )


def _view(
    table: Table,
    use: Use,
    headings: Sequence[int],
    items: Sequence[int],
    fields: Sequence[int],
    *,
    across: bool,
) -> BlockView:
    lines = dict.fromkeys(headings, Use(HEADING)) | dict.fromkeys(items, Use())
    others = dict.fromkeys(fields, Use())
    rows, columns = (others, lines) if across else (lines, others)
    return BlockView(table, Block(table=0, use=use, across=across, rows=rows, columns=columns))


def _best(view: BlockView, k: str, tries: int) -> Proposed:
    """`k` is what a title or a note says that all the figures are expanded by."""
    hidden_items, hidden_fields = concealed(view)
    items = [at for at in view.items_with("") if at not in hidden_items]
    labels = {at: label_of_item(view, at) for at in items}
    columns = describe(view, [at for at in items if not labels[at]] or items, hidden_fields)
    settle_words(columns, view.table.decimal_mark)
    figures = [column for column in columns if not column.role]
    for column in figures:
        is_open = column.meaning in ("uncertainty", "contribution", "value") or (
            column.band and not column.meaning
        )
        is_open = is_open and (column.meaning != "value" or len(figures) == 1)
        if is_open and "standard" not in words(column.heading):
            column.k = column.k or k
    hidden = dict.fromkeys(hidden_items, Use(UNUSED))
    view = view.with_items({**view.block.items, **hidden, **first_uses(view, columns, labels)})
    is_headed = any(column.band or column.meaning not in _OF_ANY_TABLE for column in figures)
    if not labels:
        return Proposed(view, Arrangement({}, ""), is_headed)
    for last in figures[-1:]:
        is_size = last.meaning in ("contribution", "standard")
        if (
            is_size
            and lexicon.says_relative(last.heading)
            and not (last.unit or view.block.use.unit)
        ):
            view = view.with_use(replace(view.block.use, unit="1"))
    proposed = Proposed(*Search(view, columns, labels).best(tries), is_headed)
    return _side_by_side(view, columns, labels, proposed) or proposed


def _side_by_side(
    view: BlockView, columns: Sequence[Column], labels: dict[int, str], single: Proposed
) -> Proposed | None:
    """Columns left over that are like the one of contributions, each as a budget of its own."""
    fields = single.view.block.fields
    main = [c for c in columns if fields[c.at].role in ("contribution", "standard", "input")][-1:]
    if not main or any(main[0].scope):
        return None
    totals = [at for at, label in labels.items() if label == "u"] or single.view.items_with(
        "total-u"
    )
    is_left_over = any(not use.role for use in fields.values())

    def is_free(column: Column) -> bool:
        has_total = any(view.own(item, column.at) for item in totals)
        is_guessed = not column.role and not column.meaning and is_left_over and has_total
        return is_guessed or fields[column.at].role in ("", "estimate")

    alike = [
        column
        for column in columns
        if column in main
        or (
            is_free(column)
            and column.meaning == main[0].meaning
            and len(column.cells) >= 0.7 * len(main[0].cells)
        )
    ]
    names = [series_in(c.heading) or UNIT_AT_END.sub("", c.heading)[:80] for c in alike]
    if len(alike) < 2 or len(set(names) - {""}) < len(alike):
        return None
    renamed = {
        c.at: replace(
            c, series=name, meaning=c.meaning if c.meaning not in ("", "value") else "contribution"
        )
        for c, name in zip(alike, names, strict=True)
    }
    found = Search(view, [renamed.get(column.at, column) for column in columns], labels).best(2)
    several = Proposed(*found, single.is_headed)
    if several.found.items.is_vouched:
        return several
    if main[0].meaning in ("", "value") or single.found.items.is_vouched:
        return None
    question = "several columns hold contributions; each is taken as a budget; check their roles"
    several.view = several.view.with_use(replace(several.view.block.use, question=question))
    return several
