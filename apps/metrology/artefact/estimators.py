"""What a method takes and gives at one point, and the weighted sums that most methods are."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apps.metrology.artefact.lcs import Mask
from apps.metrology.chi_squared import Floats

BIRGE = "birge"


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str
    seed: int = 1
    max_ties: int = 5
    bootstrap_replicates: int = 10_000
    uncertainty: str = "propagated"  # of the reference value; or "scatter"
    coverage: str = "2"  # of the reference value; or "student"
    expand: str = ""  # every u, by this factor or by BIRGE
    # False, as in release 0.1.0: the U95 of a result outside the reference is a percentile too.
    gaussian_outside: bool = True

    @property
    def scatter(self) -> bool:
        return self.uncertainty == "scatter"


@dataclass(frozen=True, kw_only=True)
class Sample:
    """The results at one point, less a nominal value. Their covariance is rᵢⱼ·uᵢ·uⱼ."""

    x: Floats
    u: Floats
    members: Mask  # those that may enter the reference
    dof: Floats | None = None
    correlation: Floats | None = None  # None: independent
    loops: NDArray[np.int_] | None = None  # each result's loop, from 0; None: there is one
    # Each result's assigned value, less the same nominal value, and its u.
    assigned: Floats | None = None
    u_assigned: Floats | None = None

    def covariance(self, tau_squared: float = 0.0) -> Floats:
        if self.correlation is None:
            return np.diag(self.u**2 + tau_squared)
        return self.correlation * np.outer(self.u, self.u) + tau_squared * np.eye(len(self.u))


@dataclass(frozen=True)
class Estimate:
    """`value` and `variance` are arrays where the results have different reference values."""

    value: float | Floats
    variance: float | Floats
    deviation_variances: Floats
    weights: Floats | None
    tau: float | None = None
    members: Mask | None = None  # where the method itself chooses them
    other_subsets: tuple[Mask, ...] = ()  # that it might have chosen, the best first
    U_bootstrap: Floats | None = None
    interval: tuple[float, float] | None = None  # that holds 95 % of the value's distribution
    numerical_error: float | None = None
    cut_off: float | None = None


class NoReferenceValueError(Exception):
    """The point has no reference value, for the cause given. The evaluation goes on."""


def scaled_mad(x: Floats) -> float:
    """The median absolute deviation, scaled to the standard deviation of a Gaussian."""
    return 1.4826 * float(np.median(np.abs(x - np.median(x))))


def weighted_mean(x: Floats, v: Floats, members: Mask, tau: float | None = None) -> Estimate:
    """Of independent results with variances `v`."""
    w = members / v
    total = float(w.sum())
    weights = w / total
    # v − u_ref² inside, in a form that cannot fall below 0.
    deviation_variances = np.where(members, v * (1 - weights), v + 1 / total)
    return Estimate(float(weights @ x), 1 / total, deviation_variances, weights, tau)


def weighted_sum(sample: Sample, weights: Floats, tau_squared: float = 0.0) -> Estimate:
    """Propagates the full covariance, plus τ² on its diagonal, through these weights."""
    covariance = sample.covariance(tau_squared)
    deviation = np.eye(len(weights)) - weights
    return Estimate(
        float(weights @ sample.x),
        float(weights @ covariance @ weights),
        np.maximum(np.vecdot(deviation @ covariance, deviation), 0),
        weights,
    )


def inverse_variance_mean(sample: Sample, members: Mask, tau_squared: float = 0.0) -> Estimate:
    """Weights 1/(u² + τ²), whatever the correlations; the uncertainties allow for them."""
    found = weighted_mean(sample.x, sample.u**2 + tau_squared, members)
    if sample.correlation is None or found.weights is None:
        return found
    return weighted_sum(sample, found.weights, tau_squared)


def estimate(method: str, x: Floats, u: Floats, members: Mask, seed: int) -> Estimate:
    """Of independent results. For `lcs`, `members` is the subset already chosen."""
    from apps.metrology.artefact.methods import method_of  # the methods import this module

    chosen = method_of("weighted-mean" if method == "lcs" else method)
    settings = Settings(method=method, seed=seed, bootstrap_replicates=0)
    return chosen.estimate(Sample(x=x, u=u, members=members), settings)
