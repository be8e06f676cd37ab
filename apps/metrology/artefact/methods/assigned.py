"""A reference value from outside the comparison."""

import numpy as np

from apps.metrology.artefact.estimators import Estimate, Sample, Settings
from apps.metrology.artefact.methods.base import FROM_OUTSIDE, ConsensusMethod
from apps.metrology.errors import InputError


class Assigned(ConsensusMethod):
    position = 90
    formulas = ('u^2(d_i) = u_i^2 + u_"ref"^2.',)
    correlated_formulas = ('u^2(d_i) = V_{ii} + u_"ref"^2.',)
    takes_assigned = True

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        if sample.assigned is None or sample.u_assigned is None:
            raise InputError("The method “assigned” needs an assigned value for every result.")
        variances, nobody = sample.u_assigned**2, np.zeros_like(sample.members)
        return Estimate(sample.assigned, variances, sample.u**2 + variances, None, members=nobody)


METHOD = Assigned(
    key="assigned",
    label="Assigned value",
    purpose=FROM_OUTSIDE,
    description="The reference value comes from outside the comparison: from a primary "
    "standard, a weighing or a committee's decision. It is one value for all, or one for each "
    "participant's own sample, and is taken as independent of the results.",
)
