"""The equal mixture of the results' distributions."""

import math

import numpy as np
import scipy

from apps.metrology.artefact.estimators import Estimate, Sample, Settings
from apps.metrology.artefact.methods.base import EQUAL_SAY, ConsensusMethod
from apps.metrology.artefact.roots import rising_roots
from apps.metrology.chi_squared import Floats

_GAUSSIAN_DOF = 1e12  # Student's distribution is then Gaussian to twelve digits
_LEVELS = np.array([0.025, 0.975])


class LinearPool(ConsensusMethod):
    position = 86
    formulas = (
        r'x_"ref" = \frac{1}{n} ∑_i x_i, \quad '
        r'u_"ref"^2 = \frac{1}{n} ∑_i (u_i^2 + (x_i − x_"ref")^2),',
        'u^2(d_i) = u_i^2 + u_"ref"^2.',
    )
    # A mixture is made of each result's own distribution, so a covariance has no place in it.
    allows_correlation = False
    distribution = "pooled"

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        x, u = sample.x[sample.members], sample.u[sample.members]
        mean, variance = float(x.mean()), float(x.var() + (u**2).mean())

        def excess(at: Floats) -> tuple[Floats, Floats]:
            below, density = _mixture(sample, at)
            return below - _LEVELS, density

        reach = math.sqrt(variance) * np.array([-2.0, 2.0])
        low, high = np.full(2, mean + 4 * reach[0]), np.full(2, mean + 4 * reach[1])
        ends = rising_roots(excess, mean + reach, low, high, 1e-9 * u.min())
        weights = sample.members / len(x)
        interval = float(ends[0]), float(ends[1])
        return Estimate(mean, variance, sample.u**2 + variance, weights, interval=interval)

    def density(self, sample: Sample, values: Floats) -> Floats:
        return _mixture(sample, values)[1]


def _mixture(sample: Sample, at: Floats) -> tuple[Floats, Floats]:
    """Its distribution function and density."""
    x, u = sample.x[sample.members], sample.u[sample.members]
    dof = np.full(len(x), math.inf) if sample.dof is None else sample.dof[sample.members]
    dof = np.where(dof > 2, np.minimum(dof, _GAUSSIAN_DOF), _GAUSSIAN_DOF)
    scale = u * np.sqrt(1 - 2 / dof)
    t = (at[:, None] - x) / scale
    heights = np.exp(-(dof + 1) / 2 * np.log1p(t**2 / dof) - scipy.special.betaln(dof / 2, 0.5))
    return scipy.special.stdtr(dof, t).mean(axis=1), (heights / (scale * np.sqrt(dof))).mean(axis=1)


METHOD = LinearPool(
    key="linear-pool",
    label="Linear pool",
    purpose=EQUAL_SAY,
    description="The equal mixture of the results' distributions: Student's with the standard "
    "deviation u where more than two degrees of freedom are stated, and otherwise Gaussian. Its "
    "mean is the reference value. Its standard deviation covers the whole spread of the results, "
    "and does not shrink with their number.",
)
