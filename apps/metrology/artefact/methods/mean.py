"""The arithmetic mean."""

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, weighted_sum
from apps.metrology.artefact.methods.base import (
    DEVIATION_BY_WEIGHT,
    EQUAL_SAY,
    PROPAGATION,
    ConsensusMethod,
)


class Mean(ConsensusMethod):
    position = 60
    formulas = (
        r'x_"ref" = \frac{1}{n} ∑_i x_i, \quad u_"ref"^2 = \frac{1}{n^2} ∑_i u_i^2, \quad '
        r"w_i = \frac{1}{n},",
        DEVIATION_BY_WEIGHT,
    )
    correlated_formulas = (r"w_i = \frac{1}{n},", *PROPAGATION)
    scatter_formulas = (
        r'x_"ref" = \frac{1}{n} ∑_i x_i, \quad '
        r'u_"ref"^2 = \frac{1}{n (n − 1)} ∑_i (x_i − x_"ref")^2, \quad w_i = \frac{1}{n},',
        DEVIATION_BY_WEIGHT,
    )

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        x = sample.x[sample.members]
        weights = sample.members / len(x)
        if not settings.scatter:
            return weighted_sum(sample, weights)
        variance = float(x.var(ddof=1)) / len(x)
        deviation_variances = (1 - 2 * weights) * sample.u**2 + variance
        return Estimate(float(x.mean()), variance, deviation_variances, weights)


METHOD = Mean(
    key="mean",
    label="Arithmetic mean",
    purpose=EQUAL_SAY,
    description="Every result in the reference has the same weight, whatever its uncertainty.",
)
