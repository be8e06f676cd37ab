"""Uncertainties by seeded simulation: the median's, and the random-effects bootstrap.

Every point starts from the same seed, so its figures do not depend on the other points.
"""

import math
from functools import lru_cache

import numpy as np

from apps.metrology.artefact.dark_uncertainty import TauSquared, excess_rate, weighted_means
from apps.metrology.artefact.lcs import Mask
from apps.metrology.artefact.medians import column_medians
from apps.metrology.chi_squared import Floats

_MEDIAN_DRAWS = 50_000
_COVERAGE = 0.95
_SLICE = 5000  # replicates at a time, so that they stay in the processor's cache


def _generator(seed: int, stream: int) -> np.random.Generator:
    return np.random.default_rng([seed % 2**64, stream])


@lru_cache(maxsize=3)
def _normal_draws(seed: int, rows: int, columns: int) -> Floats:
    draws = _generator(seed, 0).standard_normal((rows, columns))
    draws.flags.writeable = False
    return draws


def median_variances(
    x: Floats, u: Floats, members: Mask, seed: int, correlation: Floats | None = None
) -> tuple[float, Floats]:
    """The variance of the members' median, and of each result's difference from it."""
    draws, spreads = _normal_draws(seed, len(x), _MEDIAN_DRAWS), _covariance_of_draws(seed, len(x))
    if correlation is not None:
        factor = np.linalg.cholesky(correlation)
        draws, spreads = factor @ draws, factor @ spreads @ factor.T
    medians = column_medians(draws, u, x, np.flatnonzero(members))
    medians -= medians.mean()
    variance = float(np.square(medians).sum()) / (_MEDIAN_DRAWS - 1)
    own = u**2 * spreads.diagonal()
    variances = own + variance - 2 * u * np.einsum("ij,j->i", draws, medians) / (_MEDIAN_DRAWS - 1)
    # Of a result that is the median in every draw, only rounding error is left.
    return variance, np.where(variances > 1e-13 * own, variances, 0)


@lru_cache(maxsize=8)
def _covariance_of_draws(seed: int, rows: int) -> Floats:
    return np.atleast_2d(np.cov(_normal_draws(seed, rows, _MEDIAN_DRAWS)))


def bootstrap(
    u: Floats,
    dof: Floats,
    members: Mask,
    tau: float,
    estimator: TauSquared,
    replicates: int,
    seed: int,
    gaussian_outside: bool = True,
) -> Floats:
    """For each result, the half-width that holds 95 % of its simulated d.

    A replicate draws τ², then each result, then each u that has finite degrees of freedom, and
    estimates the reference value afresh. With `gaussian_outside`, a result outside the reference
    has 1.96 standard deviations instead, as in the NIST Consensus Builder.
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
    inside, references = x if members.all() else x[members], np.empty(replicates)
    for at in range(0, replicates, _SLICE):
        some = slice(at, at + _SLICE)
        values, variances = inside[:, some].copy(), v[:, some] if finite.any() else v
        references[some] = weighted_means(values, 1 / (variances + estimator(values, variances)))
    x -= references
    rank = math.ceil(_COVERAGE * replicates) - 1
    np.abs(x, out=x).partition(rank, axis=1)
    if not gaussian_outside:
        return np.array(x[:, rank])
    return np.where(members, x[:, rank], 1.96 * np.sqrt(u**2 + tau**2 + references.var(ddof=1)))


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
