"""The result of a network evaluation. Gravity is in µGal, heights in m, times in UTC."""

from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar

from apps.metrology.result import Consistency, DegreeOfEquivalence, Evaluation, Pair


@dataclass(frozen=True, kw_only=True)
class ReductionStep:
    """One correction, with the value and the uncertainty after it."""

    kind: str  # floor, operator-transfer, height-transfer, gravity-variation or pilot-correction
    description: str
    correction: float
    u_correction: float
    g: float
    u: float


@dataclass(frozen=True, kw_only=True)
class ReducedObservation:
    """An observation at the comparison's height, with the trail from what was submitted."""

    instrument: str
    site: str
    start: datetime
    end: datetime
    submitted_g: float
    submitted_u: float
    submitted_height_m: float
    steps: tuple[ReductionStep, ...]
    g: float
    u: float
    # The pilot's reason, if it is not in the adjustment.
    excluded: str = ""
    # g − (site value + instrument's d); None if its site or instrument has no solution.
    residual: float | None = None
    # The residual over its own standard uncertainty; None if nothing checks this observation.
    standardised_residual: float | None = None


@dataclass(frozen=True, kw_only=True)
class ReferenceValue:
    site: str
    value: float
    u: float


@dataclass(frozen=True, kw_only=True)
class LinkingConverter:
    """The constraint's `d`: the mean earlier degree of equivalence of the linking instruments."""

    d: float
    u: float
    agreed: bool
    instruments: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class LeaveOneOut:
    """What taking one instrument out of the reference would do."""

    participant: str
    shift: float  # of every site's reference value
    d: float  # its own degree of equivalence then
    U: float


@dataclass(frozen=True, kw_only=True)
class PilotStudy:
    """The unlinked solution with every institute in the reference, NMI or not."""

    reference_values: tuple[ReferenceValue, ...]
    degrees_of_equivalence: tuple[DegreeOfEquivalence, ...]


@dataclass(frozen=True, kw_only=True)
class NetworkResult(Evaluation):
    design: ClassVar[str] = "network"

    observations: tuple[ReducedObservation, ...]
    reference_values: tuple[ReferenceValue, ...]
    degrees_of_equivalence: tuple[DegreeOfEquivalence, ...]
    # Each pair once, in the instruments' order.
    pairwise: tuple[Pair, ...]
    linking_converter: LinkingConverter | None = None
    # Of the residuals; None where no observation is redundant.
    consistency: Consistency | None = None
    # Of the instruments in the reference with each other; None with only one.
    reference_consistency: Consistency | None = None
    leave_one_out: tuple[LeaveOneOut, ...] = ()
    # None where it would be the solution above.
    pilot_study: PilotStudy | None = None
