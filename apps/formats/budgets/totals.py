"""The totals that a sheet states. A total's figure may stand in any column of its line."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from apps.formats.budgets.figures import Figure, converted, figure_in
from apps.formats.budgets.lexicon import label_of
from apps.formats.budgets.scopes import Scope
from apps.formats.budgets.wording import is_unit, looks_numeric, root_unit, tidy, usual_unit
from apps.formats.mapping import HEADING, BlockView
from apps.formats.problems import quote
from apps.formats.release_0_1 import at_old_path
from apps.metrology.budget import StatedTotals
from apps.metrology.budget.intervals import half_unit, half_unit_of_total
from apps.metrology.budget.units import factor, kind

__all__ = [
    "KEYS",
    "Total",
    "label_of",
    "labels_above",
    "stated_totals",
    "totals_on",
    "unread_totals",
]

# The field of StatedTotals for each role.
KEYS = {f"total-{key.replace('_', '-')}": key for key in StatedTotals.__dataclass_fields__}

_INLINE = re.compile(r"(?:[=:≈]|^corr\w*\.?) ?±? ?([-+]?\d[^=:()]*?) ?(?:\([^()]*\))?$", re.I)
_ONLY_COVERAGE = re.compile(r"\b[kp] ?= ?[\d.,]+ ?%?$")
# Where each total is looked for first.
_USUAL = ("contribution", "standard", "variance-contribution", "input", "type-a", "type-b")
_PLACES = {
    "variance": ("variance-contribution", "variance", *_USUAL),
    "dof": ("dof", *_USUAL),
    "k": (*_USUAL, "divisor"),
    "correction": ("correction",),
}
_LAST_PLACES = ("dof", "unused", "estimate")
# What a second figure on a total's line is, by the role of its field.
_BESIDE = {"dof": "dof", "correction": "correction", "variance-contribution": "variance"}


class Total(NamedTuple):
    key: str
    number: Decimal
    unit: str  # of a variance, the unit of its root


def totals_on(scope: Scope, item: int, key: str) -> list[Total]:
    """The total `key` first, if the item has a figure for it; then any others beside it."""
    segments = _segments(scope, item)
    main = next((each for each in segments if each[0] == key), None)
    main = main or next((each for each in segments if each[0] != "correction"), ("", {}))
    found = _best(scope, item, key, main[1])
    if not found:
        return []
    at, total = found
    totals = [total]
    block = scope.view.block
    own_k = block.items[item].k or (
        block.fields[at].k if label_of(scope.view.name(item)) != "U" else ""
    )
    if key == "U" and (k := figure_in(own_k)) and k.number > 1:
        totals.append(Total("k", k.number, ""))
    for label, figures in segments:
        if figures is not main[1]:
            other = _best(scope, item, label, figures) if label in KEYS.values() else None
            totals += [other[1]] if other else []
            continue
        for field, figure in figures.items():
            role = scope.view.block.fields[field].role
            beside = "k" if (key, role) == ("U", "divisor") else _BESIDE.get(role)
            if beside and field != at and (beside != "variance" or key == "u"):
                totals.append(
                    Total(beside, figure.number, _unit(scope, item, beside, field, figure))
                )
    return totals


def stated_totals(totals: Iterable[Total], unit: str) -> StatedTotals:
    """In the budget's unit. The first of each kind counts, and none that does not convert."""
    figures: dict[str, Decimal] = {}
    for key, number, own in totals:
        is_relative = kind(own) == "relative"
        if key == "U_relative" and kind(unit) == "relative":
            key = "U"
        elif key == "U" and is_relative and kind(unit) != "relative":
            key = "U_relative"
        if key == "U_relative":
            figures.setdefault(key, converted(number, own if is_relative else "1", "1"))
        elif key in ("k", "dof"):
            figures.setdefault(key, number)
        elif not own or factor(own, unit):
            if own and own != unit and half_unit_of_total(number) > half_unit(number):
                digits = max(len(number.normalize().as_tuple().digits), 2)
                number = Decimal(f"{number:.{digits}g}")  # 1800 ppm is 0.18 %, not 0.1800 %
            figures.setdefault(key, converted(number, own, unit, 2 if key == "variance" else 1))
    return StatedTotals(**figures)


