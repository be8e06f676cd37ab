"""The mean by generalised least squares, with one value for each loop."""

import numpy as np

from apps.metrology.artefact.estimators import Estimate, Sample, Settings, weighted_mean
from apps.metrology.artefact.least_squares import gain, loop_matrix
from apps.metrology.artefact.methods.base import AGREEMENT, ConsensusMethod


class GeneralisedMean(ConsensusMethod):
    position = 80
    formulas = correlated_formulas = (
        r'K = (X^"T" V^{−1} X)^{−1} X^"T" V^{−1}, \quad x_"ref" = K x, \quad '
        r'V_"ref" = K V K^"T",',
        r'd = (I − X K) x, \quad V_d = (I − X K) V (I − X K)^"T".',
    )
    legend = (
        "In the generalised mean, *x* is the vector of the results and *V* its covariance. *X* has "
        "a column for each artefact evaluated, with 1 for each of its results. *K* is formed from "
        "the results in the reference, and is 0 for the others."
    )
    allows_loops = True

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        if sample.correlation is None and sample.loops is None:
            return weighted_mean(sample.x, sample.u**2, sample.members)
        # Row i gives the reference value of result i's own loop.
        references = loop_matrix(sample) @ gain(sample, sample.members)
        deviation, covariance = np.eye(len(sample.x)) - references, sample.covariance()
        values, variances = references @ sample.x, np.vecdot(references @ covariance, references)
        one = sample.loops is None
        return Estimate(
            float(values[0]) if one else values,
            float(variances[0]) if one else variances,
            np.maximum(np.vecdot(deviation @ covariance, deviation), 0),
            references.diagonal(),
        )


METHOD = GeneralisedMean(
    key="generalised-mean",
    label="Generalised mean",
    purpose=AGREEMENT,
    description="The mean of least variance, by generalised least squares with the full "
    "covariance of the results. It allows for correlated laboratories and for a drift "
    "correction, and gives each loop its own reference value. For independent results in one "
    "loop it is the weighted mean.",
)
