"""What the organiser asks of a network's timetable."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Slot


@dataclass(frozen=True, kw_only=True)
class Session:
    """The nights on which one group of instruments measures."""

    name: str
    nights: tuple[date, ...]


@dataclass(frozen=True, kw_only=True)
class Closure:
    site: str
    nights: tuple[date, ...] | None = None  # None: every night


@dataclass(frozen=True, kw_only=True)
class Entrant:
    """An instrument that needs a place in the timetable."""

    name: str
    occupations: int  # fixed slots included
    institute: str = ""
    session: str | None = None  # the organiser's choice, which overrides `available`
    available: tuple[str, ...] | None = None  # None: every session


@dataclass(frozen=True, kw_only=True)
class Request:
    """Raises InputError if its names or nights are inconsistent; it may still be impossible."""

    sites: tuple[str, ...]
    sessions: tuple[Session, ...]
    instruments: tuple[Entrant, ...]
    closures: tuple[Closure, ...] = ()
    fixed: tuple[Slot, ...] = ()
    previous: tuple[Slot, ...] = ()
    # Earlier nights are past: they keep their slots of `previous` and take no new ones.
    plan_from: date = date.min
    seed: int = 0

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(*problems)

    @cached_property
    def session_of_night(self) -> dict[date, str]:
        return {night: session.name for session in self.sessions for night in session.nights}

    @cached_property
    def immovable(self) -> tuple[Slot, ...]:
        """The fixed slots and the past ones."""
        past = (slot for slot in self.previous if slot.night < self.plan_from)
        return tuple(dict.fromkeys((*self.fixed, *past)))

    def sessions_for(self, instrument: Entrant) -> tuple[str, ...]:
        """The sessions in which the instrument may measure."""
        wanted = instrument.available if instrument.session is None else (instrument.session,)
        return tuple(s.name for s in self.sessions if wanted is None or s.name in wanted)

    def is_closed(self, site: str, night: date) -> bool:
        """A closure does not undo the past."""
        return night >= self.plan_from and any(
            closure.site == site and (closure.nights is None or night in closure.nights)
            for closure in self.closures
        )

    def without(self, instrument: str) -> "Request":
        """The request after an instrument has dropped out: only its past slots remain."""
        if all(entrant.name != instrument for entrant in self.instruments):
            raise InputError(f"{instrument} is not among the instruments.")
        fixed = tuple(
            slot
            for slot in self.immovable
            if slot.instrument != instrument or slot.night < self.plan_from
        )
        done = sum(slot.instrument == instrument for slot in fixed)
        instruments = tuple(
            replace(entrant, occupations=done) if entrant.name == instrument else entrant
            for entrant in self.instruments
            if done or entrant.name != instrument
        )
        return replace(self, instruments=instruments, fixed=fixed)

    def _problems(self) -> Iterator[str]:
        sessions = [session.name for session in self.sessions]
        yield from _repeats("Site", self.sites)
        yield from _repeats("Session", sessions)
        yield from _repeats("Instrument", (entrant.name for entrant in self.instruments))
        yield from _repeats("Night", (str(night) for s in self.sessions for night in s.nights))
        for closure in self.closures:
            if closure.site not in self.sites:
                yield f"The closed site {closure.site} is not among the sites."
        for entrant in self.instruments:
            if entrant.occupations < 1:
                yield f"{entrant.name} needs at least one occupation."
            for name in (entrant.session, *(entrant.available or ())):
                if name is not None and name not in sessions:
                    yield f"{entrant.name}: there is no session {name}."


def _repeats(kind: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"{kind} {name} is listed {count} times."
