"""One line of a sheet as a row of a budget."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.formats.budgets.columns import CONTRIBUTIONS, INPUTS
from apps.formats.budgets.figures import mark_in
from apps.formats.budgets.rows import one_line
from apps.formats.budgets.wording import words
from apps.formats.cells import (
    CellError,
    is_infinite,
    read_optional_number,
    read_positive,
)
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.release_0_1.columns import Column
from apps.formats.tables import Cell
from apps.metrology.budget import BudgetRow
from apps.metrology.budget.units import factor
from apps.metrology.errors import InputError

_NUMBERS = (*INPUTS, "sensitivity", "correction", *CONTRIBUTIONS, "dof")
_MEANT_AS_NUMBER = re.compile(
    r"(?i)(about|approx\w*|ca?|circa)?[~≈±+\-−.,\s]*\d|=|[^a-z<≤]*\d[^a-z]*$"
)
_ROOT = re.compile(r"(?:√|sqrt) ?\(?([236])\)?")
_BY_ROOT = {"2": "U-shaped", "3": "rectangular", "6": "triangular"}


def read_row(cells: Sequence[Cell], columns: dict[str, Column], unit: str = "") -> BudgetRow:
    """Read a line, with its contributions in `unit`. Raises `ReadError`."""
    at = {key: cells[column.index] for key, column in columns.items()}
    numbers, unread = _numbers(at, columns)
    fields: dict[str, Any] = dict(numbers)
    for key, power in zip(CONTRIBUTIONS, (2, 1), strict=True):
        if key in numbers:
            fields[key] = converted(numbers[key], columns[key].unit, unit, power)
    for key in ("name", "value", "unit", "distribution", "unread"):
        fields[key] = one_line(at[key]) if key in at else ""
    fields["name"] = fields["name"] or "Unnamed"
    input_units = (columns[key].unit for key in INPUTS if key in numbers)
    fields["unit"] = fields["unit"] or next(input_units, "")
    if unread:
        fields["unread"] = ", ".join(quote(at[key].text) for key in unread)
    if "evaluation" in at:
        letter = words(at["evaluation"].text).removeprefix("type").strip().upper()
        fields["evaluation"] = letter if letter in ("A", "B") else ""
    if "divisor" in at and at["divisor"].text:
        fields["distribution"] = _with_divisor(fields["distribution"], at["divisor"])
    try:
        return BudgetRow(**fields, mark=_mark(at, numbers))  # type: ignore[arg-type]
    except InputError as error:
        raise ReadError(at["name"].problem(str(error))) from None


def converted(number: Decimal, source: str, target: str, power: int = 1) -> Decimal:
    """In the target unit, with the digits that were typed; unchanged where no factor is known."""
    scale = factor(source, target) or 1
    return number if scale == 1 else number * Decimal(f"{scale**power:.12g}").normalize()


def _numbers(
    at: dict[str, Cell], columns: dict[str, Column]
) -> tuple[dict[str, Decimal], list[str]]:
    """The figures, and the columns that hold something else.

    Words in place of a figure become a warning. So does a mistyped figure, if the row's
    contribution is known without it.
    """
    numbers: dict[str, Decimal] = {}
    failed: dict[str, Problem] = {}
    for key in _NUMBERS:
        cell = at.get(key)
        if cell is None or mark_in(cell.text) or (key == "dof" and is_infinite(cell.text)):
            continue
        try:
            number = read_optional_number(cell.text, cell.table.decimal_mark)
        except CellError as error:
            failed[key] = cell.problem(str(error), columns[key].heading)
        else:
            if number is not None:
                numbers[key] = number
    has_input = any(key in numbers for key in INPUTS)
    if has_input:
        failed.pop("u_or_a", None)  # only a description of the figures beside it
    if not any(key in numbers for key in CONTRIBUTIONS):
        needed = (*INPUTS, "sensitivity") if has_input else (*INPUTS, *CONTRIBUTIONS)
        fatal = [
            problem
            for key, problem in failed.items()
            if key in needed and (key == "sensitivity" or _MEANT_AS_NUMBER.match(at[key].text[:99]))
        ]
        if fatal:
            raise ReadError(*fatal)
    return numbers, list(failed)


def _mark(at: dict[str, Cell], numbers: dict[str, Decimal]) -> str:
    """A word for the whole row: beside a figure, it speaks only for its own cell."""
    speaking = ["remark"]
    if not any(numbers.get(key) for key in INPUTS):
        speaking += [*INPUTS, *CONTRIBUTIONS]
        if not any(numbers.get(key) for key in CONTRIBUTIONS):
            speaking += ["value", "unit", "distribution", "sensitivity"]
    return next(filter(None, (mark_in(at[key].text) for key in speaking if key in at)), "")


def _with_divisor(distribution: str, cell: Cell) -> str:
    """A divisor adds something only to a normal or unnamed distribution."""
    if not re.match(r"norm|gaus|n?$", words(distribution)):
        return distribution
    if root := _ROOT.fullmatch(words(cell.text)):
        return _BY_ROOT[root[1]]
    try:
        if read_optional_number(cell.text, cell.table.decimal_mark) in (None, 1):
            return distribution
        return f"normal (k={read_positive(cell.text, cell.table.decimal_mark):f})"
    except CellError as error:
        raise ReadError(cell.problem(str(error), "Divisor")) from None
