"""Axes with round ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.metrology.rounding import format_number
from apps.presentation.figure import moment_of


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: list[tuple[float, str]]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        position = math.log10(value) if self.logarithmic else value
        return (position - self.low) / (self.high - self.low)


def linear_axis(values: Sequence[float], intervals: int) -> Axis:
    low, high = min(values, default=0.0), max(values, default=1.0)
    margin = (high - low) * 0.06 or abs(high) * 0.01 or 1.0
    low, high = low - margin, high + margin
    rough = (high - low) / intervals
    power = math.floor(math.log10(rough))
    steps = (Decimal(digit).scaleb(power).normalize() for digit in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough * 0.85)
    multiples = range(math.ceil(low / float(step)), math.floor(high / float(step)) + 1)
    return Axis(low, high, [(float(n * step), format_number(n * step)) for n in multiples])


def logarithmic_axis(values: Sequence[float]) -> Axis:
    low, high = math.log10(min(values)), math.log10(max(values))
    margin = (high - low) * 0.03 or 0.5
    powers = range(math.ceil(low - margin), math.floor(high + margin) + 1)
    ticks = [(10.0**power, format_number(Decimal(1).scaleb(power))) for power in powers]
    return Axis(low - margin, high + margin, ticks[:: 1 + len(ticks) // 9], logarithmic=True)


def date_axis(days: Sequence[float], intervals: int) -> Axis:
    """For days as `date.toordinal` counts them: ticks at hours, days, months or years."""
    margin = (max(days) - min(days)) * 0.06 or 1.0
    low, high = min(days) - margin, max(days) + margin
    first, last = max(math.ceil(low), 1), min(math.floor(high), date.max.toordinal())
    if high - low < 2 and max(days) > min(days):
        step = next(
            n for n in (1, 2, 3, 6, 12, 24) if n >= 24 * (high - low) / intervals or n == 24
        )
        hours = range(math.ceil(24 * low / step) * step, math.floor(24 * high) + 1, step)
        return Axis(low, high, [(n / 24, f"{moment_of(n / 24):%m-%d %H:%M}") for n in hours])
    if high - low < 75:
        step = math.ceil((high - low) / intervals)
        marks = [(n, date.fromordinal(n).isoformat()) for n in range(first, last + 1, step)]
    else:
        rough = (high - low) / 30.4 / (intervals + 1)
        months = next((n for n in (1, 2, 3, 4, 6) if n >= rough), 12 * math.ceil(rough / 12))
        start, end = (12 * date.fromordinal(n).year for n in (first, last))
        starts = (date(n // 12, n % 12 + 1, 1) for n in range(start, end + 12, months))
        marks = [(day.toordinal(), day.isoformat()[: 7 if months < 12 else 4]) for day in starts]
    # A label at the very end would overhang the graph.
    return Axis(low, high, [(float(n), words) for n, words in marks if low <= n <= high - margin])


def category_axis(names: Sequence[str]) -> Axis:
    return Axis(-0.6, len(names) - 0.4, [(float(place), name) for place, name in enumerate(names)])
