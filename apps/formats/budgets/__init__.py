"""Uncertainty budgets in and out of files. docs/budgets.md describes the layouts."""

from apps.formats.budgets.proposal import propose_budget_mapping
from apps.formats.budgets.reading import budgets_from_tables, map_budgets, read_budgets
from apps.formats.budgets.roles import VOCABULARY
from apps.formats.budgets.template import unified_fg5_budgets
from apps.formats.budgets.writing import HEADINGS, blank_headings, budget_grid, write_budgets

__all__ = [
    "HEADINGS",
    "VOCABULARY",
    "blank_headings",
    "budget_grid",
    "budgets_from_tables",
    "map_budgets",
    "propose_budget_mapping",
    "read_budgets",
    "unified_fg5_budgets",
    "write_budgets",
]
