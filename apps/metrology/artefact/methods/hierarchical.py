"""What the Bayesian methods share: all but the distribution of the laboratories' effects."""

from typing import ClassVar

from apps.metrology.artefact.bayes.effects import Effects
from apps.metrology.artefact.bayes.posterior import density, posterior
from apps.metrology.artefact.estimators import Estimate, Sample, Settings
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.chi_squared import Floats
from apps.metrology.result import COVERAGE_FACTOR

SUMMARY = (
    "The reference value and its uncertainty are the posterior mean and standard deviation of μ, "
    "and τ is a posterior mean too. The posterior is integrated by quadrature, with no seed."
)


class Hierarchical(ConsensusMethod):
    effects: ClassVar[Effects]

    formulas = (
        r'x_i = μ + λ_i + e_i, \quad "var"(λ_i) = τ^2, \quad e_i ∼ "N"(0, σ_i^2), \quad '
        r"\frac{ν_i u_i^2}{σ_i^2} ∼ χ^2(ν_i),",
        'P(|μ + λ + e_i − x_"ref"| ≤ U(d_i)) = "0.95".',
    )
    legend = (
        "In the Bayesian models, *μ* has a flat prior. The priors of *τ* and *σ~i~* are "
        "half-Cauchy. The scale for *σ~i~* is the median of the *u~i~*, and that for *τ* is 1.4826 "
        "times the median absolute deviation of the values, or else that of *σ~i~*, if this "
        "is 0. With no degrees of freedom *ν~i~*, or outside the reference, *σ~i~* = *u~i~*. "
        "Their *U*(*d~i~*) is not 2*u*(*d~i~*), but the half-width that holds 95\u00a0% for a new "
        "effect *λ*."
    )
    citation = "NIST, the *NIST Decision Tree* for key comparisons, on the Bayesian models."

    allows_correlation = False
    random_effects = True
    fewest_results = 3  # with fewer, μ has no finite variance
    distribution = "posterior"
    equivalence_by_interval = True

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        found = posterior(sample, self.effects)
        return Estimate(
            found.value,
            found.u**2,
            (found.half_widths / COVERAGE_FACTOR) ** 2,
            None,
            tau=found.tau,
            interval=found.interval,
            numerical_error=found.numerical_error,
        )

    def density(self, sample: Sample, values: Floats) -> Floats:
        return density(sample, self.effects, values)
