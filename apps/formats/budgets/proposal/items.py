"""Each item of a table as the search among sums sees it: its sizes and its hints."""

import math
import re
from collections.abc import Sequence
from functools import cache, partial
from statistics import median_high

from apps.formats.budgets import lexicon
from apps.formats.budgets.assembly import unit_of
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.sums import Item, Size
from apps.formats.budgets.rows import read_component
from apps.formats.budgets.scopes import INPUT_ROLES, RESULT_ROLES, Scope
from apps.formats.budgets.totals import totals_on
from apps.formats.budgets.wording import coverage_in, words
from apps.formats.problems import ReadError
from apps.metrology.budget.chain import names_instrument_result
from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.intervals import half_unit, half_unit_of_total
from apps.metrology.budget.units import factor, kind

SUMS = ("u", "U", "variance", "sum", "subtotal")
_FACTORS = ("distribution", "divisor", "multiplier", "sensitivity", "evaluation", *INPUT_ROLES)
_INDENTED = re.compile(r"[-–•·*>↳]+ ?\w|[a-z]\) |\d+\.\d+\b|\d+[a-z]\b|of which|davon|dont ")


def items_of(scopes: Sequence[Scope], labels: dict[int, str]) -> list[Item]:
    """`labels` has each item, with the total that its words announce, if any."""
    table = _Table(scopes, labels)
    items: list[Item] = []
    for at in labels:
        is_first = all(item.is_passed for item in items)
        items.append(table.item(at, items[-1].at if items else None, is_first))
    return items


class _Table:
    def __init__(self, scopes: Sequence[Scope], labels: dict[int, str]) -> None:
        self.scopes, self.labels, self.first = scopes, labels, scopes[0]
        self.members = [set(scope.items) for scope in scopes]
        keyed = [(at, label) for at, label in labels.items() if label in ("variance", "u", "U")]
        self.units = [
            unit_of(scope, [total for at, key in keyed for total in totals_on(scope, at, key)[:1]])
            for scope in scopes
        ]
        # How many inputs and factors each item has: a total has fewer than a component.
        self.filled = {
            at: sum(bool(self.first.text(at, role)) for role in _FACTORS) for at in labels
        }
        self.usual = median_high([self.filled[at] for at in labels if not labels[at]] or [0])
        self.has_results = any(map(self._has_result, labels))
        self.coverages = [at for at, label in labels.items() if label == "k"]

    def item(self, at: int, previous: int | None, is_first: bool) -> Item:
        first = self.first
        name = first.name(at) or first.view.name(at)
        within = [budget for budget, members in enumerate(self.members) if at in members]
        sizes = [
            _size(scope, at, self.units[budget]) if budget in within else None
            for budget, scope in enumerate(self.scopes)
        ]
        is_full = self.filled[at] >= max(self.usual, 1)
        has_input = any(first.figure(at, role) for role in INPUT_ROLES)
        is_computed = bool(has_input and first.text(at, "sensitivity")) or bool(
            is_full and first.text(at, "divisor")
        )
        is_chained = is_first and names_instrument_result(name)
        label = "" if is_chained else self._label(at, name, any(sizes), is_computed)
        if any(sizes):
            has_figure = bool(label) or any(size and size.value for size in sizes)
        else:
            has_figure = any(totals_on(self.scopes[budget], at, "u") for budget in within)
        lacks_result = self.has_results and not (
            self._has_result(at) or first.text(at, "sensitivity")
        )
        leaning = self._leaning(at, name, is_full, is_chained)
        if label:
            leaning = 1 if is_computed else 6
        elif lacks_result:
            leaning = max(leaning, 0) + 3

        def as_total(budget: int, key: str) -> Size | None:
            is_possible = budget in within and (label or not is_computed)
            return _total(self.scopes[budget], at, key, self.units[budget]) if is_possible else None

        return Item(
            at=at,
            sizes=sizes,
            as_total=cache(as_total),
            factors=cache(partial(_factors, first, at, previous, self.coverages)),
            label=label,
            leaning=leaning,
            is_passed=label not in ("", *SUMS) or not has_figure,
            is_aside=lexicon.is_aside(name) and not (label or is_full or is_chained),
            is_expanded=coverage_in(name) not in ("", "1") or bool(re.search(r"\b95 ?%", name)),
            is_indented=any(map(_INDENTED.match, (first.view.own(at, first.fields[0]), name))),
            among_variances="variance-contribution" in first.by_role,
            lacks_result=lacks_result,
        )

    def _has_result(self, at: int) -> bool:
        return any(self.first.figure(at, role) for role in RESULT_ROLES)

    def _label(self, at: int, name: str, has_size: bool, is_computed: bool) -> str:
        label, fields = self.labels[at], self.first.view.block.fields
        if label == "u" and any(fields[each].k for each in self.first.fields):
            return "sum"  # of expanded figures, it is expanded too
        if label == "U_relative" and kind(self.units[0]) == "relative":
            return "U"
        is_correction = label == "correction" and not words(name).startswith("tot")
        return "" if has_size and label not in SUMS and (is_computed or is_correction) else label

    def _leaning(self, at: int, name: str, is_full: bool, is_chained: bool) -> float:
        for_sum = lexicon.hints_at_total(name) and not is_chained
        is_bare = self.usual > 0 and not self.filled[at]
        against = 2.5 * lexicon.names_an_influence(name) + 1.5 * is_full * min(self.filled[at], 2)
        return 1.5 * (for_sum + is_bare + (not name)) - against


