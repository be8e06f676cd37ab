"""The weighted mean with a cut-off, as photometry uses it."""

from dataclasses import replace

import numpy as np

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, weighted_sum
from apps.metrology.artefact.methods.base import (
    AGREEMENT,
    DEVIATION_BY_WEIGHT,
    PROPAGATION,
    ConsensusMethod,
)


class CutOff(ConsensusMethod):
    position = 81
    formulas = (
        r'w_i ∝ \frac{1}{"max"(u_i, u_"cut")^2}, \quad x_"ref" = ∑_i w_i x_i, \quad '
        'u_"ref"^2 = ∑_i w_i^2 u_i^2,',
        DEVIATION_BY_WEIGHT,
    )
    correlated_formulas = (r'w_i ∝ \frac{1}{"max"(V_{ii}, u_"cut"^2)},', *PROPAGATION)

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        u = sample.u[sample.members]
        # Equal uncertainties may differ in their last bit, and must fall on the same side.
        cut_off = float(u[u <= np.median(u) * (1 + 1e-12)].mean())
        w = sample.members * (cut_off / np.maximum(sample.u, cut_off)) ** 2
        return replace(weighted_sum(sample, w / w.sum()), cut_off=cut_off)


METHOD = CutOff(
    key="cut-off",
    label="Weighted mean with cut-off",
    purpose=AGREEMENT,
    description="The weighted mean, in which no result weighs more than one with the cut-off "
    "uncertainty would. The cut-off is the mean of those uncertainties in the reference that are "
    "at most their median. It changes the weights only: the stated uncertainties are propagated.",
)
