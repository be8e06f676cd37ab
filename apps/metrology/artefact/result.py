"""The result of an artefact evaluation. Every figure is absolute, in its series' unit."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import ClassVar

from apps.metrology.result import SIGNIFICANCE, Consistency, DegreeOfEquivalence, Evaluation


@dataclass(frozen=True, kw_only=True)
class LaboratoryResult(DegreeOfEquivalence):
    """A degree of equivalence, with the result as the method used it."""

    value: float  # on the reference value's branch, in a periodic series
    u: float  # after any floor and stability term


@dataclass(frozen=True, kw_only=True)
class Tie:
    """Another consistent subset as large as the chosen one."""

    outside: tuple[str, ...]
    value: float
    u: float
    chi_squared: float


@dataclass(frozen=True, kw_only=True)
class Consensus:
    """The reference value of one measurand. With none, `problem` says why and there is no DoE."""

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


@dataclass(frozen=True, kw_only=True)
class LinkedEquivalence:
    participant: str
    d: float
    U: float


@dataclass(frozen=True, kw_only=True)
class PointLink:
    """Adding `offset` to a degree of equivalence refers it to the earlier reference value."""

    offset: float
    u: float
    laboratories: tuple[str, ...]
    degrees_of_equivalence: tuple[LinkedEquivalence, ...]


@dataclass(frozen=True, kw_only=True)
class PointResult(Consensus):
    series: str
    point: Decimal
    link: PointLink | None = None


@dataclass(frozen=True, kw_only=True)
class Stability:
    """The pilot's monitoring at one point."""

    series: str
    point: Decimal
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
class ArtefactResult(Evaluation):
    design: ClassVar[str] = "artefact"

    # Each point that somebody measured, by series and then by point.
    points: tuple[PointResult, ...]
    # The same with every institute in the reference; empty where all are NMIs or DIs.
    pilot_study: tuple[PointResult, ...] = ()
    stability: tuple[Stability, ...] = ()
