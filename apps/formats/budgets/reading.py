"""Every budget in a file, with its name and its role."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePath
from typing import get_args

from apps.formats.budgets.bands import series_in
from apps.formats.budgets.blocks import Block, fact_in, filled, find_blocks, is_site_title
from apps.formats.budgets.figures import read_figures
from apps.formats.budgets.rows import one_line
from apps.formats.budgets.wording import unit_in, usual_unit, words
from apps.formats.cells import CellError, read_number
from apps.formats.problems import Problem, ReadError, quote, refusal, shorten
from apps.formats.tables import Table, read_tables
from apps.metrology.budget import Band, Budget, Role, StatedTotals
from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.budget.units import known_unit
from apps.metrology.errors import InputError

_NO_BUDGET = (
    "no uncertainty budget was found: it needs a row of headings such as “Influence parameters”, "
    "“Type A”, “Type B”, “Sensitivity coefficients” or “Contribution to the variance”, and rows "
    "below it"
)


def read_budgets(data: bytes, name: str) -> tuple[Budget, ...]:
    """The budgets in a file, in its order. Raises `ReadError` with all its problems."""
    return budgets_from_tables(read_tables(data, name))


def budgets_from_tables(tables: Iterable[Table]) -> tuple[Budget, ...]:
    """The same for tables that were pasted, typed or already read."""
    tables = list(tables)
    budgets: list[Budget] = []
    problems: list[Problem] = []
    previous: Block | None = None
    gravimeter = ""
    for block in find_blocks(tables):
        follows = previous is not None and previous.table is block.table
        gravimeter = _fact(block, "gravimeter") or (gravimeter if follows else "")
        try:
            budgets += _budgets_in(block, gravimeter, budgets[-1] if follows and budgets else None)
        except ReadError as error:
            problems += error.problems
        except InputError as error:
            problems.append(block.table.problem(str(error)))
        previous = block
    if problems:
        raise ReadError(*dict.fromkeys(problems))
    if not budgets:
        raise refusal(tables[0].file if tables else "", _NO_BUDGET)
    return tuple(budgets)


def _budgets_in(block: Block, gravimeter: str, before: Budget | None) -> Iterator[Budget]:
    title = _title(block)
    unit = _fact(block, "unit")
    if not block.own_layout:
        unit = usual_unit(unit) or known_unit(unit_in(title))
    for columns in block.header.layouts():
        budget = read_figures(block, columns, unit)
        if not budget.rows and budget.stated == StatedTotals() and not block.own_layout:
            continue  # a form left blank
        name = ": ".join(filter(None, (gravimeter, title)))
        name = name or block.table.title or PurePath(block.table.file).stem or "Budget"
        band = _stated_band(block)
        for column in columns.values():
            if column.band:
                band = column.band
                name = ", ".join(filter(None, (title, band.series, column.band_name)))
        if band and not band.series:
            implied = "" if block.own_layout else series_in(f"{title} {block.table.title}")
            band = replace(band, series=_fact(block, "series") or implied)
        role = _role(block, budget, band, before)
        if role == "site" and before and not budget.unit and not block.own_layout:
            budget = replace(budget, unit=before.unit)
        yield replace(budget, name=name, role=role, band=band)


def _fact(block: Block, label: str) -> str:
    return next((one_line(cells[0]) for cells in block.facts(label) if cells), "")


def _title(block: Block) -> str:
    if block.facts("budget"):
        return _fact(block, "budget")
    for first, *others in map(filled, reversed(block.above)):
        alone = all(cell.text == first.text for cell in others)
        telling = "budget|uncertaint" + ("|magnitude|phase|instrument|site" if alone else "")
        if re.search(telling, words(first.text)) and not fact_in(first):
            return shorten(first.text, 120)
    return ""


def _role(block: Block, budget: Budget, band: Band | None, before: Budget | None) -> Role:
    """What the sheet says, else what its first row, its titles, its place or its file suggest."""
    if stated := _fact(block, "role"):
        roles: tuple[Role, ...] = get_args(Role)
        for role in roles:
            if role == stated.casefold():
                return role
        cause = f"the role {quote(stated)} is none of {', '.join(roles)}"
        raise ReadError(block.table.problem(cause))
    if band:
        return "band"
    if budget.rows and names_instrument_result(budget.rows[0].name):
        return "site"
    for hint in (_title(block), block.table.title, PurePath(block.table.file).stem):
        if is_site_title(hint):
            return "site"
        if named := re.search(r"\b(?:(site)\b|instrument)", words(hint)):
            return "site" if named[1] else "instrument"
        if before and before.role == "instrument":
            return "site"
    return "instrument"


def _stated_band(block: Block) -> Band | None:
    if not any(block.facts(label) for label in ("band from", "band to", "series")):
        return None
    (low, includes_low), (high, includes_high) = _limit(block, "from"), _limit(block, "to")
    return Band(
        low=low,
        high=high,
        includes_low=includes_low,
        includes_high=includes_high,
        unit=_fact(block, "band unit"),
    )


def _limit(block: Block, end: str) -> tuple[Decimal | None, bool]:
    cells = [cell for cells in block.facts(f"band {end}") for cell in cells]
    figures = [cell for cell in cells if words(cell.text) != "excluded"]
    try:
        limit = read_number(figures[0].text, block.table.decimal_mark) if figures else None
    except CellError as error:
        raise ReadError(figures[0].problem(str(error))) from None
    return limit, len(figures) == len(cells)
