"""The median, with uncertainties by Monte Carlo."""

import numpy as np

from apps.metrology.artefact.estimators import Estimate, Sample, Settings
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.simulation import median_variances


class Median(ConsensusMethod):
    position = 70
    seeded = True

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        x, members = sample.x, sample.members
        variances = median_variances(x, sample.u, members, settings.seed, sample.correlation)
        return Estimate(float(np.median(x[members])), *variances, None)


METHOD = Median(
    key="median",
    label="Median",
    description="The reference value is the median of the results, which a "
    "few outliers do not move. Its uncertainty, and those of the degrees of equivalence, "
    "come from seeded Monte Carlo draws of every result from a normal distribution.",
)
