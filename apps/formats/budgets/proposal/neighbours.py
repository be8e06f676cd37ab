"""Tables that belong to the budget before them: continuations, results and correlations."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise, product

from apps.formats.budgets import lexicon
from apps.formats.budgets.blocks import is_site_title
from apps.formats.budgets.checksum import has_totals
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.cutting import Part
from apps.formats.budgets.proposal.orientation import Proposed, read_table
from apps.formats.budgets.runs import BUDGET_ROLES, read_run
from apps.formats.budgets.totals import KEYS
from apps.formats.cells import fold
from apps.formats.mapping import (
    HEADING,
    NOTE,
    Block,
    BlockView,
    Use,
)
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.budget import Budget, recompute
from apps.metrology.budget.chain import names_instrument_result


@dataclass
class Found:
    view: BlockView
    adds_up: bool = False
    us: tuple[float, ...] = ()

    @property
    def is_budget(self) -> bool:
        return self.view.block.use.role in BUDGET_ROLES


def after_page_break(table: Table, part: Part, before: Found | None, tries: int) -> Found | None:
    """A Word table that goes on with the one before it, under the same headings or none."""
    if not before or not before.is_budget or before.adds_up or before.view.block.across:
        return None
    was = before.view
    headings = [was.table.grid[row] for row in was.items_with(HEADING)]
    is_same = [table.grid[row] for row in part.headings] in ([], headings)
    is_next = table.file == was.table.file and table.title in ("", was.table.title)
    if not (is_same and is_next and not part.above) or was.items_with("total-u", "total-U"):
        return None
    is_as_wide = max(map(len, table.grid)) == max(map(len, was.table.grid))
    if not is_as_wide or names_instrument_result(table.cell(part.body[0], 0).text):
        return None
    offset = len(was.table.grid)
    whole = replace(was.table, grid=[*was.table.grid, *table.grid])
    body = [row for row in was.block.rows if row > max(was.items_with(HEADING), default=-1)]
    joined = Part([], was.items_with(HEADING), [*body, *(offset + row for row in part.body)])
    proposed = read_table(whole, joined, was.block.use, tries)
    block = proposed.view.block
    if block.across:
        return None
    upper = {**was.block.rows, **{row: use for row, use in block.rows.items() if row < offset}}
    lower = {row - offset: use for row, use in block.rows.items() if row >= offset}
    before.view = replace(was, block=replace(block, table=was.block.table, rows=upper))
    before.adds_up = proposed.found.items.adds_up
    columns = {at: replace(use, question="") for at, use in block.columns.items()}
    rows = dict.fromkeys(part.headings, Use(HEADING)) | lower
    return Found(BlockView(table, Block(table=0, use=Use("continued"), rows=rows, columns=columns)))


def result_line(proposed: Proposed, notes: list[int], budget: Found) -> BlockView | None:
    """A table of one line that restates the result of the budget above, with its U."""
    view, us = proposed.view, proposed.found.items.us
    lines = view.items_with("component")
    if len(lines) != 1 or len(us) != 1 or len(budget.us) != 1 or view.block.across:
        return None
    if not math.isclose(us[0], budget.us[0], rel_tol=0.05) or not view.fields_with("input"):
        return None
    rows = {**dict.fromkeys(notes, Use(NOTE)), **view.block.rows, lines[0]: Use("total-U")}
    columns = {at: replace(use, question="") for at, use in view.block.columns.items()}
    return view.with_items(rows).with_fields(columns).with_use(Use("continued"))


def correlations_of(table: Table, part: Part, budget: BlockView) -> BlockView | None:
    """A matrix or a list of coefficients between the rows of the budget before it."""
    known = {
        fold(budget.own(at, field))
        for at in budget.items_with("component")
        for field in budget.fields_with("name", "remark")
    }
    cells = {
        row: {at: text for at, text in enumerate(table.grid[row]) if text} for row in part.body
    }
    named = sorted(
        {at for line in cells.values() for at, text in line.items() if fold(text) in known}
    )
    figures = {
        (row, at): figure.number
        for row, line in cells.items()
        for at, text in line.items()
        if at not in named and (figure := figure_in(text, table.decimal_mark))
    }
    texts = [
        table.title,
        *(text for row in (*part.above, *part.headings) for text in table.grid[row]),
    ]
    is_titled = any(
        lexicon.meaning_of(text) in ("correlation", "correlated-with") for text in texts
    )
    is_matrix = sum(fold(text) in known for text in texts if text) > 1
    if not (named and figures and (is_titled or is_matrix)) or max(map(abs, figures.values())) > 1:
        return None
    columns = {at: Use("correlation") for _, at in figures}
    columns |= dict(zip(named, (Use("name"), Use("correlated-with")), strict=False))
    rows = dict.fromkeys(part.above, Use(NOTE)) | dict.fromkeys(part.headings, Use(HEADING))
    rows |= {
        row: Use("component" if any(at == row for at, _ in figures) else NOTE) for row in part.body
    }
    return BlockView(table, Block(table=0, use=Use("correlations"), rows=rows, columns=columns))


def join_continuations(found: list[Found]) -> None:
    """A table whose totals hold only with the rows of those before it continues them."""
    for index, last in enumerate(found):
        if last.adds_up or not last.is_budget or not last.view.items_with("total-u", "total-U"):
            continue
        for start in range(index - 1, max(index - 4, -1), -1):
            if not found[start].is_budget:
                break
            run = [
                _continuing(each.view, at, index - start)
                for at, each in enumerate(found[start : index + 1])
            ]
            reading: Reading[Budget] = Reading()
            read_run(run, reading)
            is_checked = all(has_totals(recompute(budget)) for budget in reading.values)
            if reading.rows and is_checked and not reading.errors and not reading.questions:
                found[start : index + 1] = [Found(view, adds_up=True) for view in run]
                break


def _continuing(view: BlockView, place: int, last: int) -> BlockView:
    """The totals of all but the last table are subtotals."""
    items = {at: replace(use, question="") for at, use in view.block.items.items()}
    if place < last:
        items |= dict.fromkeys(view.items_with(*KEYS), Use("subtotal"))
    return view.with_items(items).with_use(Use("continued") if place else view.block.use)


def ask_what_tells_apart(found: list[Found]) -> None:
    """Two tables with no totals, and nothing to say what each is for, may be one budget."""
    for one, other in pairwise(each for each in found if each.is_budget and each.us):
        first, second = one.view, other.view
        names = [second.name(at) for at in second.items_with("component")[:1]]
        is_site = is_site_title(second.block.use.name) or any(map(names_instrument_result, names))
        is_apart = first.table.file != second.table.file or _held_for(first) != _held_for(second)
        is_ended = (one.adds_up and other.adds_up) or first.items_with("total-U")
        if not (is_site or is_apart or is_ended or second.block.use.question):
            question = (
                "this is taken for a budget of its own; confirm that, or give it the role "
                "“Continues the budget above”"
            )
            other.view = second.with_use(replace(second.block.use, question=question))


def _held_for(view: BlockView) -> set[str]:
    """Every band and series that the block names."""
    uses = (view.block.use, *view.block.fields.values())
    cells = product(view.items_with("component"), view.fields_with("band", "series"))
    return {*(f"{use.series} {use.band}" for use in uses), *(view.text(*at) for at in cells)}
