"""The frozen inputs of an artefact comparison."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import ClassVar

from apps.metrology.artefact.points import AtPoint, Point, are_numbers, as_point, point_text
from apps.metrology.snapshot import Snapshot

DRIFT_MODELS = {
    "linear": "A straight line",
    "quadratic": "A parabola",
    "interpolated": "Straight lines between successive monitoring results",
}
UNCERTAINTIES = {
    "propagated": "Propagated from the stated uncertainties",
    "scatter": "From the scatter of the results",
}
COVERAGES = {"2": "k = 2", "student": "Student's t for 95 %"}


@dataclass(frozen=True, kw_only=True)
class Series:
    """One quantity of one artefact."""

    key: str
    artefact: str
    quantity: str
    unit: str
    relative: bool = False  # U is a percentage of the laboratory's own value
    period: Decimal | None = None
    nominal: Decimal | None = None  # the value to expect, in the series' unit
    decimals: int | None = None  # of its degrees of equivalence in reports; None: by their U

    def absolute(self, uncertainty: Decimal, value: Decimal) -> Decimal:
        """An uncertainty as stated in this series, in the series' unit."""
        return uncertainty * abs(value) / 100 if self.relative else uncertainty


@dataclass(frozen=True, kw_only=True)
class Result(AtPoint):
    participant: str
    series: str
    point: Point
    value: Decimal
    U: Decimal
    k: Decimal = Decimal(2)
    measured_on: date | None = None  # None: the middle of the laboratory's measuring weeks
    dof: Decimal | None = None  # the degrees of freedom of U/k; None: infinite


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
    artefacts: tuple[str, ...] = ()  # those that travel in this loop; empty: all


@dataclass(frozen=True, kw_only=True)
class Exclusion(AtPoint):
    """Takes a participant out of the reference: everywhere, in one series, or at one point."""

    participant: str
    reason: str
    series: str = ""
    point: Point = None


@dataclass(frozen=True, kw_only=True)
class UncertaintyFloor(AtPoint):
    """The least standard uncertainty accepted in a series: of one participant, or of all.

    `u` is in the series' unit, or a percentage where the series is relative.
    """

    series: str
    u: Decimal
    reason: str
    participant: str = ""
    point: Point = None


@dataclass(frozen=True, kw_only=True)
class Withdrawal:
    """An artefact whose series are not evaluated."""

    artefact: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class MonitoringResult(AtPoint):
    """One of the pilot's stability measurements, in the series' unit."""

    series: str
    point: Point
    measured_on: date
    value: Decimal
    u: Decimal | None = None  # its repeatability, in the series' unit


@dataclass(frozen=True, kw_only=True)
class Drift:
    """Corrects the results to one epoch, by a function of time from the monitoring results."""

    model: str  # one of DRIFT_MODELS
    epoch: date | None = None  # None: the mean date of the results
    series: tuple[str, ...] = ()  # empty: all

    def corrects(self, series: str) -> bool:
        return not self.series or series in self.series


@dataclass(frozen=True, kw_only=True)
class Loops:
    """Series of like artefacts that travel in separate loops, and are evaluated together."""

    series: tuple[str, ...]
    correlation: Decimal = Decimal(0)  # of one laboratory's results in two of them


@dataclass(frozen=True, kw_only=True)
class Correlation:
    """The correlation of two laboratories' results: in one series, or in all."""

    first: str
    second: str
    r: Decimal
    series: str = ""


@dataclass(frozen=True, kw_only=True)
class AssignedValue(AtPoint):
    """A reference value from outside: for all, or for one participant's own sample.

    As in a result, `U` is a percentage of the value where the series is relative.
    """

    series: str
    point: Point = None
    participant: str = ""
    value: Decimal
    U: Decimal
    k: Decimal = Decimal(2)


@dataclass(frozen=True, kw_only=True)
class EarlierEquivalence(AtPoint):
    """A laboratory's degree of equivalence in the earlier comparison, in the series' unit."""

    participant: str
    series: str
    point: Point
    d: Decimal
    U: Decimal
    # The earlier reference value. In a relative series, d and U carry over as fractions of it.
    reference: Decimal | None = None
    r: Decimal = Decimal(0)  # the correlation with the laboratory's present result


@dataclass(frozen=True, kw_only=True)
class Link:
    earlier_comparison: str
    equivalences: tuple[EarlierEquivalence, ...]


@dataclass(frozen=True, kw_only=True)
class ArtefactSnapshot(Snapshot):
    design: ClassVar[str] = "artefact"

    point_name: str = "point"
    point_unit: str = ""
    points: tuple[Point, ...] = ()  # of each series that has none of its own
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
    # By a series' key, the points that it has instead of `points`. Empty: it has one value.
    series_points: dict[str, tuple[Point, ...]] = field(default_factory=dict)
    drift: Drift | None = None
    loops: tuple[Loops, ...] = ()
    correlations: tuple[Correlation, ...] = ()
    assigned: tuple[AssignedValue, ...] = ()
    # The methods that the protocol puts forward, and Draft A compares. Empty: the usual ones.
    candidates: tuple[str, ...] = ()
    # Of the reference value, in the methods that have a rule for scatter.
    uncertainty: str = "propagated"  # one of UNCERTAINTIES
    coverage: str = "2"  # one of COVERAGES
    expand: str = ""  # multiplies every u: a factor, or "birge"

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple(map(as_point, self.points)))
        own = {key: tuple(map(as_point, points)) for key, points in self.series_points.items()}
        object.__setattr__(self, "series_points", own)

    @property
    def correlated(self) -> bool:
        """Whether the results at a point may depend on each other."""
        return bool(self.drift or self.loops or any(each.r for each in self.correlations))

    def series_in_use(self) -> list[Series]:
        withdrawn = {withdrawal.artefact for withdrawal in self.withdrawals}
        return [series for series in self.series if series.artefact not in withdrawn]

    def points_of(self, series: Series | str) -> tuple[Point, ...]:
        """The points of a series, in the protocol's order; `(None,)` if it has one value."""
        key = series if isinstance(series, str) else series.key
        return self.series_points.get(key, self.points) or (None,)

    def place(self, series: str, *points: Point) -> str:
        """Names points in a message: “SE-phase at 10, 12.5 Hz”, “Wine (Pb, Cd)” or “1 kg A”."""
        listed = ", ".join(filter(None, map(point_text, points)))
        if not listed:
            return series
        if not are_numbers(points):
            return f"{series} ({listed})"
        if self.point_unit:
            return f"{series} at {listed} {self.point_unit}"
        return f"{series} at {self.point_name} {listed}"


def has_points(outline: ArtefactSnapshot, series: Series | str | None = None) -> bool:
    """Of one series, or of any."""
    asked = [series] if series else outline.series
    return any(outline.points_of(each) != (None,) for each in asked)
