"""Uncertainty budgets after the GUM: as stated, recomputed, and checked against the protocol."""

from apps.metrology.budget.chain import chain, chain_warnings
from apps.metrology.budget.completeness import missing_budget, why_incomplete
from apps.metrology.budget.contributions import DISTRIBUTIONS, Contribution
from apps.metrology.budget.coverage import observation_warnings, result_warnings
from apps.metrology.budget.influences import missing_influences
from apps.metrology.budget.stated import Band, Budget, BudgetRow, Correlation, Role, StatedTotals
from apps.metrology.budget.totals import Recomputed, recompute

__all__ = [
    "DISTRIBUTIONS",
    "Band",
    "Budget",
    "BudgetRow",
    "Contribution",
    "Correlation",
    "Recomputed",
    "Role",
    "StatedTotals",
    "chain",
    "chain_warnings",
    "missing_budget",
    "missing_influences",
    "observation_warnings",
    "recompute",
    "result_warnings",
    "why_incomplete",
]
