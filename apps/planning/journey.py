"""The artefacts' way as it stands: the plan, shifted by the delays that were confirmed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from uuid import UUID

from apps.comparisons.models import Comparison, Participant
from apps.comparisons.once import once_a_page
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.timetable import delays
from apps.metrology.timetable.circulation import results_due
from apps.planning.models import BlockedPeriod, Confirmation, Step, Visit


@dataclass(frozen=True)
class Stay:
    """One visit, with the dates now expected and what has been confirmed of it."""

    visit: Visit
    expected: frozen.Visit
    confirmed: dict[str, Confirmation]

    @property
    def laboratory(self) -> Participant:
        return self.visit.participant

    @property
    def results_due(self) -> date:
        return results_due(self.expected)

    @property
    def delay_days(self) -> int:
        return (self.expected.measure_from - self.visit.measure_from).days


@once_a_page
def journeys(comparisons: Sequence[Comparison]) -> dict[UUID, list[Stay]]:
    """By comparison, for those with a circulation. Only members may be shown them."""
    visits = defaultdict(list)
    planned = Visit.objects.filter(comparison__in=comparisons).select_related("participant")
    for visit in planned.defer("created_at", "participant__created_at"):  # slow to parse
        visits[visit.comparison_id].append(visit)
    if not visits:
        return {}
    confirmed: dict[UUID, dict[str, Confirmation]] = defaultdict(dict)
    for confirmation in Confirmation.objects.filter(comparison__in=comparisons):
        confirmed[confirmation.visit_id][confirmation.step] = confirmation
    if not confirmed:  # then nothing is delayed
        return {key: [Stay(each, each.planned, {}) for each in own] for key, own in visits.items()}
    blocked = blocked_periods(comparisons)
    laboratories = Participant.objects.filter(comparison__in=comparisons, is_pilot=True)
    pilots = dict(laboratories.values_list("comparison_id", "name"))
    return {key: _stays(own, confirmed, blocked[key], pilots[key]) for key, own in visits.items()}


def by_loop(stays: Sequence[Stay]) -> dict[tuple[str, ...], list[Stay]]:
    """By the artefacts that travel together. A delay in one loop moves no other."""
    loops = defaultdict(list)
    for stay in stays:
        loops[stay.expected.artefacts].append(stay)
    return dict(loops)


def journey(comparison: Comparison) -> list[Stay]:
    return journeys([comparison]).get(comparison.pk, [])


def blocked_periods(comparisons: Sequence[Comparison]) -> dict[UUID, list[delays.Blocked]]:
    blocked = defaultdict(list)
    for row in BlockedPeriod.objects.filter(comparison__in=comparisons).select_related(
        "participant"
    ):
        name = row.participant.name if row.participant else ""
        period = delays.Blocked(first=row.first, last=row.last, participant=name)
        blocked[row.comparison_id].append(period)
    return blocked


def _stays(
    visits: Sequence[Visit],
    confirmed: dict[UUID, dict[str, Confirmation]],
    blocked: Sequence[delays.Blocked],
    pilot: str,
) -> list[Stay]:
    expected: dict[Visit, frozen.Visit] = {}
    for artefacts in {tuple(visit.artefacts) for visit in visits}:
        loop = [visit for visit in visits if tuple(visit.artefacts) == artefacts]
        days = tuple(
            frozenset((step, row.day) for step, row in confirmed[visit.pk].items())
            for visit in loop
        )
        dates = _delayed(tuple(visit.planned for visit in loop), days, tuple(blocked), pilot)
        expected.update(zip(loop, dates, strict=True))
    return [Stay(visit, expected[visit], confirmed[visit.pk]) for visit in visits]


# Each delay is passed on to all later visits, and one page may ask several times.
@lru_cache(maxsize=64)
def _delayed(
    visits: tuple[frozen.Visit, ...],
    confirmed: tuple[frozenset[tuple[str, date]], ...],
    blocked: tuple[delays.Blocked, ...],
    pilot: str,
) -> tuple[frozen.Visit, ...]:
    for n, steps in enumerate(confirmed):
        days = dict(steps)
        arrival, sent, ship_out = days.get(Step.ARRIVED), days.get(Step.SENT), visits[n].ship_out
        if sent and ship_out and sent > ship_out:
            # Until they arrive, they are expected to take as long as was planned.
            arrival = arrival or visits[n].measure_from + (sent - ship_out)
            visits = (*visits[:n], replace(visits[n], ship_out=sent), *visits[n + 1 :])
        for day, shift in (
            (arrival, delays.after_arrival),
            (days.get(Step.DISPATCHED), delays.after_dispatch),
            (days.get(Step.RETURNED), delays.after_return),
        ):
            if day:
                visits = shift(visits, n, day, blocked, pilot)
    return visits
