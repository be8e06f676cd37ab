"""The rule that a result with no complete budget stays out of the drafts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, cast

from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.coverage import left_uncovered, list_points
from apps.metrology.budget.influences import missing_influences
from apps.metrology.budget.stated import Budget, BudgetRow

if TYPE_CHECKING:  # the snapshots import this package
    from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
    from apps.metrology.snapshot import Snapshot


def missing_budget(snapshot: "Snapshot", owner: str) -> str:
    """Why an instrument's or a participant's results must stay out; "" if they need not."""
    submitted = [entry for entry in snapshot.budgets if entry.owner == owner]
    if not snapshot.needs_budget(owner) or any(entry.accepted_as_document for entry in submitted):
        return ""
    budgets = [budget for entry in submitted for budget in entry.budgets]
    answers = {quantity: row for entry in submitted for quantity, row in entry.answers.items()}
    if snapshot.design != "artefact":
        required = snapshot.required_influences
        return why_incomplete(snapshot.design, budgets, required, answers=answers)
    artefact = cast("ArtefactSnapshot", snapshot)
    return why_incomplete(
        snapshot.design,
        budgets,
        snapshot.required_influences,
        results=[result for result in artefact.results if result.participant == owner],
        series=artefact.series,
        point_unit=artefact.point_unit,
        answers=answers,
    )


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
    if design == "network":
        roles = {budget.role for budget in budgets}
        needed = {"instrument": "instrument's", "site": "site-dependent"}
        reasons += [
            f"The {needed[role]} budget is missing." for role in needed if role not in roles
        ]
    else:
        reasons += _uncovered(budgets, results, series, point_unit)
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


def _uncovered(
    budgets: Sequence[Budget], results: Sequence["Result"], series: Iterable["Series"], unit: str
) -> Iterator[str]:
    for one in series:
        points = [result.point for result in results if result.series == one.key]
        for budget in budgets:
            points = left_uncovered(budget, one, points, unit)
        if points:
            yield f"No budget covers {one.key} at {list_points(points, unit)}."
