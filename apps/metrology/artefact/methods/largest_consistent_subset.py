"""The weighted mean of the largest consistent subset."""

from dataclasses import replace

from apps.metrology.artefact.estimators import (
    Estimate,
    NoReferenceValueError,
    Sample,
    Settings,
    inverse_variance_mean,
)
from apps.metrology.artefact.lcs import largest_consistent_subsets
from apps.metrology.artefact.methods.base import (
    DEVIATION,
    OUTLIERS,
    PROPAGATION,
    WEIGHTED_MEAN,
    ConsensusMethod,
)


class LargestConsistentSubset(ConsensusMethod):
    position = 20
    formulas = (
        r'χ^2 = ∑_i \frac{(x_i − x_"ref")^2}{u_i^2} ≤ χ_"0.95"^2(n − 1),',
        WEIGHTED_MEAN,
        DEVIATION,
    )
    correlated_formulas = (
        r'∑_i \frac{(x_i − x_"ref")^2}{V_{ii}} ≤ χ_"0.95"^2(n − 1), \quad w_i ∝ \frac{1}{V_{ii}},',
        *PROPAGATION,
    )
    citation = "M. G. Cox, *Metrologia* **44** (2007), on the largest consistent subset."

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        candidates, subsets = sample.members, []
        x, u = sample.x[candidates], sample.u[candidates]
        for subset in largest_consistent_subsets(x, u, settings.max_ties + 2):
            members = candidates.copy()
            members[candidates] = subset
            subsets.append(members)
        if not subsets:
            raise NoReferenceValueError("No two results that may enter the reference agree")
        found = inverse_variance_mean(sample, subsets[0])
        return replace(found, members=subsets[0], other_subsets=tuple(subsets[1:]))


METHOD = LargestConsistentSubset(
    key="lcs",
    label="Largest consistent subset",
    purpose=OUTLIERS,
    description="The reference value is the weighted mean of the largest "
    "set of results that passes the chi-squared test at 95 % (Cox, Metrologia 44, 2007). "
    "Of several such sets, the one with the least chi-squared is taken. The other results "
    "receive a degree of equivalence but no weight.",
)
