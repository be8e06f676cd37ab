"""The frozen inputs of a network comparison. Gravity is in µGal, heights in m, times in UTC."""

from dataclasses import dataclass, field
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
    """One row of Annex B: one occupation of a site."""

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
class GravityVariation:
    """The monitored residual gravity, in time order."""

    times: tuple[datetime, ...]
    residuals: tuple[float, ...]
    u: Decimal = Decimal(0)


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
