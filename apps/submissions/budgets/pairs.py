"""A budget's correlations as the editor's fields hold them."""

from collections.abc import Sequence
from dataclasses import replace

from apps.formats import cells
from apps.metrology.budget import Budget, Correlation
from apps.metrology.errors import InputError

PARTS = ("first", "second", "r")
BLANK = ("", "", "")

Pair = tuple[str, str, str]


def pairs_of(budget: Budget) -> list[Pair]:
    return [(each.first, each.second, str(each.r)) for each in budget.correlations]


def correlated(budget: Budget, pairs: Sequence[Pair]) -> Budget:
    """The budget with the correlations that were typed. Raises `InputError`."""
    names = {cells.fold(row.name): row.name for row in budget.rows}
    exact, correlations = {row.name for row in budget.rows}, []
    for number, (*rows, r) in enumerate(pairs, 1):
        if not any((*rows, r)):
            continue
        if not all((*rows, r)):
            raise InputError(f"Correlation {number}: give two rows and r, or clear all three.")
        first, second = (row if row in exact else names.get(cells.fold(row), row) for row in rows)
        try:
            correlations.append(Correlation(first=first, second=second, r=cells.read_number(r)))
        except cells.CellError as error:
            raise InputError(f"Correlation {number}: {error}.") from None
    return replace(budget, correlations=tuple(correlations))
