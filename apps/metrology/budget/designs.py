"""Which budgets each design requires. Apart from `Design`, whose snapshots hold budgets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from apps.metrology.budget.coverage import left_uncovered, series_at
from apps.metrology.budget.stated import Budget

if TYPE_CHECKING:
    from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series


@dataclass(frozen=True, kw_only=True)
class BudgetRule:
    # Of a snapshot and an owner: what the budgets must cover, as arguments of `why_incomplete`.
    reported: Callable[[Any, str], dict[str, Any]]
    # Of budgets, results, series and the points' unit: a sentence for each missing budget.
    gaps: Callable[[Sequence[Budget], Sequence["Result"], Iterable["Series"], str], Iterable[str]]


def _missing_roles(budgets: Sequence[Budget], *reported: object) -> list[str]:
    roles = {budget.role for budget in budgets}
    needed = {"instrument": "instrument's", "site": "site-dependent"}
    return [f"The {needed[role]} budget is missing." for role in needed if role not in roles]


def _reported(snapshot: "ArtefactSnapshot", owner: str) -> dict[str, Any]:
    results = [result for result in snapshot.results if result.participant == owner]
    return {"results": results, "series": snapshot.series, "point_unit": snapshot.point_unit}


def _uncovered(
    budgets: Sequence[Budget], results: Sequence["Result"], series: Iterable["Series"], unit: str
) -> Iterator[str]:
    for one in series:
        points = [result.point for result in results if result.series == one.key]
        for budget in budgets:
            points = left_uncovered(budget, one, points, unit)
        if points:
            yield f"No budget covers {series_at(one.key, points, unit)}."


BUDGET_RULES = {
    "network": BudgetRule(reported=lambda snapshot, owner: {}, gaps=_missing_roles),
    "artefact": BudgetRule(reported=_reported, gaps=_uncovered),
}
