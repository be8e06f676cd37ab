"""The arithmetic mean."""

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, weighted_sum
from apps.metrology.artefact.methods.base import DEVIATION_BY_WEIGHT, PROPAGATION, ConsensusMethod


class Mean(ConsensusMethod):
    position = 60
    formulas = (
        r'x_"ref" = \frac{1}{n} ∑_i x_i, \quad u_"ref"^2 = \frac{1}{n^2} ∑_i u_i^2, \quad '
        r"w_i = \frac{1}{n},",
        DEVIATION_BY_WEIGHT,
    )
    correlated_formulas = (r"w_i = \frac{1}{n},", *PROPAGATION)

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        return weighted_sum(sample, sample.members / sample.members.sum())


METHOD = Mean(
    key="mean",
    label="Arithmetic mean",
    description="Every result in the reference has the same weight. The "
    "uncertainty of the mean is propagated from the stated uncertainties.",
)
