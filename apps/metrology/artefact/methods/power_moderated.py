"""The power-moderated mean."""

import math

import numpy as np

from apps.metrology.artefact.dark_uncertainty import mandel_paule, tau_squared_of
from apps.metrology.artefact.estimators import Estimate, Sample, Settings, weighted_mean
from apps.metrology.artefact.methods.base import (
    DEVIATION_BY_WEIGHT,
    EXCESS_SCATTER,
    ConsensusMethod,
)


class PowerModerated(ConsensusMethod):
    position = 50
    formulas = (
        r'p_i = (u_i^2 + τ^2)^{−α/2} S^{α − 2}, \quad S^2 = "max"(s^2(x), n u_"MP"^2),',
        r'\frac{1}{u_"ref"^2} = ∑_i p_i, \quad w_i = p_i u_"ref"^2, \quad x_"ref" = ∑_i w_i x_i,',
        DEVIATION_BY_WEIGHT,
    )
    legend = (
        "In the power-moderated mean, *τ* and *u*~MP~ are those of the Mandel–Paule mean, "
        "and *s*(*x*) is the standard deviation of the values."
    )
    # Its u_ref is a rule and not a propagation, so a covariance has no place in it.
    allows_correlation = False

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        x, u, members = sample.x, sample.u, sample.members
        count = int(members.sum())
        if count == 1:
            return weighted_mean(x, u**2, members)
        alpha = 2 - 3 / count
        tau_squared = tau_squared_of(mandel_paule, x[members], u[members])
        v = u**2 + tau_squared
        typical = max(x[members].var(ddof=1), count * weighted_mean(x, v, members).variance)  # S²
        p = members * (v / typical) ** (-alpha / 2) / typical
        weights, variance = p / p.sum(), float(1 / p.sum())
        deviation_variances = np.maximum((1 - 2 * weights) * u**2 + variance, 0)
        tau = math.sqrt(tau_squared)
        return Estimate(float(weights @ x), variance, deviation_variances, weights, tau)


METHOD = PowerModerated(
    key="power-moderated",
    label="Power-moderated mean",
    purpose=EXCESS_SCATTER,
    description="The Mandel–Paule mean with its weights moderated by the power "
    "α = 2 − 3/n of the uncertainties, for n results. With few results it is close to the "
    "arithmetic mean, so that one very small uncertainty cannot dominate.",
)
