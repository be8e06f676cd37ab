"""The frozen inputs of a network comparison. Gravity is in µGal, heights in m, times in UTC."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import ClassVar

from apps.metrology.snapshot import Snapshot


@dataclass(frozen=True, kw_only=True)
class Station:
    name: str = ""
    latitude: Decimal | None = None
    longitude: Decimal | None = None
    altitude_m: Decimal | None = None
    tidal_parameters: str = ""


@dataclass(frozen=True, kw_only=True)
class Site:
    """A pier with g(z) = a z² + b z; a in µGal/m², b in µGal/m. A linear site has no a."""

    name: str
    b: Decimal
    u_b: Decimal | None = None
    a: Decimal | None = None
    u_a: Decimal | None = None
    cov_ab: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Instrument:
    name: str
    institute: str
    model: str = ""
    reference_height_m: Decimal | None = None
    # The other fields of Annex A, by their keys.
    annex_a: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class AppliedCorrection:
    """A correction that the operator has already applied to the submitted value."""

    name: str
    value: Decimal
    u: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Observation:
    """One row of Annex B: one occupation of a site. With a single mean time, `end` is `start`."""

    instrument: str
    site: str
    start: datetime
    end: datetime
    g: Decimal
    height_m: Decimal
    u: Decimal
    vgg: Decimal | None = None  # µGal/m
    reproducibility: Decimal | None = None
    dof: Decimal | None = None  # None: not stated, or infinite
    operators: str = ""
    sets_and_drops: str = ""
    corrections: tuple[AppliedCorrection, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MonitoredSeries:
    """What one instrument recorded, in time order."""

    name: str
    times: tuple[datetime, ...]
    values: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class GravityVariation:
    """The monitored residual gravity, in time order: of one gravimeter, and of any `others`."""

    times: tuple[datetime, ...]
    residuals: tuple[float, ...]
    u: Decimal = Decimal(0)
    name: str = ""
    others: tuple[MonitoredSeries, ...] = ()
    pressure: MonitoredSeries | None = None  # hPa; drawn, and never computed with
    # The reference values hold for the mean gravity of this period. None: the record's own end.
    reference_from: datetime | None = None
    reference_to: datetime | None = None
    # How long an occupation with a single mean time is taken to have lasted.
    mean_time_hours: Decimal = Decimal(0)

    @property
    def gravimeters(self) -> tuple[MonitoredSeries, ...]:
        name = self.name or "Gravimeter 1"
        return MonitoredSeries(name=name, times=self.times, values=self.residuals), *self.others

    def with_gravimeters(self, gravimeters: Sequence[MonitoredSeries]) -> "GravityVariation":
        first, *others = gravimeters
        return replace(
            self, name=first.name, times=first.times, residuals=first.values, others=tuple(others)
        )

    @property
    def has_reference_period(self) -> bool:
        return bool(self.reference_from or self.reference_to)

    @property
    def reference_period(self) -> tuple[datetime, datetime]:
        return (
            self.reference_from or min(each.times[0] for each in self.gravimeters),
            self.reference_to or max(each.times[-1] for each in self.gravimeters),
        )


@dataclass(frozen=True, kw_only=True)
class LinkingInstrument:
    """An instrument's degree of equivalence in an earlier comparison."""

    instrument: str
    earlier_comparison: str
    d: Decimal
    U: Decimal


@dataclass(frozen=True, kw_only=True)
class Link:
    instruments: tuple[LinkingInstrument, ...]
    minimum_instruments: int = 2
    # An agreed linking converter replaces the computed one.
    agreed_d: Decimal | None = None
    agreed_u: Decimal | None = None
    # Why instruments that are not of NMIs or DIs may carry it. A key comparison needs this.
    non_nmi_reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Slot:
    night: date
    site: str
    instrument: str


@dataclass(frozen=True, kw_only=True)
class Exclusion:
    """With a site, drops the observation (the one at `start`, if given) from the adjustment.

    With no site, takes the instrument out of the reference.
    """

    instrument: str
    reason: str
    site: str = ""
    start: datetime | None = None

    def drops(self, observation: Observation) -> bool:
        same_place = (self.instrument, self.site) == (observation.instrument, observation.site)
        return same_place and self.start in (None, observation.start)


@dataclass(frozen=True, kw_only=True)
class UncertaintyFloor:
    """The least submitted u that the adjustment accepts: of one instrument, or of all."""

    u: Decimal
    reason: str
    instrument: str = ""


@dataclass(frozen=True, kw_only=True)
class PilotCorrection:
    """Added to an instrument's results, or to those on one site, where the operator left it out."""

    instrument: str
    name: str
    value: Decimal
    u: Decimal
    reason: str
    site: str = ""

    def applies_to(self, observation: Observation) -> bool:
        return self.instrument == observation.instrument and self.site in ("", observation.site)


@dataclass(frozen=True, kw_only=True)
class NetworkSnapshot(Snapshot):
    design: ClassVar[str] = "network"

    reference_height_m: Decimal
    station: Station = Station()
    # ρ: the share of u² common to an instrument's observations, where it states no reproducibility.
    correlation: Decimal = Decimal("0.75")
    sites: tuple[Site, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    observations: tuple[Observation, ...] = ()
    schedule: tuple[Slot, ...] = ()
    gravity_variation: GravityVariation | None = None
    link: Link | None = None
    exclusions: tuple[Exclusion, ...] = ()
    floors: tuple[UncertaintyFloor, ...] = ()
    corrections: tuple[PilotCorrection, ...] = ()

    def institute_of(self, owner: str) -> str:
        return next((each.institute for each in self.instruments if each.name == owner), "")
