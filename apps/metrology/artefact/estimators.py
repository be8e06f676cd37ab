"""The reference value of one point by each method, and the variance of each deviation from it.

Results `x` come less a nominal value. `members` marks those in the reference: one or more.
"""

import math
from dataclasses import dataclass

import numpy as np

from apps.metrology.artefact.dark_uncertainty import RANDOM_EFFECTS, TauSquared, mandel_paule
from apps.metrology.artefact.lcs import Mask
from apps.metrology.artefact.simulation import median_variances
from apps.metrology.chi_squared import Floats


@dataclass(frozen=True)
class Estimate:
    value: float
    variance: float
    deviation_variances: Floats
    weights: Floats | None
    tau: float | None = None


def estimate(method: str, x: Floats, u: Floats, members: Mask, seed: int) -> Estimate:
    """For `lcs`, `members` is the subset already chosen."""
    if method in RANDOM_EFFECTS:
        tau_squared = _tau_squared(RANDOM_EFFECTS[method], x[members], u[members])
        return weighted_mean(x, u**2 + tau_squared, members, math.sqrt(tau_squared))
    if method == "median":
        variance, deviation_variances = median_variances(x, u, members, seed)
        return Estimate(float(np.median(x[members])), variance, deviation_variances, None)
    if method == "mean":
        weights = members / members.sum()
        return _linear(x, u, weights, float(weights**2 @ u**2))
    if method == "power-moderated" and members.sum() > 1:
        return _power_moderated(x, u, members)
    return weighted_mean(x, u**2, members)


def weighted_mean(x: Floats, v: Floats, members: Mask, tau: float | None = None) -> Estimate:
    w = members / v
    total = float(w.sum())
    weights = w / total
    # v − u_ref² inside, in a form that cannot fall below 0.
    deviation_variances = np.where(members, v * (1 - weights), v + 1 / total)
    return Estimate(float(weights @ x), 1 / total, deviation_variances, weights, tau)


def _tau_squared(estimator: TauSquared, x: Floats, u: Floats) -> float:
    return float(estimator(x[:, None], u[:, None] ** 2)[0]) if len(x) > 1 else 0.0


def _power_moderated(x: Floats, u: Floats, members: Mask) -> Estimate:
    count = int(members.sum())
    alpha = 2 - 3 / count
    tau_squared = _tau_squared(mandel_paule, x[members], u[members])
    v = u**2 + tau_squared
    typical = max(x[members].var(ddof=1), count * weighted_mean(x, v, members).variance)  # S²
    p = members * (v / typical) ** (-alpha / 2) / typical
    return _linear(x, u, p / p.sum(), float(1 / p.sum()), math.sqrt(tau_squared))


def _linear(
    x: Floats, u: Floats, weights: Floats, variance: float, tau: float | None = None
) -> Estimate:
    deviation_variances = np.maximum((1 - 2 * weights) * u**2 + variance, 0)
    return Estimate(float(weights @ x), variance, deviation_variances, weights, tau)
