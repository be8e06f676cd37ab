"""What every method of the artefact design provides."""

from typing import ClassVar

from apps.metrology.admission import institutes_outside_reference
from apps.metrology.artefact.estimators import Estimate, Sample, Settings
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.chi_squared import Floats
from apps.metrology.design import Method

# What methods are for. Lists of methods have these headings, in this order.
PURPOSES = (
    AGREEMENT := "For results that agree within their uncertainties",
    EXCESS_SCATTER := "For results that scatter more than their uncertainties explain",
    OUTLIERS := "For results with a few outliers",
    EQUAL_SAY := "For an equal say of every laboratory",
    FROM_OUTSIDE := "For a reference value from outside",
)

# Formulas that several methods share, in the notation of `reports.document.formula`.
WEIGHTED_MEAN = (
    r'x_"ref" = u_"ref"^2 ∑_i \frac{x_i}{u_i^2}, \quad \frac{1}{u_"ref"^2} = ∑_i \frac{1}{u_i^2},'
)
DEVIATION = 'u^2(d_i) = u_i^2 ∓ u_"ref"^2.'
DEVIATION_BY_WEIGHT = 'u^2(d_i) = (1 − 2 w_i) u_i^2 + u_"ref"^2.'
PROPAGATION = (
    r'x_"ref" = ∑_i w_i x_i, \quad u_"ref"^2 = ∑_{i, j} w_i w_j V_{ij},',
    'u^2(d_i) = V_{ii} − 2 ∑_j w_j V_{ij} + u_"ref"^2.',
)


class ConsensusMethod(Method):
    """A method's estimator, its formulas, its source and its limits."""

    position: ClassVar[int]  # in lists of methods
    formulas: ClassVar[tuple[str, ...]] = ()
    correlated_formulas: ClassVar[tuple[str, ...]] = ()  # where results have a covariance V
    scatter_formulas: ClassVar[tuple[str, ...]] = ()  # empty: it has no u from scatter
    legend: ClassVar[str] = ""  # of symbols that only its formulas use; a template of `text`
    citation: ClassVar[str] = ""  # in Markdown

    allows_correlation: ClassVar[bool] = True
    allows_loops: ClassVar[bool] = False
    takes_assigned: ClassVar[bool] = False  # its reference value is not made from the results
    random_effects: ClassVar[bool] = False  # τ² is part of each result's variance
    seeded: ClassVar[bool] = False  # its u and U come from random draws
    bootstrapped: ClassVar[bool] = False
    fewest_results: ClassVar[int] = 1  # in the reference
    # "posterior" or "pooled", where it gives the reference value a distribution: see `density`.
    distribution: ClassVar[str] = ""
    equivalence_by_interval: ClassVar[bool] = False  # U(d) holds 95 %, and is not 2u(d)

    def estimate(self, sample: Sample, settings: Settings) -> Estimate:
        """`sample` has a member, unless the method takes assigned values."""
        raise NotImplementedError

    def density(self, sample: Sample, values: Floats) -> Floats:
        """Of the reference value, in a method that has a `distribution`."""
        raise NotImplementedError

    def obstacle(self, snapshot: ArtefactSnapshot) -> str:
        """Why it cannot evaluate this comparison, to follow its name; empty if it can."""
        if snapshot.loops and not self.allows_loops:
            return "cannot evaluate loops together"
        if self.takes_assigned:
            return "" if snapshot.assigned else "needs assigned values, and there are none"
        if any(each.participant for each in snapshot.assigned):
            return "cannot combine results on different samples, each with its own assigned value"
        scatter = snapshot.uncertainty == "scatter" and bool(self.scatter_formulas)
        if snapshot.correlated and (scatter or not self.allows_correlation):
            cause = "a drift correction" if snapshot.drift else "shared traceability"
            when = " when its uncertainty is from scatter" * scatter
            return f"cannot allow for results that are correlated by {cause}{when}"
        if self.fewest_results > 1 and 0 < (count := _laboratories(snapshot)) < self.fewest_results:
            return f"needs {self.fewest_results} results in the reference, and has only {count}"
        return ""


def _laboratories(snapshot: ArtefactSnapshot) -> int:
    """How many have results that may enter a reference."""
    excluded = {e.participant for e in snapshot.exclusions if not e.series and e.point is None}
    measured = {result.participant for result in snapshot.results}
    return len(measured - excluded - set(institutes_outside_reference(snapshot)))
