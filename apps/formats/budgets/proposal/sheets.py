"""The tables of a file, each with its proposed roles."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.formats.budgets.blocks import check_size
from apps.formats.budgets.exported import exported_blocks
from apps.formats.budgets.proposal.cutting import Part, cut, is_numeric
from apps.formats.budgets.proposal.neighbours import (
    Found,
    after_page_break,
    ask_what_tells_apart,
    correlations_of,
    join_continuations,
    result_line,
)
from apps.formats.budgets.proposal.orientation import Proposed
from apps.formats.budgets.proposal.sections import budgets_in, is_preamble, without_repeats
from apps.formats.budgets.proposal.titles import facts_in, role_by_titles, scope_in, titled
from apps.formats.budgets.roles import VOCABULARY
from apps.formats.budgets.wording import words
from apps.formats.mapping import (
    NOTE,
    UNUSED,
    BlockView,
    SheetMapping,
    Use,
    completed,
    with_labels,
)
from apps.formats.tables import Table
from apps.metrology.budget.chain import names_instrument_result

# These head a table of results or of a protocol, though it may have uncertainties too.
_OF_OTHER_TABLES = re.compile(
    r"\W*(date|deadline|night|(gravimeter|instrument|site|operators?|lab|laboratory|participant"
    r"|institute|country|series|wave)(\W*s)?\W*$)"
)
_OF_ANNEX_A = re.compile(r"manufacturer|model|serial number|calibration system|ambient cond")
_MOST_TABLES = 400
# Arrangements tried for one table, and that times the rows of all: a long file gets fewer.
_MOST_TRIES, _MOST_WORK = 60, 6_000


def propose_budget_mapping(tables: Sequence[Table]) -> SheetMapping:
    """The likeliest roles, with a question wherever they are not sure. Raises `ReadError`."""
    check_size(tables)
    found: list[Found] = []
    rows = sum(any(row) for table in tables for row in table.grid)
    tries = min(_MOST_TRIES, 1 + _MOST_WORK // max(rows, 1))
    for number, table in enumerate(tables):
        if blocks := exported_blocks(table, number):
            found += [Found(BlockView(table, block), adds_up=True) for block in blocks]
        else:
            found += _in_table(table, number, found[-1] if found else None, tries)
    join_continuations(found)
    ask_what_tells_apart(found)
    mapping = SheetMapping(VOCABULARY.kind, tuple(each.view.block for each in found))
    return with_labels(tables, completed(tables, mapping, VOCABULARY))


def _in_table(table: Table, number: int, before: Found | None, tries: int) -> list[Found]:
    found: list[Found] = []
    gravimeter, outer = "", Use()
    parts = without_repeats(table, cut(table))
    if len(parts) > _MOST_TABLES:
        return []
    if parts and (cut_off := after_page_break(table, parts[0], before, tries)):
        found, parts = [cut_off], parts[1:]
    for part, following in zip(parts, [*parts[1:], None], strict=False):
        gravimeter = facts_in(table, part.above).get("gravimeter", gravimeter)
        outer = titled(table, part.above, Use(unit=outer.unit, series=outer.series), gravimeter)
        previous = found[-1] if found else before
        if previous and (matrix := correlations_of(table, part, previous.view)):
            found.append(Found(matrix))
            continue
        budgets = list(budgets_in(table, part, outer, gravimeter, tries))
        is_budget = any(each.is_headed or each.found.items.is_vouched for each, _ in budgets)
        if following and not found and not is_budget and is_preamble(table, part):
            following.above[:0] = [*part.above, *part.headings, *part.body]  # facts above the table
            continue
        if found and (result := result_line(*budgets[0], found[-1])):
            found.append(Found(result))
            continue
        has_company = len(parts) + len(budgets) > 2
        for proposed, notes in budgets:
            view, items = proposed.view, proposed.found.items
            use = _use_of(proposed, part, found[-1] if found else None, has_company)
            rows = dict.fromkeys(notes, Use(UNUSED if view.block.across else NOTE))
            block = replace(view.block, use=use, rows=rows | dict(view.block.rows))
            found.append(Found(replace(view, block=block), items.adds_up, items.us))
    for each in found:
        each.view = replace(each.view, block=replace(each.view.block, table=number))
    return found


def _use_of(proposed: Proposed, part: Part, before: Found | None, has_company: bool) -> Use:
    """The role of the table itself. `has_company` says that its sheet holds others."""
    view, use, is_vouched = proposed.view, proposed.view.block.use, proposed.found.items.is_vouched
    grid = view.table.grid
    headings = [text for row in part.headings for text in grid[row] if text]
    others = [bool(_OF_OTHER_TABLES.match(words(text))) for text in headings]
    is_other = sum(others) > 2 or (not is_vouched and (sum(others) > 1 or any(others[:1])))
    cells = [text for row in view.block.rows for text in grid[row]]
    is_annex_a = sum(bool(_OF_ANNEX_A.match(words(text))) for text in cells) > 1
    if is_other or is_annex_a or not any(is_numeric(text, "") for text in cells):
        return Use(UNUSED)
    if not proposed.has_figures:
        question = (
            "this table has figures, and no heading or total that shows it to be a budget; check "
            "its role"
        )
        return replace(use, role="instrument", question=question)
    if not is_vouched and any(each.series == "table 1" for each in view.block.fields.values()):
        use = replace(
            use,
            question="tables with no titles stand side by side; each is taken as a budget; check "
            "their roles",
        )
    if use.role:
        return use
    is_banded = use.band or any(f.band or f.role == "band" for f in view.block.fields.values())
    has_series = use.series and (has_company or use.series in scope_in(view.table.title, ""))
    if is_banded or has_series:
        return replace(use, role="band")
    if any(names_instrument_result(view.name(at)) for at in view.items_with("component")[:1]):
        return replace(use, role="site", series="")
    follows = before is not None and before.view.block.use.role == "instrument"
    return replace(use, role=role_by_titles(view.table, use.name, follows), series="")
