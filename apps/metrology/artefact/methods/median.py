"""The median, with uncertainties by Monte Carlo."""

import math

import numpy as np

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, scaled_mad
from apps.metrology.artefact.methods.base import OUTLIERS, ConsensusMethod
from apps.metrology.artefact.simulation import median_variances


class Median(ConsensusMethod):
    position = 70
    seeded = True
    scatter_formulas = (
        r'u_"ref"^2 = \frac{π}{2 n} ("1.4826" · "median" |x_i − x_"ref"|)^2, \quad '
        'u^2(d_i) = u_i^2 + u_"ref"^2.',
    )

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        x, members = sample.x, sample.members
        value = float(np.median(x[members]))
        if settings.scatter:
            variance = math.pi / (2 * int(members.sum())) * scaled_mad(x[members]) ** 2
            return Estimate(value, variance, sample.u**2 + variance, None)
        variances = median_variances(x, sample.u, members, settings.seed, sample.correlation)
        return Estimate(value, *variances, None)


METHOD = Median(
    key="median",
    label="Median",
    purpose=OUTLIERS,
    description="The reference value is the median of the results, which a "
    "few outliers do not move. Unless they are taken from the scatter, its uncertainty and "
    "those of the degrees of equivalence come from seeded Monte Carlo draws of every result from "
    "a normal distribution.",
)
