"""Words and sizes that may change what a figure means, in a table that no total vouches for."""

import math
import re
from collections.abc import Iterator, Sequence

from apps.formats.budgets import lexicon
from apps.formats.budgets.proposal.sums import Item
from apps.formats.budgets.scopes import FIGURE_ROLES, Scope
from apps.formats.budgets.wording import coverage_in, is_unit, unit_in, words
from apps.formats.problems import quote
from apps.metrology.budget.units import factor

_NOT_COUNTED = re.compile(
    r"\bnot (incl|count|used|consider|taken)|\bexclud|for information|information only|included in"
    r"|^(of which|davon|dont)\b|^(no|false|nein|non)$|[ck]orrela"
)
_NOT_STANDARD = re.compile(
    r"half[ -]?(width|range)|full[ -]?(width|range)|peak[ -]to|\bp-?p\b|worst|\bexpanded|\b9[59] ?%"
    r"|rectangular|triangular|uniform dist|u-shaped|\bmax(imum|\.) |\blimits?\b|toleran"
)
_APART = 10  # times the root sum of squares of all the other components


def caveats(scope: Scope, counted: Sequence[Item]) -> Iterator[tuple[Item, str]]:
    view = scope.view
    figures = [scope.by_role[role] for role in FIGURE_ROLES if role in scope.by_role]
    is_standard = any(lexicon.says_standard(view.heading(at)) for at in figures)
    unit = "" if "sensitivity" in scope.by_role else view.block.fields[figures[-1]].unit
    remarks = [at for at in scope.fields if view.block.fields[at].role in ("name", "remark")]
    for item in counted:
        is_divided = any(scope.text(item.at, role) for role in ("distribution", "divisor"))
        for text in filter(None, (view.text(item.at, at) for at in remarks)):
            is_raw = _NOT_STANDARD.search(words(text)) or coverage_in(text) not in ("", "1")
            if _NOT_COUNTED.search(words(text)) and "correlation" not in scope.by_role:
                yield item, f"it says {quote(text)}; confirm that it counts as it stands"
            elif is_raw and not (is_standard or is_divided):
                yield item, f"it says {quote(text)}; set its k if it is no standard uncertainty"
        stated = scope.figure(item.at, "contribution")
        if stated and stated.number < 0 and "sensitivity" not in scope.by_role:
            yield item, "this is negative; confirm that it adds, or make it a covariance term"
        own = unit_in(scope.name(item.at))
        is_named = is_unit(own) and re.fullmatch(r"\D{4,}[(\[/].*", scope.name(item.at))
        if unit and is_named and len(figures) == 1 and factor(own, unit) is None:
            yield item, f"its name says {own} and its column {unit}; confirm that it is a component"
    for item in _outsized(counted):
        yield item, "this is far larger than the other rows; confirm that it is a component"


def _outsized(counted: Sequence[Item]) -> Iterator[Item]:
    """The first or last few, if they dwarf the rest: conditions, or totals in another unit."""
    sized = [(abs(size.value), item) for item in counted if (size := item.sizes[0])]
    for count in range(1, min(5, len(sized) - 1)):
        for few, rest in ((sized[:count], sized[count:]), (sized[-count:], sized[:-count])):
            if min(size for size, _ in few) > _APART * math.hypot(*(size for size, _ in rest)) > 0:
                yield few[0][1]
