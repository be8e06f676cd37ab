"""A budget's totals (GUM 5.1, G.4), and how the stated ones compare with them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.metrology.budget.contributions import Contribution, contribution
from apps.metrology.budget.intervals import (
    Interval,
    half_unit,
    total,
    unrounded,
    unrounded_input,
    unrounded_total,
)
from apps.metrology.budget.stated import Budget
from apps.metrology.budget.units import factor

_STANDARD_GRAVITY = 9.80665  # m/s²
_GRAVITY_ON_EARTH = Interval(9.76, 9.84)
_NAMES = {
    "variance": "sum of variances",
    "u": "combined standard uncertainty",
    "dof": "number of degrees of freedom",
    "k": "coverage factor",
    "U": "expanded uncertainty",
    "U_uncorrected": "expanded uncertainty with corrections not applied",
    "U_relative": "relative expanded uncertainty",
    "correction": "total correction",
}
_OTHER_PROBABILITIES = (0.9545, 0.99, 0.9973)


@dataclass(frozen=True, kw_only=True)
class Recomputed:
    """Figures are in the budget's unit."""

    budget: Budget
    contributions: tuple[Contribution, ...]
    u: float
    u_limits: Interval  # given the rounding of the rows' figures
    dof: int | None  # None: infinite, or not defined where rows are correlated
    k: float
    U: float
    correction: float
    U_uncorrected: float
    U_relative: float | None  # U/g at standard gravity, for a budget of an acceleration
    warnings: tuple[str, ...] = ()
    covariance: float = 0.0  # what correlations add to u²
    differing: frozenset[str] = frozenset()  # the fields of `budget.stated` that are not confirmed

    @property
    def is_correlated(self) -> bool:
        return bool(self.covariance)

    def share(self, part: Contribution) -> float:
        """A row's fraction of the variance."""
        return (part.u / self.u) ** 2 if self.u else 0.0


def recompute(budget: Budget) -> Recomputed:
    parts = tuple(contribution(row, budget.unit) for row in budget.rows)
    u = math.hypot(*(part.u for part in parts))
    dof = _effective_dof([(part.u**2, part.dof) for part in parts], u**2)
    limits = total([part.variance_limits for part in parts])
    covariance, slack = _covariance(budget, parts)
    impossible = u * u + covariance < -slack - (limits.high - u * u)
    if covariance:
        u, dof = math.sqrt(max(0, u * u + covariance)), math.inf
        limits = Interval(
            max(0, limits.low + covariance - slack), max(0, limits.high + covariance + slack)
        )
    k = _coverage_factor(dof)
    correction = float(sum(row.correction or 0 for row in budget.rows))
    to_si = factor(budget.unit, "m/s²")
    result = Recomputed(
        budget=budget,
        contributions=parts,
        u=u,
        u_limits=limits.power(0.5),
        dof=None if math.isinf(dof) else int(dof),
        k=k,
        U=k * u,
        correction=correction,
        U_uncorrected=k * u + abs(correction),
        U_relative=k * u * to_si / _STANDARD_GRAVITY if to_si else None,
        covariance=covariance,
    )
    of_rows = [warning for part in parts for warning in part.warnings]
    if impossible:
        of_rows.append("The covariance terms take away more than the sum of the variances.")
    elif not any(part.u for part in parts):
        of_rows.append("No row gives an uncertainty.")
    of_totals = dict(_total_warnings(result))
    warnings = (*budget.notes, *of_rows, *of_totals.values())
    return replace(result, warnings=warnings, differing=frozenset(of_totals))


def _covariance(budget: Budget, parts: tuple[Contribution, ...]) -> tuple[float, float]:
    """Σ 2·r·cᵢuᵢ·cⱼuⱼ (GUM 5.2.2) and the stated terms; and how far rounding may have moved it."""
    stated = [row.covariance for row in budget.rows if row.covariance]
    covariance, slack = float(sum(stated)), sum(map(half_unit, stated))
    named = {part.row.name: part for part in parts} if budget.correlations else {}
    for each in budget.correlations:
        one, other = named[each.first], named[each.second]
        covariance += 2 * float(each.r) * one.signed * other.signed
        product = one.variance_limits.times(other.variance_limits).power(0.5)
        slack += abs(float(each.r)) * (product.high - product.low)
    return covariance, slack


