"""Plan the timetable of a network."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable import _program
from apps.metrology.timetable._annealing import anneal
from apps.metrology.timetable._grid import Grid
from apps.metrology.timetable._obstacles import contention, indivisible, obstacles
from apps.metrology.timetable._problem import Place, Problem
from apps.metrology.timetable.design import Overlaps, overlaps
from apps.metrology.timetable.request import Request
from apps.metrology.timetable.rules import conflicts, in_order


@dataclass(frozen=True, kw_only=True)
class Plan:
    slots: tuple[Slot, ...]
    sessions: dict[str, str]  # by instrument
    overlaps: Overlaps
    # The previous plan's slots that are gone, of instruments that are still in the request.
    moved: tuple[Slot, ...]
    # Institutes whose instruments could not share a session.
    split_institutes: tuple[str, ...]


def optimise(request: Request, progress: Callable[[float], None] = lambda share: None) -> Plan:
    """The best plan found for the request's seed. `progress` gets the share done, up to 1.

    In order: the fewest slots of the previous plan moved and the fewest institutes split, both
    exactly; then the fewest missing pairs and the least sum of squared overlaps, by search.
    Raises InputError if no timetable obeys the hard rules.
    """
    if not request.instruments:
        raise InputError(
            "There are no instruments to plan. At least one must be registered, and not have "
            "dropped out."
        )
    if broken := conflicts(request, request.immovable):
        raise InputError(*(f"Past and pinned slots: {conflict.message}" for conflict in broken))
    problem = Problem(request)
    if causes := obstacles(problem):
        raise InputError(*causes)
    progress(0.0)
    grids = anneal(problem, _first_grids(problem), Random(request.seed), progress)  # noqa: S311
    progress(1.0)
    return _plan(request, in_order(problem.slots(p for grid in grids for p in grid.places())))


def _first_grids(problem: Problem) -> list[Grid]:
    sessions = _program.group(problem)
    if sessions is None:
        raise InputError(indivisible(problem))
    if problem.previous <= problem.fixed and (grids := _filled_greedily(problem, sessions)):
        return grids
    places = _program.place(problem)
    if places is None:
        raise InputError(contention(problem, _contenders(problem)))
    return _by_session(problem, places)


def _by_session(problem: Problem, places: list[Place]) -> list[Grid]:
    return [
        Grid(problem, session, (place for place in places if place[1] in nights))
        for session, nights in enumerate(problem.nights)
    ]


def _filled_greedily(problem: Problem, sessions: list[int]) -> list[Grid] | None:
    """Quick, and enough unless closures or fixed slots get in the way."""
    grids = _by_session(problem, sorted(problem.fixed))
    for i, session in enumerate(sessions):
        grid = grids[session]
        for _ in range(problem.lacking(i)):
            own = {site for instrument, _, site in grid.places() if instrument == i}
            spare = {
                site: sum((night, site) in problem.open for night in problem.nights[session])
                - sum(p[2] == site and p not in problem.fixed for p in grid.places())
                for site in problem.sites
                if site not in own
            }
            if not any(grid.add(i, site) for site in sorted(spare, key=lambda k: -spare[k])):
                return None
    return grids


def _contenders(problem: Problem) -> list[int]:
    """The instruments of one session that is impossible by itself, or else all of them."""
    request = problem.request
    for session in range(len(problem.nights)):
        confined = [i for i in problem.instruments if problem.allowed[i] == [session]]
        if 0 < len(confined) < len(problem.names):
            instruments = tuple(request.instruments[i] for i in confined)
            part = Problem(replace(request, instruments=instruments))
            part.open &= problem.open  # the others' fixed slots stay taken
            if _program.place(part) is None:
                return confined
    return list(problem.instruments)


def _plan(request: Request, slots: tuple[Slot, ...]) -> Plan:
    found = {slot.instrument: request.session_of_night[slot.night] for slot in slots}
    sessions = {entrant.name: found[entrant.name] for entrant in request.instruments}
    visits = defaultdict(set)
    for entrant in request.instruments:
        visits[entrant.institute].add(sessions[entrant.name])
    return Plan(
        slots=slots,
        sessions=sessions,
        overlaps=overlaps(slots, list(sessions)),
        moved=in_order(s for s in set(request.previous) - set(slots) if s.instrument in sessions),
        split_institutes=tuple(name for name, own in visits.items() if name and len(own) > 1),
    )
