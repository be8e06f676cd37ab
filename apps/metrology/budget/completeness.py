"""The rule that a result with no complete budget stays out of the drafts."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.designs import BUDGET_RULES
from apps.metrology.budget.influences import missing_influences
from apps.metrology.budget.stated import Budget, BudgetRow

if TYPE_CHECKING:  # the snapshots import this package
    from apps.metrology.artefact.snapshot import Result, Series
    from apps.metrology.snapshot import Snapshot


def missing_budget(snapshot: "Snapshot", owner: str) -> str:
    """Why an instrument's or a participant's results must stay out; "" if they need not."""
    submitted = [entry for entry in snapshot.budgets if entry.owner == owner]
    if not snapshot.needs_budget(owner) or any(entry.accepted_as_document for entry in submitted):
        return ""
    budgets = [budget for entry in submitted for budget in entry.budgets]
    answers = {quantity: row for entry in submitted for quantity, row in entry.answers.items()}
    reported = BUDGET_RULES[snapshot.design].reported(snapshot, owner)
    required = snapshot.required_influences
    return why_incomplete(snapshot.design, budgets, required, answers=answers, **reported)


def why_incomplete(
    design: str,
    budgets: Sequence[Budget],
    required_influences: Iterable[str] = (),
    *,
    results: Sequence["Result"] = (),
    series: Iterable["Series"] = (),
    point_unit: str = "",
    answers: Mapping[str, str] | None = None,
) -> str:
    """Sentences that say what one owner's budgets lack; "" if they are complete.

    A gravimeter needs an instrument budget and a site-dependent one; an artefact's `results` each
    need a band. Every budget must quantify something of its own, and together they must address
    each required influence quantity. Warnings never make a budget incomplete.
    """
    if not budgets:
        return "No uncertainty budget has been submitted."
    reasons = [
        f"The budget “{one.name}” quantifies nothing of its own."
        for one in budgets
        if _is_empty(one)
    ]
    reasons += BUDGET_RULES[design].gaps(budgets, results, series, point_unit)
    if missing := missing_influences(budgets, required_influences, answers):
        reasons.append(f"Required influence quantities are missing: {'; '.join(missing)}.")
    return " ".join(reasons)


def _is_empty(budget: Budget) -> bool:
    def quantifies(row: BudgetRow) -> bool:
        return bool(contribution(row, budget.unit).u)

    rows = budget.rows
    chained = budget.role == "site" and rows and names_instrument_result(rows[0].name)
    # Calling every effect of the site negligible is a statement; leaving them out is not.
    if chained and not any(row.mark or quantifies(row) for row in rows[1:]):
        return True
    return not any(map(quantifies, rows))
