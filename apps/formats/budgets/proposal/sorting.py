"""Sorting the items of a table into components and totals, once its fields have their roles."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.formats.budgets.proposal import sums
from apps.formats.budgets.proposal.doubts import (
    MARGIN,
    SUM_OR_NOT,
    Sorted,
    differ,
    doubts_about,
    uncertainties,
)
from apps.formats.budgets.proposal.item_roles import restarts_in, uses_of
from apps.formats.budgets.proposal.items import items_of
from apps.formats.budgets.proposal.sums import Item
from apps.formats.budgets.scopes import Scope

_SURE = 3.0  # the evidence of a total that vouches for guesses


def sort_items(scopes: Sequence[Scope], labels: dict[int, str]) -> Sorted:
    """`labels` has each item to be sorted, with the total that its words announce, if any."""
    best, *others = sorted(
        (_sorted(scopes, items) for items in _orders(items_of(scopes, labels))),
        key=lambda each: -each.score,
    )
    if others and best.score - others[0].score < MARGIN and differ(best.us, others[0].us):
        at = next(at for at in labels if best.uses[at].role != others[0].uses[at].role)
        best.uses[at] = replace(best.uses[at], question=SUM_OR_NOT)
    return best


def _orders(items: list[Item]) -> Iterator[list[Item]]:
    """Totals may stand first. The search takes them after the components."""
    figures = [index for index, item in enumerate(items) if not item.is_passed]
    plain = [index for index in figures if not items[index].label and not items[index].is_aside]
    leading = [index for index in figures if plain and index < plain[0]]
    start = leading[-1] + 1 if any(items[index].label for index in leading) else 0
    yield items[start:] + sorted(items[:start], key=lambda item: item.is_aside)
    if start and len(plain) > 2:  # and a claimed uncertainty may follow them
        yield items[plain[0] + 1 :] + items[: plain[0] + 1]
    if any(item.label in ("u", "U", "variance", "sum") and not item.is_passed for item in items):
        return
    for count in range(min(4, len(plain) - 2), 0, -1):
        last = items[plain[count - 1]].sizes[0]
        root = math.hypot(*(size.value for at in plain[count:] if (size := items[at].sizes[0])))
        if last and root and any(abs(last.value / root / k - 1) < 0.1 for k in (1, 2)):
            start = plain[count - 1] + 1
            yield items[start:] + items[:start]


def _sorted(scopes: Sequence[Scope], items: list[Item]) -> Sorted:
    best, *others = sums.best_states(items, len(scopes))
    found = Sorted(best.score, uncertainties(best), {})
    covered = {
        budget
        for index, match in best.totals
        for budget in range(len(scopes))
        if items[index].as_total(budget, match.key)
    }
    found.adds_up = len(covered) == len(scopes)
    found.is_vouched = found.adds_up and (
        sum(match.evidence + 1.5 * bool(items[i].label) for i, match in best.totals) >= _SURE
    )
    found.fixes_k = any(
        match.key == "U" or items[i].label not in ("", "sum", "subtotal")
        for i, match in best.totals
    )
    # An item that was moved behind the others is no component: it would have stayed in its place.
    places = [items[index].at for index in best.counted if not items[index].label]
    found.score -= 10 * (places != sorted(places))
    found.score -= items[0].at > items[-1].at and not items[-1].label
    found.restarts = restarts_in(scopes[0], items, best)
    found.uses = uses_of(scopes[0], items, best)
    for item, cause in doubts_about(scopes[0], items, best, others, found):
        use = found.uses[item.at]
        found.uses[item.at] = replace(use, question=use.question or cause)
    return found
