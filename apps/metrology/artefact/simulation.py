"""Uncertainties by seeded simulation: the median's, and the random-effects bootstrap.

Every point starts from the same seed, so its figures do not depend on the other points.
"""

import math
from functools import lru_cache

import numpy as np

from apps.metrology.artefact.dark_uncertainty import TauSquared, excess_rate, weighted_means
from apps.metrology.artefact.lcs import Mask
from apps.metrology.chi_squared import Floats

_MEDIAN_DRAWS = 50_000
_COVERAGE = 0.95


def _generator(seed: int, stream: int) -> np.random.Generator:
    return np.random.default_rng([seed % 2**64, stream])


@lru_cache(maxsize=2)
def _normal_draws(seed: int, rows: int, columns: int) -> Floats:
    draws = _generator(seed, 0).standard_normal((rows, columns))
    draws.flags.writeable = False
    return draws


def median_variances(
    x: Floats, u: Floats, members: Mask, seed: int, correlation: Floats | None = None
) -> tuple[float, Floats]:
    """The variance of the members' median, and of each result's difference from it."""
    draws = _normal_draws(seed, len(x), _MEDIAN_DRAWS)
    if correlation is not None:
        draws = np.linalg.cholesky(correlation) @ draws
    ordered = np.empty((_MEDIAN_DRAWS, int(members.sum())))
    # In slices that stay in the processor's cache while they are transposed.
    for at in range(0, _MEDIAN_DRAWS, 2000):
        ordered[at : at + 2000] = (
            draws[members, at : at + 2000] * u[members, None] + x[members, None]
        ).T
    ordered.sort(axis=1)
    count = ordered.shape[1]
    medians = (ordered[:, (count - 1) // 2] + ordered[:, count // 2]) / 2
    variances = [(row * scale - medians).var(ddof=1) for row, scale in zip(draws, u, strict=True)]
    return float(medians.var(ddof=1)), np.array(variances)


def bootstrap(
    u: Floats,
    dof: Floats,
    members: Mask,
    tau: float,
    estimator: TauSquared,
    replicates: int,
    seed: int,
) -> Floats:
    """For each result, the half-width that holds 95 % of its simulated d.

    A replicate draws τ², then each result, then each u that has finite degrees of freedom, and
    estimates the reference value afresh.
    """
    generator = _generator(seed, 1)
    v = u[:, None] ** 2
    tau_squared = _draw_tau_squared(generator, 1 / v[members, 0], tau**2, replicates)
    x = np.sqrt(v + tau_squared)
    x *= _normal_draws(seed, len(u), replicates)
    v, dof = v[members], dof[members]
    finite = np.isfinite(dof)
    if finite.any():
        v = np.repeat(v, replicates, axis=1)
        nu = dof[finite, None]
        # With a fraction of a degree of freedom, a draw can be 0.
        v[finite] *= nu / np.maximum(generator.chisquare(nu, (len(nu), replicates)), 1e-30)
    inside = x[members]
    x -= weighted_means(inside, 1 / (v + estimator(inside, v)))
    rank = math.ceil(_COVERAGE * replicates) - 1
    np.abs(x, out=x).partition(rank, axis=1)
    return np.array(x[:, rank])


def _draw_tau_squared(
    generator: np.random.Generator, w: Floats, tau_squared: float, replicates: int
) -> Floats:
    """From a gamma distribution with the mean and variance that Cochran's Q has at this τ²."""
    dof, rate, shares = len(w) - 1, float(excess_rate(w)), w / w.sum()
    excess = rate * tau_squared
    # Σw² − 2Σw³/Σw + (Σw²/Σw)², over rate². It lies from 1/dof to 1, but for rounding.
    spread = (shares**2).sum() - 2 * (shares**3).sum() + (shares**2).sum() ** 2
    spread = np.clip(spread * (w.sum() / rate) ** 2, 1 / dof, 1)
    mean = dof + excess
    scale = 2 * (dof / mean + 2 * excess / mean + spread * excess * (excess / mean))
    return np.maximum(generator.gamma(mean / scale, scale, replicates) - dof, 0) / rate
