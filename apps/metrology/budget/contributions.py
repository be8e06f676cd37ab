"""What one row adds to a budget: c²·s² (type A) or c²·a²/k_a (type B), GUM 4.2, 4.3 and 5.1."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from apps.metrology.budget.intervals import Interval, total, unrounded, unrounded_input
from apps.metrology.budget.stated import BudgetRow
from apps.metrology.budget.units import factor

DISTRIBUTIONS = ("normal", "normal (k=2)", "rectangular", "triangular", "U-shaped")

_TOLERANCE = 0.10  # between a stated and a recomputed contribution, in standard uncertainty
_COVERAGE = re.compile(r"\bk\s*=\s*([1-9](?:[.,][0-9]+)?)\b")
_DIVISORS = (
    (re.compile(r"^(re[ck]t|rett|rech|unif|square|r$)"), 3.0),
    (re.compile(r"^(tri|drei)"), 6.0),
    (re.compile(r"^(u\b|ushape|arc[ -]?sin)"), 2.0),
    (re.compile(r"^(norm|gaus|student|t-|n$|[-–—]?$)"), 1.0),
)


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """A row's standard uncertainty in the budget's unit, by each route, and the one used."""

    row: BudgetRow
    recomputed: float | None
    stated: float | None
    used: Literal["recomputed", "stated", "none"]
    u: float
    variance_limits: Interval  # of u², given the rounding of the row's figures
    warnings: tuple[str, ...]

    @property
    def dof(self) -> float:
        return float(self.row.dof) if self.row.dof and self.row.dof > 0 else math.inf

    @property
    def signed(self) -> float:
        """c·u(x), with the sign of the coefficient, or else of the stated contribution."""
        return math.copysign(self.u, self.row.sensitivity or self.row.u_contribution or 1)


def contribution(row: BudgetRow, unit: str) -> Contribution:
    """Recompute a row. The stated figure wins where they differ: it may be of second order."""
    warnings: list[str] = []
    stated, stated_limits = _stated(row, warnings) or (None, None)
    recomputed, limits = _recomputed(row, unit, stated is not None, warnings) or (None, None)
    used: Literal["recomputed", "stated", "none"] = "recomputed"
    u = recomputed or 0.0
    if recomputed is None:
        used, u = ("stated", stated) if stated else ("none", 0.0)
        if stated is None and not row.unread and row.covariance is None:
            warnings.append("no uncertainty is given; give one, or mark it negligible or unknown.")
    elif stated is not None and abs(stated - recomputed) > _TOLERANCE * recomputed:
        used, u = "stated", stated
        warnings.append(
            f"the stated contribution, {stated:.3g}, differs from the recomputed "
            f"{recomputed:.3g} {unit}".rstrip()
            + "; the stated one is used."
        )
    elif row.mark:
        used = "none"
    if row.unread:
        outcome = "the row's other figures are used" if u else "the row contributes nothing"
        warnings.append(f"not read as a number: {row.unread}; {outcome}.")
    if u and row.dof is not None and row.dof <= 0:
        warnings.append(f"{row.dof} degrees of freedom are impossible; taken as infinite.")
    return Contribution(
        row=row,
        recomputed=None if row.mark else recomputed,
        stated=stated,
        used=used,
        u=u,
        variance_limits=(stated_limits or limits or Interval(0, 0)).including(u * u),
        warnings=tuple(f"“{row.name}”: {warning}" for warning in warnings),
    )


def _stated(row: BudgetRow, warnings: list[str]) -> tuple[float, Interval] | None:
    """The variance column comes first: at equal digits it fixes u twice as closely."""
    variance, u = row.variance_contribution, row.u_contribution
    if variance is None or (u and not variance):
        return None if u is None else (abs(float(u)), unrounded(u).power(2))
    root = math.sqrt(variance)
    near = Interval(1 - _TOLERANCE, 1 + _TOLERANCE).times(unrounded(variance).power(0.5))
    if u is not None and not near.meets(unrounded(u)):
        warnings.append(
            f"the stated standard uncertainty, {float(u):.3g}, is not the root of the stated "
            f"contribution to the variance, {root:.3g}; it is not used."
        )
    return root, unrounded(variance)


def _recomputed(
    row: BudgetRow, unit: str, is_stated: bool, warnings: list[str]
) -> tuple[float, Interval] | None:
    if row.mark:
        return 0.0, Interval(0, 0)
    if row.sensitivity is None and is_stated:
        return None
    variance = _input_variance(row, warnings)
    if variance is None:
        return None
    if row.sensitivity is not None:
        c, c_limits = abs(float(row.sensitivity)), unrounded_input(row.sensitivity)
    else:
        conversion = factor(row.unit, unit) if row.unit and unit else 1.0
        if conversion is None:
            warnings.append(f"no sensitivity coefficient turns {row.unit} into {unit}; 1 is used.")
        c = conversion or 1.0
        c_limits = Interval(c, c)
    return c * math.sqrt(variance[0]), variance[1].times(c_limits.power(2))


def _input_variance(row: BudgetRow, warnings: list[str]) -> tuple[float, Interval] | None:
    s, a = row.type_a, row.type_b
    if s is None and a is None:
        if row.u is not None:
            return float(row.u) ** 2, unrounded_input(row.u).power(2)
        if row.variance is not None:
            return float(row.variance), unrounded_input(row.variance)
        is_standard = row.evaluation == "A" and row.divisor is None
        s, a = (row.u_or_a, None) if is_standard else (None, row.u_or_a)
    terms = [] if s is None else [(s, 1.0)]
    if a is not None:
        stated = row.divisor and float(row.divisor) ** 2
        terms.append((a, stated or _divisor(row.distribution, warnings)))
    if not terms:
        return None
    return (
        sum(float(size) ** 2 / divisor for size, divisor in terms),
        total([unrounded_input(size).power(2).scaled(1 / divisor) for size, divisor in terms]),
    )


def divisor_of(distribution: str) -> float | None:
    """k_a, which divides a²; None for a distribution that is not known."""
    text = unicodedata.normalize("NFKC", distribution).strip().casefold()
    divisor = next((divisor for name, divisor in _DIVISORS if name.search(text)), None)
    if divisor in (None, 1.0) and (coverage := _COVERAGE.search(text)):
        return float(coverage[1].replace(",", ".")) ** 2
    return divisor


def _divisor(distribution: str, warnings: list[str]) -> float:
    divisor = divisor_of(distribution)
    if divisor is None:
        warnings.append(
            f"the distribution “{distribution}” is none of {', '.join(DISTRIBUTIONS)}; "
            "taken as normal."
        )
    return divisor or 1.0
