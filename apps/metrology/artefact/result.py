"""The result of an artefact evaluation. Every figure is absolute, in its series' unit."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import ClassVar

from apps.metrology.artefact.points import AtPoint, Point
from apps.metrology.result import (
    COVERAGE_FACTOR,
    SIGNIFICANCE,
    Consistency,
    DegreeOfEquivalence,
    Deviation,
    Evaluation,
    Pair,
)


@dataclass(frozen=True, kw_only=True)
class LaboratoryResult(DegreeOfEquivalence):
    """A degree of equivalence, with the result as the method used it."""

    value: float  # corrected for drift; on the reference value's branch, in a periodic series
    u: float  # after any floor, stability term, drift correction and expansion
    # What d is measured from. None in results stored by 0.1.0: see `Consensus.reference_of`.
    reference: float | None = field(default=None, compare=False)  # it is value − d
    u_reference: float | None = None
    # Under a drift correction: the date used, what was added to the value, and its uncertainty.
    measured_on: date | None = None
    drift_correction: float | None = None
    u_drift: float | None = None
    dof: float | None = None  # of `u`; None: infinite


@dataclass(frozen=True, kw_only=True)
class Tie:
    """Another consistent subset as large as the chosen one."""

    outside: tuple[str, ...]
    value: float
    u: float
    chi_squared: float


@dataclass(frozen=True, kw_only=True)
class Consensus:
    """The reference value of one measurand. With none, `problem` says why and there is no DoE.

    Where each participant's own sample has an assigned value, there are DoE and no `value`.
    """

    value: float | None
    u: float | None
    degrees_of_equivalence: tuple[LaboratoryResult, ...] = ()
    problem: str = ""
    # The dark uncertainty, in the methods that estimate one.
    tau: float | None = None
    # Of the results in the reference, about their weighted mean; None with only one.
    consistency: Consistency | None = None
    ties: tuple[Tie, ...] = ()
    more_ties: bool = False  # than those listed
    # Of each pair of results, in the order of `itertools.combinations`. Empty: all independent.
    correlations: tuple[float, ...] = ()
    coverage_factor: float = COVERAGE_FACTOR  # of `U`, and not of the degrees of equivalence
    # Holds 95 %: of the method's distribution of the value, or by Student's t.
    interval: tuple[float, float] | None = None
    expansion: float = 1.0  # by which every result's u has been multiplied
    cut_off: float | None = None
    # Of quadrature: an estimate that covers the value, u, τ, the interval and each U.
    numerical_error: float | None = None

    @property
    def U(self) -> float | None:
        """The reference value's expanded uncertainty."""
        return None if self.u is None else self.coverage_factor * self.u

    @property
    def own_samples(self) -> bool:
        return self.value is None and bool(self.degrees_of_equivalence)

    def reference_of(self, result: LaboratoryResult) -> float:
        """The reference value that this result is compared with."""
        return result.value - result.d if result.reference is None else result.reference


@dataclass(frozen=True, kw_only=True)
class LinkedEquivalence(Deviation):
    """A deviation from the earlier comparison's reference value, on this artefact's scale."""

    participant: str


@dataclass(frozen=True, kw_only=True)
class LinkingLaboratory(Deviation):
    """An earlier degree of equivalence as the link used it, on this artefact's scale."""

    participant: str
    scale: float  # this reference value over the earlier one; 1 where the link is absolute
    r: float
    share: float


@dataclass(frozen=True, kw_only=True)
class PointLink:
    """Adding `offset` to a degree of equivalence refers it to the earlier reference value."""

    offset: float
    u: float
    laboratories: tuple[str, ...]
    degrees_of_equivalence: tuple[LinkedEquivalence, ...]  # in the order of the point's own
    earlier: tuple[LinkingLaboratory, ...] = ()
    # Whether the linking laboratories agree on the offset; None with only one.
    consistency: Consistency | None = None


@dataclass(frozen=True, kw_only=True)
class DriftFit:
    """The function of time by which the results at a point were corrected."""

    model: str
    epoch: datetime  # at which the reference value holds; a mean date has a time of day
    value: float  # of the function at the epoch
    # The slope at the epoch; None under interpolation.
    per_year: float | None = None
    u_per_year: float | None = None
    # Of the monitoring results about a fit, where they state their repeatability.
    consistency: Consistency | None = None


@dataclass(frozen=True, kw_only=True)
class PointResult(Consensus, AtPoint):
    series: str
    point: Point
    link: PointLink | None = None
    drift: DriftFit | None = None
    # The series evaluated together with this one. `consistency` is then that of them all.
    other_loops: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PairAcrossLoops(Pair):
    first_series: str
    second_series: str


@dataclass(frozen=True, kw_only=True)
class LoopsResult(AtPoint):
    """What ties the loops together at one point."""

    series: tuple[str, ...]
    point: Point
    joining: tuple[str, ...]  # the laboratories in the reference that measured in several
    pairs: tuple[PairAcrossLoops, ...]  # of the laboratories that have no loop in common


@dataclass(frozen=True, kw_only=True)
class Stability(AtPoint):
    """The pilot's monitoring at one point."""

    series: str
    point: Point
    mean: float
    dates: tuple[date, ...]
    deviations: tuple[float, ...]  # from the mean
    u: float | None  # their standard deviation: the stability term. Needs two results
    # A straight line against time; needs three results, on two dates or more.
    drift_per_year: float | None = None
    u_drift_per_year: float | None = None
    p_value: float | None = None

    @property
    def drifts(self) -> bool:
        return self.p_value is not None and self.p_value < SIGNIFICANCE


@dataclass(frozen=True, kw_only=True)
class DriftFinding:
    """Whether the monitoring shows that a series drifts, judged over all its points."""

    series: str
    p_value: float
    corrected: bool
    description: str  # one sentence, with the size of the change

    @property
    def significant(self) -> bool:
        return self.p_value < SIGNIFICANCE


@dataclass(frozen=True, kw_only=True)
class ArtefactResult(Evaluation):
    design: ClassVar[str] = "artefact"

    # Each point that somebody measured, by series and then by point.
    points: tuple[PointResult, ...]
    # The same with every institute in the reference; empty where all are NMIs or DIs.
    pilot_study: tuple[PointResult, ...] = ()
    stability: tuple[Stability, ...] = ()
    drift_findings: tuple[DriftFinding, ...] = ()  # of each series with monitoring enough to tell
    loops: tuple[LoopsResult, ...] = ()
    # The bootstrap's rule outside the reference: see `Settings`. False in results of 0.1.0.
    gaussian_outside: bool = False
