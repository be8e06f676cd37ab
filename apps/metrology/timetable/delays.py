"""What postpones a circulation: blocked periods, and late arrivals and dispatches.

Nothing is ever brought forward, since laboratories have booked their weeks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from apps.metrology.artefact.snapshot import Visit
from apps.metrology.errors import InputError

_NONE = timedelta()


@dataclass(frozen=True, kw_only=True)
class Blocked:
    """Days, both included, when a laboratory cannot work; with none named, when nobody can."""

    first: date
    last: date
    participant: str = ""

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InputError(
                f"The blocked period from {self.first} ends earlier, on {self.last}. Correct one "
                "of the two dates."
            )


def after_arrival(
    visits: Sequence[Visit],
    position: int,
    arrived: date,
    blocked: Sequence[Blocked] = (),
    pilot: str = "",
) -> tuple[Visit, ...]:
    """The circulation once the artefacts have reached the laboratory of `visits[position]`.

    It keeps its full time to measure, and so its due date moves too.
    """
    visit = visits[position]
    if arrived <= visit.measure_from:
        return tuple(visits)
    late = postponed(replace(visit, ship_out=None), arrived - visit.measure_from, blocked, pilot)
    return _passed_on(visits, position, replace(late, ship_out=visit.ship_out), blocked, pilot)


def after_dispatch(
    visits: Sequence[Visit],
    position: int,
    dispatched: date,
    blocked: Sequence[Blocked] = (),
    pilot: str = "",
) -> tuple[Visit, ...]:
    """The circulation once the laboratory of `visits[position]` has sent the artefacts on.

    Keeping them longer does not move its own due date.
    """
    visit = visits[position]
    planned = visit.ship_back or visit.measure_to + timedelta(days=1)
    if dispatched <= planned:
        return tuple(visits)
    late = _monitored_later(
        replace(visit, ship_back=dispatched), dispatched - planned, blocked, pilot
    )
    return _passed_on(visits, position, late, blocked, pilot)


def after_return(
    visits: Sequence[Visit],
    position: int,
    returned: date,
    blocked: Sequence[Blocked] = (),
    pilot: str = "",
) -> tuple[Visit, ...]:
    """The circulation once the pilot has the artefacts back from `visits[position]`."""
    visit = visits[position]
    if visit.monitor_from is None or returned <= visit.monitor_from:
        return tuple(visits)
    late = _monitored_later(visit, returned - visit.monitor_from, blocked, pilot)
    return _passed_on(visits, position, late, blocked, pilot)


def postponed(visit: Visit, delay: timedelta, blocked: Sequence[Blocked], pilot: str) -> Visit:
    """The visit after a delay, and as many whole weeks more as the blocked periods need."""
    delay = _clear(visit.measure_from, visit.measure_to, delay, visit.participant, blocked)
    later = replace(
        visit,
        ship_out=visit.ship_out and visit.ship_out + delay,
        measure_from=visit.measure_from + delay,
        measure_to=visit.measure_to + delay,
        ship_back=visit.ship_back and visit.ship_back + delay,
    )
    return _monitored_later(later, delay, blocked, pilot)


def next_departure(visit: Visit) -> date:
    """The first day on which the artefacts can leave for the next laboratory."""
    free = max(visit.measure_to, visit.monitor_to or date.min) + timedelta(days=1)
    return max(free, visit.ship_back or free)


def _monitored_later(
    visit: Visit, delay: timedelta, blocked: Sequence[Blocked], pilot: str
) -> Visit:
    first, last = visit.monitor_from, visit.monitor_to
    if first and last:
        delay = _clear(first, last, delay, pilot, blocked)
    return replace(visit, monitor_from=first and first + delay, monitor_to=last and last + delay)


def _clear(
    first: date, last: date, delay: timedelta, participant: str, blocked: Sequence[Blocked]
) -> timedelta:
    for period in sorted(blocked, key=lambda period: period.first):
        applies = period.participant in ("", participant)
        if applies and first + delay <= period.last and period.first <= last + delay:
            delay += timedelta(weeks=(period.last - first - delay).days // 7 + 1)
    return delay


def _passed_on(
    visits: Sequence[Visit], position: int, late: Visit, blocked: Sequence[Blocked], pilot: str
) -> tuple[Visit, ...]:
    """Postpone the later visits, until idle time between two of them has absorbed the delay."""
    shifted = list(visits)
    shifted[position] = late
    for n in range(position + 1, len(visits)):
        # An imported plan may start a visit before the monitoring ends: that overlap is kept.
        start = max(visits[n].ship_out or visits[n].measure_from, next_departure(visits[n - 1]))
        delay = next_departure(shifted[n - 1]) - start
        if delay <= _NONE:
            break
        shifted[n] = postponed(visits[n], delay, blocked, pilot)
    return tuple(shifted)
