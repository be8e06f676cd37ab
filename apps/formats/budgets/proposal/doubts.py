"""What to ask about the items of a table, where the sums leave it open."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from apps.formats.budgets.proposal import sums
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
) -> list[tuple[int, str]]:
    doubts = []
    is_labelled = any(item.label in SUMS for item in items)
    rival = next((each for each in others if differ(uncertainties(each), found.us)), None)
    if rival and best.score - rival.score < MARGIN:
        pairs = zip(best.choices, rival.choices, strict=True)
        index = next(
            i for i, (a, b) in enumerate(pairs) if (a == sums.COMPONENT) != (b == sums.COMPONENT)
        )
        doubts.append((index, SUM_OR_NOT))
    for index, (item, choice) in enumerate(zip(items, best.choices, strict=True)):
        name = scope.view.name(item.at)
        if (
            choice == sums.HEAD
            and not items[index + 1].is_indented
            and item.leaning <= 0
            and (len(set(found.us)) < 2 or not found.is_vouched)
        ):
            doubts.append(
                (index, "this is the root sum of squares of rows below it; check its role")
            )
        match = dict(best.matches).get(index)
        is_unexpected = is_labelled and not item.label and item.leaning <= 0
        follows_total = any(items[i].label and i < index for i, _ in best.totals)
        if match and match.evidence < 4 and is_unexpected and not follows_total:
            doubts.append((index, SUM_OR_NOT))
        if found.is_vouched:
            continue
        texts = " ".join(scope.view.own(item.at, at) for at in scope.fields)
        if _CORRELATED.search(words(name)) and re.search(r"\d", texts):
            doubts.append((index, "this speaks of a correlation; check how it enters the total"))
        elif choice == sums.LABELLED and found.uses[item.at].role == "subtotal":
            doubts.append((index, "this is named like a sum, and is not that of the rows above it"))
        elif (
            match
            and item.label in ("u", "U")
            and not found.restarts
            and not found.adds_up
            and is_final_label(name)
        ):
            doubts.append((index, "this is named like the total, and sums only some of the rows"))
        elif choice == sums.SUM and found.uses[item.at].role == "subtotal" and not item.label:
            doubts.append(
                (index, "this is the root sum of squares of rows above it; check its role")
            )
        elif choice == sums.STRAY and item.is_aside and any(item.sizes):
            doubts.append((index, "this is taken for a note beside the totals; check its role"))
        elif (
            item.is_passed and item.label and any(item.sizes) and not (is_labelled or best.matches)
        ):
            doubts.append((index, "this is not counted, as its name is not that of a component"))
        elif choice == sums.PART and not item.is_indented:
            doubts.append((index, "this has no contribution, and is taken for part of another row"))
        elif (
            choice == sums.COMPONENT
            and item.is_expanded
            and not scope.by_role.keys() & {"divisor", "distribution", "sensitivity"}
        ):
            doubts.append(
                (index, "its name gives a coverage factor; set its k if it is to be divided")
            )
        elif choice == sums.COMPONENT and _looks_like_total(items, best, index):
            doubts.append(
                (index, "this looks like a total, but the rows above do not add up to it")
            )
    with_unit = [index for index in best.counted if found.uses[items[index].at].unit]
    if 0 < len(with_unit) < len(best.counted) / 2:
        doubts.append((with_unit[0], "this names a unit and most components do not; check both"))
    names = [scope.name(items[index].at) for index in best.counted if items[index].sizes[0]]
    if not found.is_vouched and len(names) > 3 and 2 * len(set(names)) <= len(names):
        repeated = next(i for i in reversed(best.counted) if scope.name(items[i].at) == names[0])
        doubts.append((repeated, "the names repeat from here, as if for another band or series"))
    return doubts


def _looks_like_total(items: Sequence[Item], state: State, index: int) -> bool:
    item = items[index]
    if item.label:
        return True
    if index not in state.counted[-4:] or index in state.counted[:2] or item.leaning < 0:
        return False
    above = [items[each].sizes for each in state.counted if each < index]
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
