"""The circulation of artefacts: a star through the pilot, or a ring.

A visit's `ship_out` is the day the artefacts leave for the laboratory, and `ship_back` the day they
are ready to leave it: for the pilot in a star, for the next laboratory in a ring.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

from apps.metrology.artefact.snapshot import Visit
from apps.metrology.errors import InputError
from apps.metrology.timetable.delays import Blocked, next_departure, postponed

_DAY = timedelta(days=1)
_WEEK = timedelta(weeks=1)
_MOST_WEEKS = 520


class Route(StrEnum):
    STAR = "star"  # back to the pilot, for monitoring, after every laboratory
    RING = "ring"  # back to the pilot after the last one


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A laboratory on the route, with its own weeks where they differ from the usual ones."""

    participant: str
    shipping_weeks: int | None = None
    measuring_weeks: int | None = None


@dataclass(frozen=True, kw_only=True)
class Circulation:
    """Raises InputError if it cannot be planned."""

    pilot: str
    stops: tuple[Stop, ...]  # in order; the pilot is among them wherever it measures
    start: date
    route: Route = Route.STAR
    shipping_weeks: int = 1
    measuring_weeks: int = 2
    monitoring_weeks: int = 2
    blocked: tuple[Blocked, ...] = ()

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(*problems)

    def _problems(self) -> Iterator[str]:
        if not self.stops:
            yield "The circulation has no laboratories. List at least one."
        names = [stop.participant for stop in self.stops]
        for name in dict.fromkeys(names):
            if name != self.pilot and names.count(name) > 1:
                yield f"{name} is listed {names.count(name)} times; only the pilot may return."
        for period in self.blocked:
            if period.participant not in ("", self.pilot, *names):
                yield f"{period.participant} has a blocked period but is not on the route."
        spans: list[tuple[str, int | None, int]] = [
            ("Shipping", self.shipping_weeks, 0),
            ("Measuring", self.measuring_weeks, 1),
            ("Monitoring", self.monitoring_weeks, 1),
        ]
        for stop in self.stops:
            spans.append((f"Shipping to {stop.participant}", stop.shipping_weeks, 0))
            spans.append((f"Measuring at {stop.participant}", stop.measuring_weeks, 1))
        for what, weeks, least in spans:
            if weeks is not None and not least <= weeks <= _MOST_WEEKS:
                yield f"{what} must take from {least} to {_MOST_WEEKS} weeks, not {weeks}."


def plan_circulation(circulation: Circulation) -> tuple[Visit, ...]:
    """Each visit as early as it can be. Blocked periods postpone by whole weeks."""
    visits: list[Visit] = []
    try:
        for position in range(len(circulation.stops)):
            ready = next_departure(visits[-1]) if visits else circulation.start
            visit = _earliest_visit(circulation, position, ready)
            visits.append(postponed(visit, timedelta(), circulation.blocked, circulation.pilot))
    except OverflowError:
        raise InputError("The circulation would run past the end of the calendar.") from None
    return tuple(visits)


def results_due(visit: Visit, weeks: int = 6) -> date:
    return visit.measure_to + weeks * _WEEK


def _earliest_visit(circulation: Circulation, position: int, ready: date) -> Visit:
    stop = circulation.stops[position]
    star = circulation.route == Route.STAR
    at_pilot = stop.participant == circulation.pilot
    travels = not (at_pilot and (star or position == 0))
    weeks = circulation.shipping_weeks if stop.shipping_weeks is None else stop.shipping_weeks
    shipping = weeks * _WEEK
    arrival = ready + shipping if travels else ready
    done = arrival + (stop.measuring_weeks or circulation.measuring_weeks) * _WEEK
    last = position == len(circulation.stops) - 1
    visit = Visit(
        participant=stop.participant,
        ship_out=ready if travels else None,
        measure_from=arrival,
        measure_to=done - _DAY,
        ship_back=None if at_pilot and (star or last) else done,
    )
    if at_pilot or not (star or last):
        return visit
    back = done + shipping
    return replace(
        visit, monitor_from=back, monitor_to=back + circulation.monitoring_weeks * _WEEK - _DAY
    )
