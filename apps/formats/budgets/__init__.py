"""Uncertainty budgets in and out of files. docs/budgets.md describes the layouts."""

from apps.formats.budgets.reading import budgets_from_tables, read_budgets
from apps.formats.budgets.template import unified_fg5_budgets
from apps.formats.budgets.writing import HEADINGS, blank_headings, budget_grid, write_budgets

__all__ = [
    "HEADINGS",
    "blank_headings",
    "budget_grid",
    "budgets_from_tables",
    "read_budgets",
    "unified_fg5_budgets",
    "write_budgets",
]
