"""The milestones as one person sees them."""

from dataclasses import dataclass
from datetime import date

from apps.comparisons.models import Participant
from apps.planning.axis import Axis
from apps.planning.deadlines import milestones_of
from apps.planning.due import DueDates, today
from apps.planning.milestones import Milestone, label_of


@dataclass(frozen=True)
class Entry:
    label: str
    day: date | None
    # Whether `day` is the institute's, and differs from everybody's.
    is_own: bool
    days_left: int
    position: str

    @property
    def distance(self) -> str:
        days = abs(self.days_left)
        if not days:
            return "today"
        length = "1 day" if days == 1 else f"{days} days"
        if days > 90:
            length = f"{round(days / 30.44)} months" if days < 730 else f"{days // 365} years"
        return f"in {length}" if self.days_left > 0 else f"{length} ago"


@dataclass(frozen=True)
class Timeline:
    entries: list[Entry]
    axis: Axis | None  # None: no date is set

    @property
    def has_gaps(self) -> bool:
        return any(entry.day is None for entry in self.entries)


def timeline(dates: DueDates, institute: Participant | None) -> Timeline:
    """The dates that everybody may see, or the institute's own in their place."""
    usual, now = milestones_of(dates.comparison), today(dates.comparison)
    keys = [*Milestone.values, *sorted(dates.common.keys() - set(Milestone.values))]
    days = {key: dates.day(institute, key) for key in keys}
    known = [day for day in days.values() if day]
    axis = Axis.over(known, now) if known else None
    entries = [
        Entry(
            label=label_of(key),
            day=day,
            is_own=day != dates.common.get(key),
            days_left=((day or now) - now).days,
            position=axis.at(day) if axis and day else "",
        )
        for key, day in days.items()
        if day or key in usual
    ]
    return Timeline(entries, axis)
