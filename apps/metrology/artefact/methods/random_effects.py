"""What the random-effects methods share: all but the estimator of τ²."""

import math
from dataclasses import replace

import numpy as np

from apps.metrology.artefact.dark_uncertainty import TauSquared, tau_squared_of
from apps.metrology.artefact.estimators import Estimate, Sample, Settings, inverse_variance_mean
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.simulation import bootstrap


class RandomEffects(ConsensusMethod):
    formulas = (
        r'x_"ref" = u_"ref"^2 ∑_i \frac{x_i}{u_i^2 + τ^2}, \quad '
        r'\frac{1}{u_"ref"^2} = ∑_i \frac{1}{u_i^2 + τ^2},',
        'u^2(d_i) = u_i^2 + τ^2 ∓ u_"ref"^2.',
    )
    correlated_formulas = (
        r'w_i ∝ \frac{1}{V_{ii} + τ^2}, \quad x_"ref" = ∑_i w_i x_i, \quad '
        r'u_"ref"^2 = ∑_{i, j} w_i w_j V_{ij} + τ^2 ∑_i w_i^2,',
        'u^2(d_i) = V_{ii} − 2 ∑_j w_j V_{ij} + (1 − 2 w_i) τ^2 + u_"ref"^2.',
    )
    scatter_formulas = (  # of Knapp and Hartung
        r'w_i ∝ \frac{1}{u_i^2 + τ^2}, \quad x_"ref" = ∑_i w_i x_i, \quad '
        r'u_"ref"^2 = \frac{1}{n − 1} ∑_i w_i (x_i − x_"ref")^2,',
        formulas[1],
    )
    random_effects = True
    bootstrapped = True

    def tau_estimator(self) -> TauSquared:
        raise NotImplementedError

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        members, estimator = sample.members, self.tau_estimator()
        tau_squared = tau_squared_of(estimator, sample.x[members], sample.u[members])
        tau, replicates, simulated = math.sqrt(tau_squared), settings.bootstrap_replicates, None
        # The bootstrap draws independent results.
        if replicates and members.sum() > 1 and sample.correlation is None:
            dof = np.full(len(members), math.inf) if sample.dof is None else sample.dof
            simulated = bootstrap(
                sample.u,
                dof,
                members,
                tau,
                estimator,
                replicates,
                settings.seed,
                settings.gaussian_outside,
            )
        found = inverse_variance_mean(sample, members, tau_squared)
        if settings.scatter:
            v = sample.u**2 + tau_squared
            weights = members * found.variance / v
            variance = float(weights @ (sample.x - found.value) ** 2) / (int(members.sum()) - 1)
            deviation_variances = np.maximum(v + np.where(members, -variance, variance), 0)
            found = replace(found, variance=variance, deviation_variances=deviation_variances)
        return replace(found, tau=tau, U_bootstrap=simulated)
