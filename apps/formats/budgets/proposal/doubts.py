"""What to ask about the items of a table, where the sums leave it open."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from apps.formats.budgets.proposal import sums
from apps.formats.budgets.proposal.caveats import caveats
from apps.formats.budgets.proposal.item_roles import is_final_label
from apps.formats.budgets.proposal.items import SUMS
from apps.formats.budgets.proposal.sums import Item, State
from apps.formats.budgets.scopes import Scope
from apps.formats.budgets.wording import words
from apps.formats.mapping import Use

# Two readings within this of each other's score are a question.
MARGIN = 2.0
SUM_OR_NOT = "this may be a component, or a sum or a part of others; check its role"
_CORRELATED = re.compile(r"[ck]ovarian|[ck]orrela|ковариац|корреляц|协方差|相关")


@dataclass
class Sorted:
    """One reading of a table's items."""

    score: float
    us: tuple[float, ...]  # of each budget
    uses: dict[int, Use]
    adds_up: bool = False
    is_vouched: bool = False  # it adds up, and hardly by chance
    fixes_k: bool = False  # its totals show whether the figures are expanded
    restarts: list[int] = field(default_factory=list)  # the items with which further budgets begin


def differ(one: Sequence[float], other: Sequence[float], tolerance: float = 0.01) -> bool:
    pairs = zip(one, other, strict=False)
    return len(one) != len(other) or any(
        not math.isclose(a, b, rel_tol=tolerance) for a, b in pairs
    )


def uncertainties(state: State) -> tuple[float, ...]:
    return tuple(math.sqrt(max(total, 0)) for total in state.sums)


def doubts_about(
    scope: Scope, items: Sequence[Item], best: State, others: Sequence[State], found: Sorted
) -> Iterator[tuple[Item, str]]:
    rival = next((each for each in others if differ(uncertainties(each), found.us)), None)
    if rival and best.score - rival.score < MARGIN:
        yield items[min(set(best.counted) ^ set(rival.counted))], SUM_OR_NOT
    yield from _by_chance(items, best, found)
    counted = [items[index] for index in best.counted]
    with_unit = [item for item in counted if found.uses[item.at].unit]
    if 0 < len(with_unit) < len(counted) * (0.5 if found.is_vouched else 1):
        yield with_unit[0], "this names a unit and other components do not; check them"
    if found.is_vouched:
        return
    has_sums = bool(best.matches) or any(item.label in SUMS for item in items)
    for index, item in enumerate(items):
        if cause := _unconfirmed(scope, items, best, found, index, has_sums):
            yield item, cause
    yield from caveats(scope, counted)
    names = [(scope.name(item.at), item) for item in counted if item.sizes[0]]
    if len(names) > 3 and 2 * len(dict(names)) <= len(names):
        yield (
            dict(names)[names[0][0]],
            (
                "the names repeat here, as if for another band or series; if so, give these rows "
                "their band or series"
            ),
        )


def _by_chance(items: Sequence[Item], best: State, found: Sorted) -> Iterator[tuple[Item, str]]:
    """Choices that the search may have made only so that a total holds."""
    is_labelled = any(item.label in SUMS for item in items)
    totals = [index for index, _ in best.totals if items[index].label]
    for index, match in best.matches:
        is_unexpected = is_labelled and not items[index].label and items[index].leaning <= 0
        if is_unexpected and match.evidence < 4 and not any(each < index for each in totals):
            yield items[index], SUM_OR_NOT
        is_first = items[index].at < items[best.counted[0]].at
        is_square = match.key == "variance" and not items[index].among_variances
        is_alone = len(best.totals) == 1 and not items[index].label
        if is_alone and (is_square or (is_first and match.evidence < 6)):
            yield items[index], SUM_OR_NOT
    last = items[best.counted[-1]] if len(best.counted) > 2 else None
    is_all = last and (size := last.sizes[0]) and size.value > 0.99 * found.us[0]
    if last and is_all and {match.key for _, match in best.totals} == {"U"}:
        yield last, SUM_OR_NOT
    is_confirmed = found.is_vouched and len(set(found.us)) > 1
    for index, (item, choice) in enumerate(zip(items, best.choices, strict=True)):
        is_head = choice == sums.HEAD and not (items[index + 1].is_indented or item.leaning > 0)
        if is_head and not is_confirmed:
            yield item, "this is the root sum of squares of rows below it; check its role"
        elif choice == sums.COMPONENT and totals and best.counted[0] < totals[0] < index:
            yield item, "this stands below the total; confirm that it is a component"


def _unconfirmed(
    scope: Scope, items: Sequence[Item], best: State, found: Sorted, index: int, has_sums: bool
) -> str:
    """Why an item's role is in doubt, where no total vouches for it."""
    item, choice = items[index], best.choices[index]
    name, is_subtotal = scope.view.name(item.at), found.uses[item.at].role == "subtotal"
    has_digits = any(re.search(r"\d", scope.view.own(item.at, at)) for at in scope.fields)
    is_partial = choice == sums.SUM and not (found.restarts or found.adds_up)
    if _CORRELATED.search(words(name)) and has_digits:
        return "this speaks of a correlation; check how it enters the total"
    if choice == sums.LABELLED and is_subtotal:
        return "this is named like a sum, and is not that of the rows above it; check its role"
    if is_partial and item.label in ("u", "U") and is_final_label(name):
        return "this is named like the total, and sums only some of the rows; check its role"
    if choice == sums.SUM and is_subtotal and not item.label:
        return "this is the root sum of squares of rows above it; check its role"
    if choice == sums.STRAY and item.is_aside and any(item.sizes):
        return "this is taken for a note beside the totals; check its role"
    if item.is_passed and item.label and any(item.sizes) and not has_sums:
        return "this is not counted, as its name is not that of a component; check its role"
    if choice == sums.PART and not item.is_indented:
        return "this has no contribution, and is taken for part of another row; check its role"
    if choice == sums.COMPONENT and _looks_like_total(items, best, index):
        return "this looks like a total, but the rows above do not add up to it; check their roles"
    return ""


def _looks_like_total(items: Sequence[Item], state: State, index: int) -> bool:
    item = items[index]
    if item.label:
        return True
    if index not in state.counted[-4:] or index in state.counted[:2] or item.leaning < 0:
        return False
    above = [items[each].sizes for each in state.counted if each < index]
    if item.sizes in above and item.leaning < 1.5:
        return False  # equal components are common
    ratios = [
        size.value / root
        for budget, size in enumerate(item.sizes)
        if size and (root := math.hypot(*(each.value for row in above if (each := row[budget]))))
    ]
    spans = [(0.9, 1.15), (1.85, 2.3)][: 1 + (index == state.counted[-1])]
    if item.leaning >= 1.5 or state.matches:
        spans = [(0.5, math.inf)] if item.leaning >= 1.5 else []
    return bool(ratios) and any(
        all(low <= ratio <= high for ratio in ratios) for low, high in spans
    )
