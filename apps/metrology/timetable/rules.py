"""The hard rules of a network's timetable, checked on any grid."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable.request import Request


class Rule(StrEnum):
    KNOWN_NAMES = "A slot names one of the instruments and one of the sites"
    SITE_ONCE = "An instrument occupies a site at most once"
    ONE_SITE_A_NIGHT = "An instrument occupies one site a night"
    ONE_INSTRUMENT_A_NIGHT = "A site holds one instrument a night"
    WITHIN_SESSION = "An instrument stays within its measurement session"
    SITE_OPEN = "A closed site holds no instrument"


@dataclass(frozen=True, kw_only=True)
class Conflict:
    rule: Rule
    cause: str
    slots: tuple[Slot, ...]

    @property
    def message(self) -> str:
        return f"{self.rule}, but {self.cause}."


def conflicts(request: Request, slots: Iterable[Slot]) -> tuple[Conflict, ...]:
    """Every breach of a hard rule. An unfinished grid breaks none: see `unplanned`."""
    grid = in_order(slots)
    return (*_misplaced(request, grid), *_clashes(grid), *_strays(request, grid))


def unplanned(request: Request, slots: Iterable[Slot]) -> dict[str, int]:
    """How many occupations each instrument lacks, if any; negative where it has too many."""
    planned = Counter(slot.instrument for slot in slots)
    return {
        entrant.name: entrant.occupations - planned[entrant.name]
        for entrant in request.instruments
        if entrant.occupations != planned[entrant.name]
    }


def in_order(slots: Iterable[Slot]) -> tuple[Slot, ...]:
    return tuple(sorted(slots, key=lambda slot: (slot.night, slot.site, slot.instrument)))


def _misplaced(request: Request, grid: Sequence[Slot]) -> Iterator[Conflict]:
    instruments = {entrant.name for entrant in request.instruments}
    for slot in grid:
        checks = (
            (Rule.KNOWN_NAMES, slot.instrument not in instruments, "there is no such instrument"),
            (Rule.KNOWN_NAMES, slot.site not in request.sites, "there is no such site"),
            (Rule.SITE_OPEN, request.is_closed(slot.site, slot.night), "the site is closed"),
            (
                Rule.WITHIN_SESSION,
                slot.night not in request.session_of_night,
                "that night is in no session",
            ),
        )
        for rule, broken, reason in checks:
            if broken:
                cause = f"{slot.instrument} is on {slot.site} on {slot.night} and {reason}"
                yield Conflict(rule=rule, cause=cause, slots=(slot,))


def _clashes(grid: Sequence[Slot]) -> Iterator[Conflict]:
    for same in _sharing(grid, lambda slot: (slot.instrument, slot.site)):
        nights = " and ".join(str(slot.night) for slot in same)
        cause = f"{same[0].instrument} is on {same[0].site} on {nights}"
        yield Conflict(rule=Rule.SITE_ONCE, cause=cause, slots=same)
    for same in _sharing(grid, lambda slot: (slot.instrument, slot.night)):
        sites = " and ".join(slot.site for slot in same)
        cause = f"{same[0].instrument} is on {sites} on {same[0].night}"
        yield Conflict(rule=Rule.ONE_SITE_A_NIGHT, cause=cause, slots=same)
    for same in _sharing(grid, lambda slot: (slot.site, slot.night)):
        instruments = " and ".join(slot.instrument for slot in same)
        cause = f"{same[0].site} has {instruments} on {same[0].night}"
        yield Conflict(rule=Rule.ONE_INSTRUMENT_A_NIGHT, cause=cause, slots=same)


def _sharing(grid: Sequence[Slot], key: Callable[[Slot], Hashable]) -> list[tuple[Slot, ...]]:
    groups = defaultdict(list)
    for slot in grid:
        groups[key(slot)].append(slot)
    return [tuple(group) for group in groups.values() if len(group) > 1]


def _strays(request: Request, grid: Sequence[Slot]) -> Iterator[Conflict]:
    for entrant in request.instruments:
        by_session = defaultdict(list)
        for slot in grid:
            if slot.instrument == entrant.name and slot.night in request.session_of_night:
                by_session[request.session_of_night[slot.night]].append(slot)
        allowed = [name for name in by_session if name in request.sessions_for(entrant)]
        # Its session is the one with most of its slots, so that the odd one out is named.
        own = max(allowed, key=lambda name: len(by_session[name]), default=entrant.session)
        for name, slots in by_session.items():
            if name != own:
                reason = "for which it is not available" if own is None else f"not in {own}"
                places = " and ".join(f"{slot.site} on {slot.night}" for slot in slots)
                cause = f"{entrant.name} is on {places}, in session {name}, {reason}"
                yield Conflict(rule=Rule.WITHIN_SESSION, cause=cause, slots=tuple(slots))
