"""The role of each item, under the likeliest reading of the sums."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.formats.budgets import lexicon
from apps.formats.budgets.assembly import unit_of
from apps.formats.budgets.figures import mark_in
from apps.formats.budgets.proposal import sums
from apps.formats.budgets.proposal.sums import Item, State
from apps.formats.budgets.scopes import Scope
from apps.formats.budgets.totals import KEYS, totals_on
from apps.formats.mapping import NOTE, Use
from apps.metrology.budget.units import kind

ROLES = {key: role for role, key in KEYS.items()}


def uses_of(scope: Scope, items: Sequence[Item], state: State) -> dict[int, Use]:
    view, matches, totals = scope.view, dict(state.matches), dict(state.totals)
    counted = state.counted or (0,)
    taken: set[tuple[str, ...]] = set()
    roles: dict[int, str] = {}

    def claim(index: int, key: str) -> str:
        use = view.block.items[items[index].at]
        named = (scope.text(items[index].at, role) for role in ("band", "series"))
        claimed = (key, use.band, use.series, *named)
        is_new = claimed not in taken
        taken.add(claimed)
        return ROLES[key] if is_new else NOTE

    for index in sorted(totals, key=lambda index: items[index].label == "subtotal"):
        is_stated = (
            totals_on(scope, items[index].at, totals[index].key) or len(items[index].sizes) > 1
        )
        roles[index] = claim(index, totals[index].key) if is_stated else "subtotal"
    # The degrees of freedom that follow a subtotal are its own.
    first_total = min(totals, default=0)
    is_divided = any(counted[-1] < index < first_total for index in matches)
    for index, (item, choice) in enumerate(zip(items, state.choices, strict=True)):
        is_inside = counted[0] < index < (first_total if is_divided else counted[-1])
        if index in roles:
            continue
        if choice == sums.COMPONENT:
            roles[index] = (
                "covariance" if view.block.items[item.at].role == "covariance" else "component"
            )
        elif (
            index in matches
            or choice == sums.HEAD
            or (choice == sums.LABELLED and (is_inside or item.label == "subtotal"))
        ):
            roles[index] = "subtotal"
        elif choice in (sums.LABELLED, sums.COVERAGE) or (choice == sums.PASSED and item.label):
            key = _key(scope, item, choice)
            roles[index] = claim(index, key) if key in ROLES and not is_inside else NOTE
        elif choice == sums.PASSED:
            roles[index] = "component" if _is_listed(scope, items, state, index) else NOTE
        else:
            roles[index] = "part" if choice == sums.PART else _of_stray(scope, item)
    return {
        item.at: replace(view.block.items[item.at], role=roles[i]) for i, item in enumerate(items)
    }


def _key(scope: Scope, item: Item, choice: int) -> str:
    """Of a total that the arithmetic does not confirm."""
    use, name = scope.view.block.items[item.at], scope.view.name(item.at)
    is_relative = lexicon.says_relative(name) or kind(use.unit) == "relative"
    if choice == sums.COVERAGE:
        return "k"
    if item.label in ("u", "U") and is_relative and kind(unit_of(scope)) not in ("", "relative"):
        return "U_relative" if item.label == "U" else ""
    if item.label == "sum":
        in_variances = scope.figure(item.at, "variance-contribution")
        return "variance" if in_variances and not scope.figure(item.at, "contribution") else "u"
    return item.label


def _of_stray(scope: Scope, item: Item) -> str:
    """No role, and so a question, unless it is plain what the line is."""
    figures = {total.number for total in totals_on(scope, item.at, "k")}
    is_level = figures and all(95 <= each < 96 or 0.95 <= each < 0.96 for each in figures)
    return NOTE if item.is_aside or is_level else ""


def _is_listed(scope: Scope, items: Sequence[Item], state: State, index: int) -> bool:
    """Whether an item with no figure is a component that contributes nothing, and not a title."""
    view, at = scope.view, items[index].at
    texts = [text for field in scope.fields if (text := view.own(at, field))]
    name = scope.name(at)
    ends = [i for i, choice in enumerate(state.choices) if choice in (sums.SUM, sums.LABELLED)]
    if not name or not re.search(r"\w", name):
        return False
    if any(map(mark_in, texts)):
        return True
    if (
        ends
        and state.counted
        and state.counted[-1] < ends[-1]
        and index > min(e for e in ends if e > state.counted[-1])
    ):
        return False
    if len(texts) > 1:
        return not view.block.across and not any(
            len(text) > 3 and lexicon.label_of(text) for text in texts
        )
    opens = index + 1 in state.counted
    is_grouped = (
        any(state.counted and end < state.counted[-1] for end in ends if end > state.counted[0])
        if state.counted
        else False
    )
    is_titled = name.endswith(":") or re.search(r"(?i)\btype? [ab]\b", name) or name.isupper()
    bare = [
        i
        for i, each in enumerate(items)
        if each.is_passed and not each.label and i + 1 in state.counted
    ]
    is_grouped = is_grouped or (len(bare) > 1 and bare[0] < state.counted[0])
    is_spread = (at, scope.fields[0] + 1) in view.table.spans
    is_note = re.match(r"(?i)[*†#(]|notes?\b|\d\)", name) or len(name) > 120
    return not (is_note or is_spread or (opens and (is_grouped or is_titled)))


def is_final_label(label: str) -> bool:
    return not re.search(r"(?i)\btype? ?[ab]\b|\bgroup", label)


def restarts_in(scope: Scope, items: Sequence[Item], state: State) -> list[int]:
    """Where the table goes on after totals, and no total takes in what stands before."""
    restarts: list[int] = []
    end = len(state.counted)
    while closing := [(i, match) for i, match in state.matches if match.end == end]:
        start = min(match.start for _, match in closing)
        earlier = [(i, match) for i, match in state.matches if match.end == start]
        names = [
            {scope.name(items[i].at) for i in part}
            for part in (state.counted[:start], state.counted[start:end])
        ]
        labelled = (scope.view.name(items[i].at) for i, _ in earlier if items[i].label == "u")
        is_final = any(match.key == "U" for _, match in earlier) or any(
            map(is_final_label, labelled)
        )
        if (
            not start
            or not earlier
            or not (is_final or len(names[0] & names[1]) > len(names[1]) / 2)
        ):
            break
        index = state.counted[start]
        while items[index - 1].is_passed and not items[index - 1].label:
            index -= 1
        restarts.insert(0, items[index].at)
        end = start
    return restarts
