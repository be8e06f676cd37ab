"""Arithmetic between the columns of a table, to the digits that they show."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from apps.formats.budgets.proposal.candidates import ROOTS, UNDIVIDED_B


class Rounded(NamedTuple):
    size: float
    error: float  # relative


Values = Sequence[Rounded | None]
Columns = Mapping[int, Values]
Allows = Callable[[int, str], bool]
_ONE = Rounded(1, 0)
_SURE = 6  # −ln of the chance that unrelated columns agree so well
_USUAL_DIVISORS = (1, 2, *ROOTS)
MOST_COLUMNS = 10  # bounds the search, which is cubic


def sources_of(result: Values, columns: Columns, allows: Allows) -> dict[int, str]:
    """The roles of the columns from which the contributions follow; empty if there are none."""
    columns = dict(list(columns.items())[-MOST_COLUMNS:])
    found = _product(result, columns, allows) or _two_types(result, columns, allows)
    standard = next((at for at, role in found.items() if role == "standard"), None)
    rest = {at: values for at, values in columns.items() if at not in found}
    if standard is not None:
        earlier = _product(
            columns[standard], rest, lambda at, role: role != "sensitivity" and allows(at, role)
        )
        found |= (
            earlier if "input" in earlier.values() else _two_types(columns[standard], rest, allows)
        )
        for at in rest.keys() - found.keys():
            if "variance" not in found.values() and is_square(rest[at], columns[standard]):
                found |= (
                    {at: "variance"}
                    if allows(at, "variance") and "sensitivity" in found.values()
                    else {}
                )
    return found


def _product(result: Values, columns: Columns, allows: Allows) -> dict[int, str]:
    """result = x·c/d, in any power of ten. A divisor may be left to the distribution."""

    def those(role: str) -> list[tuple[int | None, str]]:
        return [(at, role) for at in columns if allows(at, role)]

    best: tuple[tuple[float, ...], dict[int, str]] = ((0,), {})
    none: list[tuple[int | None, str]] = [(None, "")]
    divisors = [*none, *those("divisor"), *those("multiplier"), (None, "distribution")]
    for x, (c, _), (d, how) in product(columns, [*none, *those("sensitivity")], divisors):
        role = "input" if how else "standard"
        if x in (c, d) or (c is not None and c == d) or not allows(x, role):
            continue
        ones = [_ONE] * len(result)
        factors = (ones if at is None else columns[at] for at in (c, d))
        if share := _agreement(_ratios(result, columns[x], *factors, how=how), result, how):
            rank = (share, how != "distribution", c is not None, not how, c is None or x < c, x)
            roles = {x: role, c: "sensitivity", d: how}
            best = max(
                best,
                (rank, {at: r for at, r in roles.items() if at is not None}),
                key=lambda b: b[0],
            )
    return best[1]


def _ratios(
    result: Values, sizes: Values, cs: Values, ds: Values, *, how: str
) -> Iterator[Rounded]:
    for y, x, c, d in zip(result, sizes, cs, ds, strict=True):
        if y and x and y.size and x.size:
            c, d = c or _ONE, d or _ONE
            if c.size and d.size:
                value = x.size * c.size * (d.size if how == "multiplier" else 1 / d.size)
                yield Rounded(
                    value / y.size, x.error + y.error + min(c.error, 0.05) + min(d.error, 0.02)
                )


def _agreement(ratios: Iterator[Rounded], result: Values, how: str) -> float:
    """The share of rows that agree; 0 unless most do."""
    divisors = _USUAL_DIVISORS if how == "distribution" else (1,)
    rows = sum(bool(y and y.size) for y in result)
    agree = differ = 0
    evidence: dict[Rounded, float] = {}
    for ratio in ratios:
        offsets = (math.log10(ratio.size / divisor) for divisor in divisors)
        if any(
            abs(offset - round(offset)) * math.log(10) <= min(ratio.error, 0.3) + 0.005
            for offset in offsets
        ):
            agree += 1
            chance = (
                min(ratio.error + 0.005, 0.3)
                * len(divisors)
                * (0.2 if 0.8 < ratio.size < 3.6 else 1)
            )
            evidence[ratio] = -math.log(min(chance, 1))
        elif (differ := differ + 1) > rows / (8 if how == "distribution" else 4):
            return 0
    is_enough = (
        agree >= (3 if how == "distribution" else 2) and 2 * agree >= rows and agree >= 3 * differ
    )
    return agree / (agree + differ) if is_enough and sum(evidence.values()) > _SURE else 0


def _two_types(result: Values, columns: Columns, allows: Allows) -> dict[int, str]:
    """result² = a² + b², where a row has one or both."""
    for one, other in combinations(columns, 2):
        if allows(one, "type-a") and allows(other, UNDIVIDED_B):
            pairs = zip(columns[one], columns[other], strict=True)
            joined = [
                Rounded(math.hypot(*(p.size for p in parts)), max(p.error for p in parts))
                if (parts := [*filter(None, pair)])
                else None
                for pair in pairs
            ]
            if _constant(joined, result) == 1:
                return {one: "type-a", other: UNDIVIDED_B}
    return {}


def root(values: Values) -> Values:
    return [each and Rounded(math.sqrt(each.size), each.error / 2) for each in values]


def is_square(values: Values, of: Values) -> bool:
    ratio = _constant(root(values), of)
    return (
        ratio is not None
        and math.isclose(2 * math.log10(ratio), round(2 * math.log10(ratio)), abs_tol=0.03)
        and ratio_of(values, of) is None
    )


def ratio_of(values: Values, of: Values) -> float | None:
    """The one factor between two columns, if there is one. Single digits are taken as exact."""
    return _constant(
        *(
            [each and Rounded(each.size, min(each.error, 0.05)) for each in column]
            for column in (values, of)
        )
    )


def _constant(values: Values, of: Values) -> float | None:
    ratios = sorted(
        (
            Rounded(a.size / b.size, a.error + b.error + 0.005)
            for a, b in zip(values, of, strict=True)
            if a and b and a.size and b.size
        ),
        key=lambda ratio: ratio.error,
    )
    if len(ratios) < 2 or len({each.size for each in of if each and each.size}) < 2:
        return None
    for guess in (_ONE, *ratios[:3]):
        agree = sum(abs(math.log(r.size / guess.size)) <= r.error + guess.error for r in ratios)
        if agree >= max(2, 0.8 * len(ratios)):
            return guess.size
    return None


def sums_to(values: Values, whole: float) -> bool:
    """Whether the rows do, but for a few totals at their end."""
    total = slack = 0.0
    for count, each in enumerate(filter(None, values), 1):
        total, slack = total + each.size, slack + each.size * each.error
        if (
            count > 1
            and abs(total - whole) <= min(slack, 0.03 * whole) + 0.002 * whole
            and count >= sum(map(bool, values)) - 4
        ):
            return True
    return False


def is_share(values: Values, result: Values) -> bool:
    """Whether it sums to 100 or to 1, in proportion to the variances."""
    is_whole = sums_to(values, 100) or sums_to(values, 1)
    return is_whole and bool(_constant(root(values), result)) and _constant(values, result) != 1
