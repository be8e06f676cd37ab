"""Reading the layout that `writing` writes. Nothing in it is inferred, so it reads back exactly."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any, get_args

from apps.formats.budgets.figures import mark_in
from apps.formats.budgets.rows import FIELDS, one_line
from apps.formats.budgets.totals import KEYS
from apps.formats.budgets.wording import words
from apps.formats.budgets.writing import HEADINGS, OPTIONAL_HEADINGS, TOTALS
from apps.formats.cells import CellError, is_infinite, read_number, read_optional_number
from apps.formats.mapping import HEADING, NOTE, Block, BlockView, Use
from apps.formats.problems import ReadError, quote
from apps.formats.tables import Cell, Table
from apps.metrology.budget import Band, Budget, BudgetRow, Correlation, Role, StatedTotals

EXPORTED = "exported"

_NUMBERS = FIELDS | {"covariance": "covariance"}
_TEXTS = {"name": "name", "estimate": "value", "unit": "unit", "distribution": "distribution"}
_TEXTS |= {"unread": "unread", "evaluation": "evaluation", "remark": "mark"}
_ROLES = {(HEADINGS | OPTIONAL_HEADINGS)[key]: role for role, key in (_NUMBERS | _TEXTS).items()}
_TOTAL_ROLES = {TOTALS[key]: role for role, key in KEYS.items()}
_FACT = re.compile(r"(budget|role|unit|series|band from|band to|band unit|warning|correlation) ?:$")


def exported_blocks(table: Table, number: int) -> list[Block]:
    """The table's budgets, if it is in our own layout; else none."""
    lines = [(at, row) for at, row in enumerate(table.grid) if any(row)]
    if [words(row[0]) for _, row in lines[:2]] != ["budget:", "role:"]:
        return []
    blocks: list[tuple[dict[int, Use], dict[int, Use]]] = []
    part = "totals"
    for at, row in lines:
        if part == "totals" and words(row[0]) == "budget:":
            blocks.append(({}, {}))
            part = "facts"
        rows, columns = blocks[-1]
        if part == "facts" and _FACT.match(words(row[0])):
            rows[at] = Use(NOTE)
        elif part == "facts":
            columns |= {index: Use(_ROLES.get(text, "")) for index, text in enumerate(row)}
            if sum(bool(use.role) for use in columns.values()) < len(_ROLES) // 2:
                return []
            rows[at], part = Use(HEADING), "rows"
        elif row[0]:
            rows[at] = Use("component" if part == "rows" else "")
        else:
            is_level = row[1].startswith("Confidence level")
            rows[at] = Use(NOTE if is_level else _TOTAL_ROLES.get(row[1], ""))
            part = "totals" if rows[at].role else part
    return [Block(table=number, use=Use(EXPORTED), rows=r, columns=c) for r, c in blocks]


def read_exported(view: BlockView) -> Budget:
    """Raises `ReadError` or `InputError`."""
    facts: dict[str, list[list[Cell]]] = {}
    for item in view.items_with(NOTE):
        if fact := _FACT.match(words(view.own(item, 0))):
            facts.setdefault(fact[1], []).append([view.cell(item, at) for at in (1, 2, 3)])

    def text(label: str) -> str:
        return one_line(facts[label][0][0]) if label in facts else ""

    roles: tuple[Role, ...] = get_args(Role)
    role = next((each for each in roles if each == text("role").casefold()), None)
    if role is None:
        cause = f"the role {quote(text('role'))} is none of {', '.join(roles)}"
        raise ReadError(view.table.problem(cause))
    band = None
    if facts.keys() & {"band from", "band to", "series"}:
        (low, has_low), (high, has_high) = (
            _limit(facts.get(f"band {end}")) for end in ("from", "to")
        )
        band = Band(low=low, high=high, includes_low=has_low, includes_high=has_high)
        band = replace(band, unit=text("band unit"), series=text("series"))
    totals = {
        KEYS[view.block.items[item].role]: _number(view.cell(item, 2))
        for item in view.items_with(*KEYS)
    }
    return Budget(
        name=text("budget") or "Budget",
        unit=text("unit"),
        role=role,
        band=band,
        rows=tuple(_row(view, item) for item in view.items_with("component", "covariance")),
        stated=StatedTotals(**totals),
        notes=tuple(one_line(cells[0]) for cells in facts.get("warning", ())),
        correlations=tuple(
            Correlation(first=one_line(first), second=one_line(second), r=_coefficient(r))
            for first, second, r in facts.get("correlation", ())
        ),
    )


def _row(view: BlockView, item: int) -> BudgetRow:
    fields: dict[str, Any] = {}
    marks = []
    for at, use in view.block.fields.items():
        cell = view.cell(item, at)
        if use.role in _TEXTS:
            fields[_TEXTS[use.role]] = one_line(cell)
        elif use.role in _NUMBERS and not is_infinite(cell.text):
            marks.append(mark_in(cell.text))
            fields[_NUMBERS[use.role]] = None if marks[-1] else _number(cell, view.heading(at))
    letter = fields.get("evaluation", "").upper()
    has_figure = any(isinstance(value, Decimal) and value for value in fields.values())
    mark = mark_in(fields.get("mark", "")) or ("" if has_figure else max(marks, default=""))
    fields |= {"evaluation": letter if letter in ("A", "B") else "", "mark": mark}
    return BudgetRow(**fields | {"name": fields.get("name") or "Unnamed"})


def _number(cell: Cell, heading: str = "") -> Decimal | None:
    try:
        return read_optional_number(cell.text, cell.table.decimal_mark)
    except CellError as error:
        raise ReadError(cell.problem(str(error), heading)) from None


def _coefficient(cell: Cell) -> Decimal:
    try:
        return read_number(cell.text, cell.table.decimal_mark)
    except CellError as error:
        raise ReadError(cell.problem(str(error))) from None


def _limit(lines: list[list[Cell]] | None) -> tuple[Decimal | None, bool]:
    return (_number(lines[0][0]), words(lines[0][1].text) != "excluded") if lines else (None, True)
