"""When a milestone is due, for everybody or for one institute."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils import timezone as clock

from apps.comparisons.extensions import Duty
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.once import once_a_page
from apps.planning.journey import Stay, journeys
from apps.planning.milestones import Milestone
from apps.planning.models import Deadline, Extension, Plan

_ANYWHERE_ON_EARTH = timezone(timedelta(hours=-12))


def zone_of(comparison: Comparison) -> tzinfo:
    return ZoneInfo(comparison.time_zone) if comparison.time_zone else _ANYWHERE_ON_EARTH


def today(comparison: Comparison) -> date:
    """The earliest day that has not ended: a date before it has passed."""
    return clock.now().astimezone(zone_of(comparison)).date()


def end_of(comparison: Comparison, day: date) -> datetime:
    """The first instant, in UTC, that is too late for `day`."""
    return datetime.combine(day + timedelta(days=1), time(), zone_of(comparison)).astimezone(UTC)


def dated_duty(comparison: Comparison, text: str, url: str, day: date | None) -> Duty:
    return Duty(comparison, text, url, day, overdue=day is not None and day < today(comparison))


@dataclass
class DueDates:
    """All of one comparison's dates. An institute may be shown only its own extensions."""

    comparison: Comparison
    plan: Plan
    stays: list[Stay]
    common: dict[str, date | None] = field(default_factory=dict)
    # Both by the institute's id and the milestone.
    by_circulation: dict[tuple[UUID, str], date] = field(default_factory=dict)
    extensions: dict[tuple[UUID, str], Extension] = field(default_factory=dict)

    def unextended(self, participant: Participant | None, milestone: str) -> date | None:
        own = self.by_circulation.get((participant.pk, milestone)) if participant else None
        return own or self.common.get(milestone)

    def day(self, participant: Participant | None, milestone: str) -> date | None:
        """An extension never shortens: the date that it extends may have moved past it."""
        extension = self.extensions.get((participant.pk, milestone)) if participant else None
        days = (self.unextended(participant, milestone), extension.day if extension else None)
        return max(filter(None, days), default=None)

    def at(self, participant: Participant | None, milestone: str) -> datetime | None:
        day = self.day(participant, milestone)
        return end_of(self.comparison, day) if day else None

    def is_late(self, participant: Participant | None, milestone: str, when: datetime) -> bool:
        """What came with an imported folder is never late."""
        end, imported = self.at(participant, milestone), self.plan.imported_at
        return end is not None and when >= end and (imported is None or when > imported)


@once_a_page
def common_dates(comparisons: Sequence[Comparison]) -> dict[UUID, dict[str, date | None]]:
    """By comparison and milestone: the dates that hold for everybody."""
    found: dict[UUID, dict[str, date | None]] = {each.pk: {} for each in comparisons}
    rows = Deadline.objects.filter(comparison__in=comparisons)
    for key, milestone, day in rows.values_list("comparison", "milestone", "day"):
        found[key][milestone] = day
    return found


@once_a_page
def due_dates(comparisons: Sequence[Comparison]) -> dict[UUID, DueDates]:
    """By comparison, in a fixed number of queries."""
    stays = journeys(comparisons)
    plans = {plan.comparison_id: plan for plan in Plan.objects.filter(comparison__in=comparisons)}
    common = common_dates(comparisons)
    found = {c.pk: DueDates(c, plans[c.pk], stays.get(c.pk, []), common[c.pk]) for c in comparisons}
    for row in Extension.objects.filter(comparison__in=comparisons):
        found[row.comparison_id].extensions[row.participant_id, row.milestone] = row
    for dates in found.values():
        # A laboratory may measure more than once; its results are due after the last time.
        for stay in sorted(dates.stays, key=lambda stay: stay.expected.measure_to):
            own, institute = dates.by_circulation, stay.visit.participant_id
            own.setdefault((institute, Milestone.MEASUREMENTS_START), stay.expected.measure_from)
            own[institute, Milestone.MEASUREMENTS_END] = stay.expected.measure_to
            own[institute, Milestone.ANNEX_B] = stay.results_due
    return found


def due_dates_of(comparison: Comparison) -> DueDates:
    return due_dates([comparison])[comparison.pk]