def _size(scope: Scope, at: int, unit: str) -> Size | None:
    is_covariance = scope.view.block.items[at].role == "covariance"
    for role in reversed(RESULT_ROLES):
        figure = scope.figure(at, role)
        if figure and figure.number and not scope.view.block.fields[scope.by_role[role]].k:
            size, half = abs(float(figure.number)), half_unit(figure.number)
            if "variance" in role:
                size, half = math.sqrt(size), half / 2 / math.sqrt(size)
            scale = factor(scope.unit(at, role, figure.unit) or unit, unit) or 1
            return Size(
                (-size if is_covariance and figure.number < 0 else size) * scale, half * scale
            )
    if not any(scope.figure(at, role) for role in (*INPUT_ROLES, *RESULT_ROLES)):
        return None
    try:
        part = contribution(read_component(scope, at, unit, "-").row, unit)
    except ReadError:
        return None
    if part.row.sensitivity is None and part.row.unit and unit and not factor(part.row.unit, unit):
        return None
    if covariance := part.row.covariance:
        return Size(math.copysign(math.sqrt(abs(covariance)), covariance), 0)
    limits = part.variance_limits.power(0.5)
    return Size(part.u, (limits.high - limits.low) / 2)


def _total(scope: Scope, at: int, key: str, unit: str) -> Size | None:
    found = totals_on(scope, at, key)
    if not found:
        is_split = key == "u" and scope.figure(at, "type-a") and scope.figure(at, "type-b")
        return _size(scope, at, unit) if is_split else None
    _, number, own = found[0]
    scale = factor(own, unit) if own and unit and key != "k" else 1
    if scale is None:
        return None
    scale **= 2 if key == "variance" else 1
    return Size(abs(float(number)) * scale, half_unit_of_total(number) * scale)


def _factors(scope: Scope, at: int, previous: int | None, stated: list[int]) -> list[float]:
    """What an item may be expanded by: its own k, the sheet's, the figure before it, or 2."""
    if own := figure_in(scope.view.block.items[at].k or coverage_in(scope.view.name(at))):
        return [float(own.number) or 2]
    if scope.view.block.items[at].role == "component" and scope.text(at, "sensitivity"):
        return [2]
    of_fields = (figure_in(scope.view.block.fields[each].k) for each in scope.fields)
    if shared := [float(figure.number) for figure in of_fields if figure and figure.number > 1]:
        return [*shared, 2]
    beside = stated if previous is None else [*stated, previous]
    found = [float(total.number) for each in beside for total in totals_on(scope, each, "k")[:1]]
    return [*(k for k in found if 1.6 <= k <= 4.6), *([] if stated and found else [2, 1.96])] or [2]
