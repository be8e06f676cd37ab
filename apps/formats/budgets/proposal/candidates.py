"""The roles that a field of figures may have, each with a cost: how unlikely its heading makes it.

A cost of 2 or more yields only to the sheet's arithmetic. Under 2, the choice is a question unless
the arithmetic makes it.
"""

import math
from collections.abc import Sequence

from apps.formats.budgets import lexicon
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.headings import Column
from apps.formats.cells import is_infinite
from apps.formats.mapping import UNUSED

# Type B as a standard uncertainty, and contributions that are expanded.
UNDIVIDED_B, EXPANDED = "type-b, undivided", "contribution, expanded"
ROOTS = tuple(map(math.sqrt, (2, 3, 6, 12)))
_WHOLE_DIVISORS = (1, 2, 3, 1.96, 2.58)
_SAMPLE = 30
_SIZES = ("standard", "standard-input", "input", "limit", "expanded", "uncertainty")
_INPUTS = (*_SIZES, "type-a", "type-b", "variance")
_RESULTS = ("contribution", "variance-contribution")


def role_of(candidate: str) -> str:
    return candidate.partition(",")[0]


def add_costs(columns: Sequence[Column], mark: str) -> None:
    for column in columns:
        if not column.role:
            beside = [
                each
                for each in columns
                if each is not column
                and each.role != UNUSED
                and all(
                    theirs in ("", own)
                    for own, theirs in zip(column.scope, each.scope, strict=True)
                )
            ]
            column.costs = _costs(column, beside, mark)


def is_divisor(column: Column, mark: str, surely: bool = False) -> bool:
    """Whether its figures are those that divide half-widths. Only a root makes it sure."""
    return _are_among(column, mark, 1, surely)


def _are_among(column: Column, mark: str, power: int, surely: bool) -> bool:
    figures = (figure_in(text, mark) for text in column.cells[:_SAMPLE])
    sizes = [float(figure.number) for figure in figures if figure and figure.number]

    def count(usual: Sequence[float]) -> int:
        return sum(
            any(math.isclose(size**power, u, rel_tol=0.021) for u in usual) for size in sizes
        )

    roots = count(ROOTS)
    return (
        bool(sizes)
        and roots + count(_WHOLE_DIVISORS) >= 0.8 * len(sizes)
        and (roots > 0 or not surely)
    )


