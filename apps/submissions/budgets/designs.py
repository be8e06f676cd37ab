"""The budgets' part of a comparison's design."""

from apps.comparisons.models import Comparison
from apps.submissions.designs import annexes_of
from apps.submissions.designs.budgets import ArtefactBudgets as ArtefactBudgets
from apps.submissions.designs.budgets import BudgetDesign as BudgetDesign
from apps.submissions.designs.budgets import NetworkBudgets as NetworkBudgets

ROLES = {"instrument": "Instrument", "site": "Site-dependent", "band": "Band"}


def design_of(comparison: Comparison) -> BudgetDesign:
    return annexes_of(comparison).budgets
