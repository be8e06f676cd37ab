"""A block of budgets with the blocks that continue it, read and checked against its totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.formats.budgets.assembly import assemble
from apps.formats.budgets.checksum import has_totals, mismatch
from apps.formats.budgets.exported import EXPORTED, read_exported
from apps.formats.budgets.scopes import COUNTED, Scope, scopes
from apps.formats.mapping import BlockView
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.reading import Reading, Row
from apps.metrology.budget import Budget, StatedTotals, recompute
from apps.metrology.errors import InputError

BUDGET_ROLES = ("instrument", "site", "band")
_FOLLOWING = ("continued", "correlations")
_AFTER_DECIMAL_COMMA = re.compile(r"\d+([eE][-+]?\d+)?")


def runs_of(views: Sequence[BlockView]) -> list[list[BlockView]]:
    runs: list[list[BlockView]] = []
    for view in views:
        role = view.block.use.role
        if role in _FOLLOWING and runs and runs[-1][0].block.use.role != EXPORTED:
            runs[-1].append(view)
        elif role in (*BUDGET_ROLES, *_FOLLOWING, EXPORTED):
            runs.append([view])
    return runs


def read_run(run: Sequence[BlockView], reading: Reading[Budget]) -> None:
    """Adds its budgets, errors and questions to the reading."""
    first = run[0]
    try:
        if first.block.use.role == "correlations":
            cause = "no budget above takes these correlations; move them, or mark them “not used”"
            raise ReadError(first.question(first.line, cause))
        exported = [read_exported(first)] if first.block.use.role == EXPORTED else []
        for budget in exported or _budgets(run, reading):
            row = min(first.block.rows) + first.table.first_row
            reading.rows.append(Row(budget, first.table.file, first.table.sheet, row))
    except ReadError as error:
        for problem in error.problems:
            reading.error(problem)
    except InputError as error:
        reading.error(first.table.problem(str(error)))


def _budgets(run: Sequence[BlockView], reading: Reading[Budget]) -> list[Budget]:
    first = run[0]
    matrices = [view for view in run if view.block.use.role == "correlations"]
    budgets: list[Budget] = []
    problems: list[Problem] = []
    mismatches = []
    for parts in _joined([view for view in run if view not in matrices]):
        try:
            found = assemble(parts, matrices)
        except ReadError as error:
            problems += error.problems
            continue
        budget = found.budget
        if not budget.rows and budget.stated == StatedTotals():
            continue  # a form left blank
        if budget.role == "site" and not budget.unit and reading.rows:
            budget = replace(budget, unit=reading.rows[-1].value.unit)
        budgets.append(budget)
        result = recompute(budget)
        if differs := mismatch(result):
            mismatches.append(f"the rows of {quote(budget.name)} give {differs}")
        if differs or not has_totals(result):
            problems += _split_by_commas(parts[0])
            for doubt in found.doubts:
                reading.ask(doubt)
    if problems:
        raise ReadError(*problems)
    if mismatches and not first.block.use.confirmed:
        more = f" (and {len(mismatches) - 1} more differ)" if mismatches[1:] else ""
        cause = f"this does not add up: {mismatches[0]}{more}; check the roles, or confirm them"
        reading.ask(first.question(first.line, cause))
    return budgets


def _joined(views: Sequence[BlockView]) -> list[list[Scope]]:
    """Each budget's scopes. A continuation with no series or band of its own serves them all."""
    budgets = [[scope] for scope in scopes(views[0])]
    for view in views[1:]:
        for scope in scopes(view):
            alike = [
                parts
                for parts in budgets
                if scope.series in ("", parts[0].series) and scope.band in (None, parts[0].band)
            ]
            budgets += [] if alike else [[scope]]
            for parts in alike:
                parts.append(scope)
    return budgets


def _split_by_commas(scope: Scope) -> Iterator[Problem]:
    """An unquoted 1,5 in a comma-separated file would read as 1, and no total would show it."""
    view = scope.view
    headed = [at for at in scope.fields if view.heading(at)]
    if view.table.sheet or view.block.across or not headed:
        return
    beyond = max(at for at in view.block.fields if view.heading(at)) + 1
    if beyond in view.block.fields and not view.block.fields[beyond].confirmed:
        cause = "this figure has no heading; if a decimal comma split a number, put it in quotes"
        for item in view.items_with(*COUNTED):
            if _AFTER_DECIMAL_COMMA.fullmatch(view.own(item, beyond)):
                yield view.problem(item, beyond, cause)