def _effective_dof(variances_and_dofs: list[tuple[float, float]], variance: float) -> float:
    """Welch-Satterthwaite, rounded down, in shares of the variance so that nothing underflows."""
    if not variance:
        return math.inf
    shares = [(part / variance, dof) for part, dof in variances_and_dofs]
    inverse = sum(share * share / dof for share, dof in shares if dof < math.inf)
    if inverse < 1e-15:
        return math.inf
    return max(1, math.floor(1 / inverse + 1e-9))  # 1/(1/49) is just under 49


def _coverage_factor(dof: float, probability: float = 0.95) -> float:
    # Every snapshot imports this package, and most uses of one never need SciPy.
    from scipy.special import ndtri, stdtrit

    below = 0.5 + probability / 2
    return float(ndtri(below) if math.isinf(dof) else stdtrit(dof, below))


def _total_warnings(result: Recomputed) -> Iterator[tuple[str, str]]:
    budget, stated, u = result.budget, result.budget.stated, result.u_limits
    parts = result.contributions
    fewest = _effective_dof([(p.variance_limits.high, p.dof) for p in parts], u.low**2)
    most = _effective_dof([(p.variance_limits.low, p.dof) for p in parts], u.high**2)
    k = Interval(_coverage_factor(most), _coverage_factor(fewest))
    if result.is_correlated:
        fewest, most, k = 0, math.inf, Interval(result.k, result.k)
    # A stated k of 2.0 passes for 1.96, and then explains a U of 2u; so does stating no k.
    own_k = Decimal(2) if stated.k is None else stated.k
    if stated.k and _is_convention(stated.k, result):
        k = unrounded_input(stated.k)
    expanded = (k.including(float(own_k)) if k.meets(unrounded(own_k)) else k).times(u)
    slack = sum(half_unit(row.correction) for row in budget.rows if row.correction)
    shift = Interval(max(0, abs(result.correction) - slack), abs(result.correction) + slack)
    uncorrected = total([expanded, shift])
    dof = math.inf if result.dof is None else result.dof

    checks = {
        "variance": (result.u**2, [u.power(2)]),
        "u": (result.u, [u]),
        "dof": (dof, [Interval(fewest, most + 1)]),
        "k": (result.k, [k]),
        # Some forms have one line for U, whether or not the corrections were applied.
        "U": (result.U, [expanded, uncorrected]),
    }
    if all(row.dof is None for row in budget.rows):
        del checks["dof"]  # the sheet does not show where its ν comes from
    # A site budget's figure may include the instrument's corrections, which it does not list.
    if budget.role != "site" or (budget.rows and budget.rows[0].correction is not None):
        checks["U_uncorrected"] = (result.U_uncorrected, [uncorrected])
    if result.U_relative:
        per_g = _GRAVITY_ON_EARTH.scaled(1 / _STANDARD_GRAVITY).scaled(result.U_relative / result.U)
        checks["U_relative"] = (
            result.U_relative,
            [expanded.times(per_g), uncorrected.times(per_g)],
        )
    for key, (value, limits) in checks.items():
        figure = getattr(stated, key)
        if figure is not None and not any(unrounded_total(figure).meets(span) for span in limits):
            yield key, _differs(key, figure, value)
    if stated.correction is not None:
        allowed = slack + half_unit(stated.correction) + 1e-9 * abs(result.correction)
        if abs(float(stated.correction) - result.correction) > allowed:
            yield "correction", _differs("correction", stated.correction, result.correction)


def _is_convention(k: Decimal, result: Recomputed) -> bool:
    """Whether k is 2 or 3, or Student's t at another usual probability than 95 %."""
    dof = result.dof or math.inf
    others = [_coverage_factor(dof, probability) for probability in _OTHER_PROBABILITIES]
    return k in (2, 3) or any(unrounded_input(k).meets(Interval(t, t)) for t in others)


def _differs(key: str, figure: Decimal, value: float) -> str:
    recomputed = "infinity" if math.isinf(value) else f"{value:.4g}"
    return (
        f"The stated {_NAMES[key]}, {float(figure):.4g}, differs from the recomputed {recomputed} "
        "by more than rounding explains."
    )
