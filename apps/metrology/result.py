"""What both designs share of an evaluation's result.

Results hold only tuples, text and finite floats, so that they pass through JSON unchanged.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

COVERAGE_FACTOR = 2.0
SIGNIFICANCE = 0.05  # of every statistical test


@dataclass(frozen=True, kw_only=True)
class Deviation:
    """A difference `d` with its expanded uncertainty `U` (k = 2)."""

    d: float
    U: float

    @property
    def En(self) -> float | None:
        """d/U; None where U is 0, as for the only member of a reference."""
        return self.d / self.U if self.U else None

    @property
    def equivalent(self) -> bool:
        return abs(self.d) <= self.U


@dataclass(frozen=True, kw_only=True)
class DegreeOfEquivalence(Deviation):
    """The deviation of a laboratory, or in a network of an instrument, from the reference."""

    participant: str
    in_reference: bool
    # Its share of the reference, from 0 to 1. A median has no weights.
    weight: float | None = None
    # Why it is outside the reference.
    reason: str = ""
    # Random-effects methods: half the width of a 95 % interval from the parametric bootstrap.
    U_bootstrap: float | None = None


@dataclass(frozen=True, kw_only=True)
class Pair(Deviation):
    """A pairwise degree of equivalence: d = first − second."""

    first: str
    second: str


@dataclass(frozen=True, kw_only=True)
class Consistency:
    """The chi-squared test of the results against their stated uncertainties."""

    chi_squared: float
    dof: int
    p_value: float

    @property
    def birge_ratio(self) -> float:
        return math.sqrt(self.chi_squared / self.dof)

    @property
    def consistent(self) -> bool:
        return self.p_value >= SIGNIFICANCE


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """An instrument or laboratory whose results were not evaluated."""

    participant: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Suspect:
    """Results that the pilot may ask an institute to check.

    `where` gives away neither size nor sign, so a notice may quote it. `finding` is for the pilot.
    """

    participant: str  # the instrument, in a network
    institute: str
    where: str
    finding: str
    # What else may explain the finding, such as uncorrected drift. `finding` starts with it.
    caution: str = ""


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    design: ClassVar[str]

    method: str
    left_out: tuple[LeftOut, ...] = ()
    suspects: tuple[Suspect, ...] = ()
    # What the evaluation assumed or accepted; the report prints these.
    notes: tuple[str, ...] = ()
    # What may make the figures wrong, to be shown before them. `notes` starts with these.
    warnings: tuple[str, ...] = ()
