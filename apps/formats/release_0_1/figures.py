"""The rows, totals and unit of one budget in a block."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from apps.formats.budgets.columns import CONTRIBUTIONS, INPUTS
from apps.formats.budgets.rows import one_line
from apps.formats.budgets.totals import Total
from apps.formats.budgets.wording import usual_unit
from apps.formats.cells import StoredNumber
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.release_0_1.blocks import Block, Line, filled, is_stray, split_unnamed_end
from apps.formats.release_0_1.columns import Column
from apps.formats.release_0_1.rows import converted, read_row
from apps.formats.release_0_1.totals import read_totals
from apps.metrology.budget import Budget, BudgetRow, StatedTotals
from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.units import kind

_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_AFTER_DECIMAL_COMMA = re.compile(r"\d+([eE][-+]?\d+)?")


def read_figures(block: Block, columns: dict[str, Column], unit: str) -> Budget:
    """A budget with no name or role yet. Without `unit`, the figures' own is looked for."""
    found = [total for line in block.totals for total in read_totals(line, columns)]
    totals = [total for total in found if isinstance(total, Total)]
    named = [columns[key].unit for key in reversed(CONTRIBUTIONS) if key in columns]
    unit = next(filter(None, [*named, unit, *(band.unit for band in block.header.bands)]), "")
    rows: list[BudgetRow] = []
    problems = [] if block.own_layout else list(_maybe_thousands(block, columns))
    lines, unnamed = split_unnamed_end(block)
    for line in lines:
        try:
            if not totals:
                _check_not_shifted(line, block.header.width)
            rows.append(read_row(line, columns, unit))
        except ReadError as error:
            problems += error.problems
    if problems:
        raise ReadError(*problems)
    if not unit and not block.own_layout:
        unit = _unit(rows, totals)
    if kind(unit) == "relative" and not block.own_layout:
        totals = [total._replace(key=total.key.removesuffix("_relative")) for total in totals]
    notes = [
        f"{quote(line[columns['name'].index].text)} stands below the totals and is not counted."
        for line in block.below
        if is_stray(line, block)
    ]
    notes += [
        f"The last lines have no name and are not counted, from {quote(filled(line)[0].text)} on."
        for line in unnamed[:1]
    ]
    if not totals and not block.own_layout:
        notes += _repeated_sum(rows, unit)
    notes += [warning for warning in found if isinstance(warning, str)]
    notes += [one_line(cell) for cells in block.facts("warning") for cell in cells[:1]]
    notes += [warning.cause for warning in block.table.warnings]
    return Budget(
        name="", unit=unit, rows=tuple(rows), stated=_stated(totals, unit), notes=tuple(notes)
    )


def _maybe_thousands(block: Block, columns: dict[str, Column]) -> Iterator[Problem]:
    """Among 400 and 600, with no decimal mark anywhere, 1.000 is as likely a thousand as one."""
    if block.table.decimal_mark:
        return
    for column in (columns[key] for key in (*INPUTS, *CONTRIBUTIONS) if key in columns):
        cells = [line[column.index] for line in block.rows]
        if any(re.fullmatch(r"[1-9]\d\d", cell.text) for cell in cells):
            for cell in cells:
                if not isinstance(cell.text, StoredNumber) and _GROUPED.fullmatch(cell.text):
                    whole = cell.text.replace(".", "")
                    cause = f"{quote(cell.text)} could mean {whole}; write that, or {cell.text}0"
                    yield cell.problem(cause, column.heading)


def _check_not_shifted(line: Line, width: int) -> None:
    """An unquoted 1,5 in a comma-separated file would read as 1, and no total would show it."""
    beyond = line[width : width + 1]
    if beyond and not beyond[0].table.sheet and _AFTER_DECIMAL_COMMA.fullmatch(beyond[0].text):
        cause = "this figure has no heading; if a decimal comma split a number, put it in quotes"
        raise ReadError(beyond[0].problem(cause))


def _repeated_sum(rows: list[BudgetRow], unit: str) -> list[str]:
    """A total under a label unknown to us would be counted as a row."""
    parts = [contribution(row, unit) for row in rows]
    before = [part.u for part in parts[:-1] if part.u]
    if len(before) < 2 or parts[-1].recomputed is not None:
        return []
    if not math.isclose(parts[-1].u, math.hypot(*before), rel_tol=0.02):
        return []
    return [
        f"{quote(rows[-1].name)} equals the total of the rows above it and is counted as a row; "
        "if it is their total, name it “Combined standard uncertainty”."
    ]


def _unit(rows: list[BudgetRow], totals: list[Total]) -> str:
    """The unit of the totals, unless the rows that need no coefficient are in a multiple of it."""
    by_key = {total.key: total.unit for total in reversed(totals) if total.unit}
    of_totals = next((by_key[key] for key in ("variance", "u", "U") if key in by_key), "")
    direct = Counter(
        usual_unit(row.unit)
        for row in rows
        if row.unit and (row.sensitivity == 1 or _has_only_inputs(row))
    )
    alike = [unit for unit in direct if kind(unit) and kind(unit) == kind(of_totals)]
    if of_totals:
        return alike[0] if len(alike) == 1 and "variance" not in by_key else of_totals
    if direct:
        return max(direct, key=lambda unit: (direct[unit], bool(kind(unit))))
    units = {usual_unit(row.unit) for row in rows if row.unit and row.sensitivity is None}
    return units.pop() if len(units) == 1 else ""


def _has_only_inputs(row: BudgetRow) -> bool:
    return row.sensitivity is row.variance_contribution is row.u_contribution is None


def _stated(totals: list[Total], unit: str) -> StatedTotals:
    figures: dict[str, Decimal] = {}
    for key, number, own_unit in totals:
        if key == "U_relative":
            number = converted(number, own_unit, "1")
        elif key not in ("k", "dof"):
            number = converted(number, own_unit, unit, 2 if key == "variance" else 1)
        figures.setdefault(key, number)
    return StatedTotals(**figures)
