"""The mean with weights 1/u²."""

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, inverse_variance_mean
from apps.metrology.artefact.methods.base import (
    AGREEMENT,
    DEVIATION,
    PROPAGATION,
    WEIGHTED_MEAN,
    ConsensusMethod,
)


class WeightedMean(ConsensusMethod):
    position = 10
    formulas = (WEIGHTED_MEAN, DEVIATION)
    correlated_formulas = (r"w_i ∝ \frac{1}{V_{ii}},", *PROPAGATION)

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        return inverse_variance_mean(sample, sample.members)


METHOD = WeightedMean(
    key="weighted-mean",
    label="Weighted mean",
    purpose=AGREEMENT,
    description="The reference value is the mean of the results, each "
    "weighing 1/u². It takes the stated uncertainties at face value, and suits results "
    "that pass the chi-squared test.",
)
