"""Budgets in few words."""

from decimal import Decimal

from apps.metrology.budget import Budget, BudgetRow, StatedTotals

_TEXT = {"unit", "distribution", "mark", "evaluation", "unread"}


def row(name="Laser", **cells):
    return BudgetRow(name=name, **{k: v if k in _TEXT else Decimal(v) for k, v in cells.items()})


def budget(*rows, unit="µGal", role="instrument", band=None, **stated):
    totals = StatedTotals(**{key: Decimal(value) for key, value in stated.items()})
    return Budget(name=role, unit=unit, role=role, band=band, rows=rows, stated=totals)
