"""The frozen inputs of an artefact comparison."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import ClassVar

from apps.metrology.snapshot import Snapshot


@dataclass(frozen=True, kw_only=True)
class Series:
    """One quantity of one artefact, measured at every point."""

    key: str
    artefact: str
    quantity: str
    unit: str
    relative: bool = False  # U is a percentage of the laboratory's own value
    period: Decimal | None = None

    def absolute(self, uncertainty: Decimal, value: Decimal) -> Decimal:
        """An uncertainty as stated in this series, in the series' unit."""
        return uncertainty * abs(value) / 100 if self.relative else uncertainty


@dataclass(frozen=True, kw_only=True)
class Result:
    participant: str
    series: str
    point: Decimal
    value: Decimal
    U: Decimal
    k: Decimal = Decimal(2)


@dataclass(frozen=True, kw_only=True)
class Visit:
    """The artefacts' stay at one laboratory, and the pilot's monitoring after it."""

    participant: str
    measure_from: date
    measure_to: date
    ship_out: date | None = None
    ship_back: date | None = None
    monitor_from: date | None = None
    monitor_to: date | None = None


@dataclass(frozen=True, kw_only=True)
class Exclusion:
    """Takes a participant out of the reference: everywhere, in one series, or at one point."""

    participant: str
    reason: str
    series: str = ""
    point: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class UncertaintyFloor:
    """The least standard uncertainty accepted in a series: of one participant, or of all.

    `u` is in the series' unit, or a percentage where the series is relative.
    """

    series: str
    u: Decimal
    reason: str
    participant: str = ""
    point: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Withdrawal:
    """An artefact whose series are not evaluated."""

    artefact: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class MonitoringResult:
    """One of the pilot's stability measurements, in the series' unit."""

    series: str
    point: Decimal
    measured_on: date
    value: Decimal


@dataclass(frozen=True, kw_only=True)
class EarlierEquivalence:
    """A laboratory's degree of equivalence in the earlier comparison, in the series' unit."""

    participant: str
    series: str
    point: Decimal
    d: Decimal
    U: Decimal


@dataclass(frozen=True, kw_only=True)
class Link:
    earlier_comparison: str
    equivalences: tuple[EarlierEquivalence, ...]


@dataclass(frozen=True, kw_only=True)
class ArtefactSnapshot(Snapshot):
    design: ClassVar[str] = "artefact"

    point_name: str = "point"
    point_unit: str = ""
    points: tuple[Decimal, ...] = ()
    series: tuple[Series, ...] = ()
    results: tuple[Result, ...] = ()
    # Each participant's Annex A, by the fields' keys.
    calibration_systems: dict[str, dict[str, str]] = field(default_factory=dict)
    circulation: tuple[Visit, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    floors: tuple[UncertaintyFloor, ...] = ()
    withdrawals: tuple[Withdrawal, ...] = ()
    monitoring: tuple[MonitoringResult, ...] = ()
    # Adds the scatter of the monitoring results to every laboratory's uncertainty.
    stability_term: bool = False
    link: Link | None = None
    # How many other consistent subsets of the largest size are reported at a point.
    max_ties: int = 5
    # Of the random-effects methods' bootstrap; 0 turns it off.
    bootstrap_replicates: int = 10_000

    def place(self, series: str, *points: Decimal) -> str:
        """Names points in a message: “SE-phase at 10, 12.5 Hz”."""
        listed = ", ".join(f"{point:f}" for point in points)
        if self.point_unit:
            return f"{series} at {listed} {self.point_unit}"
        return f"{series} at {self.point_name} {listed}"