def _costs(column: Column, beside: Sequence[Column], mark: str) -> dict[str, float]:
    def find(*meanings: str) -> list[Column]:
        return [each for each in beside if not each.role and each.meaning in meanings]

    coefficients, results = find("sensitivity"), find(*_RESULTS)
    is_divided = bool(find("divisor", "factor")) or any(
        (
            each.role == "distribution"
            and each.share(lambda t: lexicon.squared_divisor(t) != 1 or "=" in t)
        )
        or (not each.role and not each.meaning and not each.band and is_divisor(each, mark, True))
        for each in beside
    )
    is_last = not any(each.at > column.at for each in find(*_INPUTS, *_RESULTS))
    follows_c = bool(coefficients) and coefficients[0].at < column.at
    match column.meaning:
        case "contribution" if lexicon.says_expanded(column.heading) or column.k not in ("", "1"):
            return {EXPANDED: 0} if column.k else {EXPANDED: 0, "contribution": 3}
        case "contribution":
            return {"contribution": 0, "variance-contribution": 4, "standard": 4}
        case "variance" if results or (coefficients and not follows_c):
            return {"variance": 0, "variance-contribution": 3}
        case "variance" | "variance-contribution":
            return {"variance-contribution": 0, "variance": 3}
        case "standard" | "standard-input" | "uncertainty" if (
            is_last and find(*_INPUTS) and not results
        ):
            if column.meaning == "standard-input" or (coefficients and not follows_c):
                return {"standard": 0, "contribution": 3}
            return {"contribution": 0, "standard": 3}
        case "standard" | "standard-input":
            if results or coefficients or column.meaning != "standard" or not is_last:
                return {
                    "standard": 0,
                    "contribution": 1 if follows_c and not results else 4,
                    "input": 5,
                }
            has_units = any(each.role == "unit" for each in beside)
            is_open = find("divisor", "factor") and not lexicon.says_standard(column.heading)
            return {"standard" if has_units else "contribution": 0, "input": 1 if is_open else 5}
        case "uncertainty" | "value" | "expanded" if column.k not in ("", "1"):
            return {"input": 0}
        case "count":
            return {UNUSED: 0}
        case "uncertainty":
            if find("divisor", "factor") or column.k:
                return {"input": 0, "standard": 3, "contribution": 4}
            return {"input": 0, "standard": 1 if is_divided else 3, "contribution": 4, EXPANDED: 4}
        case "input" | "limit" | "expanded":
            return {"input": 0, "standard": 4, "contribution": 5}
        case "type-a":
            return {"type-a": 0}
        case "type-b" if lexicon.says_standard(column.heading):
            return {UNDIVIDED_B: 0, "type-b": 5}
        case "type-b":
            return {"type-b": 0, UNDIVIDED_B: 3}
        case "sensitivity":
            is_applied = any("contrib" in each.heading.lower() for each in find("type-a", "type-b"))
            return {"sensitivity": 4 * is_applied, UNUSED: 4 * (not is_applied)}
        case "divisor" | "factor":
            return _of_factors(column, mark)
        case "value" if not find(*_INPUTS):
            if is_divided and not results:
                return {
                    "input": 0,
                    "standard": 1 + 2 * bool(find("divisor", "factor")),
                    "contribution": 4,
                }
            return {"estimate": 0, "input": 2.5, "standard": 2.5, "contribution": 2.5}
        case "value":
            return {"estimate": 0, "input": 5}
        case "share":
            return {"share": 0, "contribution": 4}
        case "dof" | "correction" | "correlation":
            return {column.meaning: 0}
        case "remark":
            return {"remark": 0}
    if any(column.scope) and not any(e.scope == column.scope and not e.role for e in beside):
        return _of_bands(column, beside, is_divided, bool(coefficients))
    return _of_cells(column, mark)


def _of_bands(
    column: Column, beside: Sequence[Column], is_divided: bool, has_coefficient: bool
) -> dict[str, float]:
    """Bands hold contributions, unless the table has factors and nothing to apply them to."""
    has_input = any(not each.role and each.meaning in (*_INPUTS, "value") for each in beside)
    has_divisor = any(not each.role and each.meaning in ("divisor", "factor") for each in beside)
    if column.k not in ("", "1"):
        return {EXPANDED: 0, "input": 1} if is_divided or has_coefficient else {EXPANDED: 0}
    costs = {"contribution": 0.0, "variance-contribution": 5, EXPANDED: 4}
    costs |= {"input": 1 if has_divisor and not has_input else 3} if is_divided else {}
    return costs | ({"standard": 3 if has_input else 1} if has_coefficient else {})


def _of_factors(column: Column, mark: str) -> dict[str, float]:
    sizes = [f.number for text in column.cells if (f := figure_in(text, mark))]
    if sizes and max(sizes) <= 1 and min(sizes) < 1 and _are_among(column, mark, -1, False):
        return {"multiplier": 0, "divisor": 4}
    if column.meaning == "divisor" or is_divisor(column, mark):
        return {"divisor": 0, "sensitivity": 4}
    return {"divisor": 1, "sensitivity": 0.5}


def _of_cells(column: Column, mark: str) -> dict[str, float]:
    """With no known heading, only a few kinds of figure speak for themselves."""
    sizes = {abs(f.number) for text in column.cells if (f := figure_in(text, mark))}
    if column.share(is_infinite):
        return {"dof": 0}
    if len(column.cells) > 2 and sizes <= {0}:
        return {"estimate": 0}
    if len(column.cells) > 2 and sizes == {1}:
        return {"sensitivity": 0, "divisor": 0}
    if is_divisor(column, mark, surely=True) and len(sizes) < max(len(column.cells), 3):
        return {"divisor": 0}
    if _are_among(column, mark, -1, surely=True) and len(sizes) < len(column.cells) and 1 in sizes:
        return {"multiplier": 0.5}
    return {}