def unread_totals(scope: Scope, item: int) -> list[str]:
    """A warning, for a total that has something like a figure and none that can be read."""
    texts = (scope.view.own(item, at) for at in scope.own)
    return [
        f"{quote(text)} beside {quote(scope.view.name(item))} is not a number and is not checked."
        for text in texts
        if looks_numeric(text) and not figure_in(text, scope.decimal_mark)
    ][:1]


def labels_above(view: BlockView, item: int) -> list[str]:
    """Some sheets set their totals as a small table, with the labels on the line above."""
    above = view.block.items.get(item - 1)
    if not above or above.role == HEADING or view.name(item):
        return []
    texts = [view.own(item - 1, at) for at in view.block.fields]
    return [] if any(map(looks_numeric, texts)) else [text for text in texts if label_of(text)]


def _segments(scope: Scope, item: int) -> list[tuple[str, dict[int, Figure]]]:
    """The line's figures by field, under each label that it has."""
    view, mark = scope.view, scope.decimal_mark
    first_name = scope.by_role.get("name", -1)
    segments: list[tuple[str, dict[int, Figure]]] = [("", {})]
    is_under = bool(labels_above(view, item))
    for at in scope.fields:
        if not (text := view.text(item, at)):
            continue
        role = view.block.fields[at].role
        figure = figure_in(text, mark)
        label = label_of(view.own(item - 1, at) if figure and is_under else view.own(item, at))
        if label and (segments[-1][1] or not segments[-1][0]):
            if segments[-1][0]:
                segments.append((label, {}))
            segments[-1] = (label, segments[-1][1])
        inline = None if figure else _INLINE.search(tidy(view.own(item, at)))
        if inline and (label == "k" or not _ONLY_COVERAGE.search(tidy(text))):
            figure = figure_in(inline[1], mark)
        if (
            figure
            and (label or not is_under)
            and role != "share"
            and not (role == "unused" and (at < first_name or view.heading(at)))
        ):
            segments[-1][1][at] = figure
    return [each for each in segments if each[1]]


def _best(
    scope: Scope, item: int, key: str, figures: dict[int, Figure]
) -> tuple[int, Total] | None:
    uses, places = scope.view.block.fields, _PLACES.get(key, _USUAL)

    def rank(at: int) -> tuple[bool, int]:
        role = uses[at].role
        last = 20 + _LAST_PLACES.index(role) if role in _LAST_PLACES else 10
        return at not in scope.own, places.index(role) if role in places else last

    shared = key in ("k", "dof") or scope.view.block.items[item].band
    usable = [
        at
        for at in figures
        if (shared or at in scope.own) and (uses[at].role != "correction" or key == "correction")
    ]
    if not usable:
        return None
    at = min(usable, key=rank)
    roles = {uses[each].role for each in usable}
    if uses[at].role == "type-a" and "type-b" in roles and key not in ("k", "dof"):
        return None  # a total for each type is not the budget's
    return at, Total(key, figures[at].number, _unit(scope, item, key, at, figures[at]))


def _unit(scope: Scope, item: int, key: str, at: int, figure: Figure) -> str:
    view = scope.view
    following = (view.own(item, each) for each in scope.fields if at < each <= at + 3)
    after = next(filter(None, following), "")
    unit = figure.unit or (after if is_unit(after) else "") or view.block.items[item].unit
    role = view.block.fields[at].role
    if not unit and role in _USUAL and key != "U_relative":
        unit = scope.unit(item, role)
        return unit if is_unit(unit) or unit == usual_unit(view.block.fields[at].unit) else ""
    return (root_unit(unit) if key == "variance" else "") or usual_unit(unit)


if not TYPE_CHECKING:  # so that mypy refuses these names to new code
    __getattr__ = at_old_path(__name__, "read_totals")
