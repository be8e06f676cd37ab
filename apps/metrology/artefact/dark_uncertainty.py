"""Estimators of τ², the variance between laboratories that their uncertainties do not explain.

Each takes results `x` and variances `v` with a row for each laboratory and a column for each data
set, so that one call serves a whole bootstrap. `v` may have a single column.
"""

from collections.abc import Callable

import numpy as np

from apps.metrology.chi_squared import Floats

TauSquared = Callable[[Floats, Floats], Floats]

_TOLERANCE = 1e-7  # of chi-squared; Newton's step from there squares it
_MOST_STEPS = 200


def weighted_means(x: Floats, w: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", w, x) / w.sum(axis=0))


def excess_rate(w: Floats) -> Floats:
    """How fast the expected chi-squared grows with τ²: Σw − Σw²/Σw, without the cancellation."""
    earlier = w.cumsum(axis=0)
    return np.asarray(2 * (w[1:] * (earlier[:-1] / earlier[-1])).sum(axis=0))


def dersimonian_laird(x: Floats, v: Floats) -> Floats:
    """By the method of moments."""
    w = 1 / v
    deviations = x - weighted_means(x, w)
    chi_squared = np.einsum("ij,ij,ij->j", w, deviations, deviations)
    return np.asarray(np.maximum((chi_squared - (len(x) - 1)) / excess_rate(w), 0))


def mandel_paule(x: Floats, v: Floats) -> Floats:
    """The τ² that brings chi-squared down to n − 1.

    1/chi-squared is concave and nearly straight in τ², so Newton's method on it rises from 0 to
    the root in a few steps and never overshoots.
    """
    dof = len(x) - 1
    tau_squared = np.zeros(x.shape[1])
    unsettled, w = np.arange(x.shape[1]), 1 / v
    for _ in range(_MOST_STEPS):
        deviations = x - weighted_means(x, w)
        pulls = np.multiply(w, deviations, out=w if w.shape == x.shape else None)
        chi_squared = np.einsum("ij,ij->j", pulls, deviations)
        excess = np.maximum(chi_squared / dof - 1, 0)
        slope = np.einsum("ij,ij->j", pulls, pulls)
        tau_squared[unsettled] += excess * (chi_squared / np.where(excess > 0, slope, 1))
        going = excess > _TOLERANCE
        if not going.any():
            return tau_squared
        if np.count_nonzero(going) < 0.8 * len(going):  # a few more steps cost less than a copy
            unsettled, x = unsettled[going], x.compress(going, axis=1)
            v = v.compress(going, axis=1) if v.shape[1] > 1 else v
        w = v + tau_squared[unsettled]
        np.reciprocal(w, out=w)
    raise ArithmeticError("The Mandel–Paule iteration did not converge.")


def tau_squared_of(estimator: TauSquared, x: Floats, u: Floats) -> float:
    """For one data set; 0 for a single result."""
    return float(estimator(x[:, None], u[:, None] ** 2)[0]) if len(x) > 1 else 0.0


RANDOM_EFFECTS: dict[str, TauSquared] = {
    "dersimonian-laird": dersimonian_laird,
    "mandel-paule": mandel_paule,
}
