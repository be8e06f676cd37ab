"""A time axis for the timeline and the Gantt chart, which are drawn in HTML so that they print."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil

_DAY = timedelta(days=1)
_MOST_TICKS = 6


@dataclass(frozen=True)
class Axis:
    first: date
    last: date
    today: date

    @classmethod
    def over(cls, days: Collection[date], today: date) -> "Axis":
        margin = max((max(days) - min(days)) / 25, timedelta(days=3))
        return cls(min(days) - margin, max(days) + margin, today)

    def at(self, day: date) -> str:
        """As a CSS percentage."""
        return self._share(day - self.first)

    def span(self, first: date, last: date) -> str:
        """The CSS of a bar that covers both days."""
        return f"left:{self.at(first)};width:{self._share(last - first + _DAY)}"

    @property
    def now(self) -> str:
        return self.at(self.today) if self.first <= self.today <= self.last else ""

    @property
    def ticks(self) -> Iterator[tuple[str, str]]:
        """Where some of the months begin, and their names."""
        months = range(_month(self.first) + 1, _month(self.last - self._length / 8) + 1)
        for month in months[:: ceil(len(months) / _MOST_TICKS) or 1]:
            day = date(month // 12, month % 12 + 1, 1)
            yield self.at(day), f"{day:%b %Y}"

    @property
    def _length(self) -> timedelta:
        return self.last - self.first

    def _share(self, length: timedelta) -> str:
        return f"{100 * (length / self._length):.2f}%"


def _month(day: date) -> int:
    return day.year * 12 + day.month - 1
