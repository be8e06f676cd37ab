"""The monitored gravity during an occupation, less its mean over the reference period."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from statistics import fmean, median_low

from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries, Observation

# A sample stands for the series' usual interval, and for no longer than this.
LONGEST_INTERVAL = timedelta(hours=3)
# The value at a single time is interpolated between samples that are at most this far apart.
LONGEST_INTERPOLATION = 2 * LONGEST_INTERVAL
THIN = 0.5


@dataclass(frozen=True)
class Sampled:
    """What one gravimeter recorded over a stretch of time."""

    gravimeter: str
    mean: float
    samples: int
    coverage: float  # the share of the time that the samples stand for


class Record:
    """One gravimeter's series."""

    def __init__(self, series: MonitoredSeries) -> None:
        self.series = series

    @cached_property
    def interval(self) -> timedelta:
        steps = [later - earlier for earlier, later in pairwise(self.series.times)]
        return min(median_low(steps or [timedelta(0)]), LONGEST_INTERVAL)

    def over(self, start: datetime, end: datetime) -> Sampled | None:
        """From the samples between both times, inclusive. None if there is none."""
        span = slice(bisect_left(self.series.times, start), bisect_right(self.series.times, end))
        if not (times := self.series.times[span]):
            return None
        interval = self.interval
        gaps = (later - earlier for earlier, later in pairwise(times))
        bare = sum((gap - interval for gap in gaps if gap > interval), timedelta(0))
        for edge in (times[0] - start, end - times[-1]):
            bare += max(edge - interval / 2, timedelta(0))
        coverage = 1 - bare / (end - start) if end > start else 1.0
        return Sampled(self.series.name, fmean(self.series.values[span]), len(times), coverage)

    def at(self, moment: datetime) -> Sampled | None:
        """The sample of that time, or the straight line between those on either side."""
        if exact := self.over(moment, moment):
            return exact
        times, values = self.series.times, self.series.values
        after = bisect_left(times, moment)
        if not 0 < after < len(times) or times[after] - times[after - 1] > LONGEST_INTERPOLATION:
            return None
        share = (moment - times[after - 1]) / (times[after] - times[after - 1])
        value = values[after - 1] + share * (values[after] - values[after - 1])
        return Sampled(self.series.name, value, 2, 1.0)


class Monitoring:
    """A variation that has passed its checks, ready to correct observations."""

    def __init__(self, variation: GravityVariation) -> None:
        self.variation = variation
        self.records = [Record(series) for series in variation.gravimeters]
        over_period = (record.over(*variation.reference_period) for record in self.records)
        self.references = {each.gravimeter: each for each in over_period if each}

    def window(self, observation: Observation) -> tuple[datetime, datetime]:
        """The occupation. Around a single mean time, the duration that the pilot states."""
        if observation.start != observation.end:
            return observation.start, observation.end
        half = timedelta(hours=float(self.variation.mean_time_hours) / 2)
        return observation.start - half, observation.end + half

    def during(self, start: datetime, end: datetime) -> list[Sampled]:
        """Of each gravimeter that has samples then."""
        found = (each.over(start, end) if end > start else each.at(start) for each in self.records)
        return [each for each in found if each]

    def correction(self, sampled: Sequence[Sampled]) -> float:
        """What to add to g: each gravimeter about its own mean, then all alike."""
        return fmean(self.references[each.gravimeter].mean - each.mean for each in sampled)

    def centred(self) -> list[MonitoredSeries]:
        """Each gravimeter about its own mean over the reference period."""
        means = {name: each.mean for name, each in self.references.items()}
        return [
            replace(series, values=tuple(value - means[series.name] for value in series.values))
            for series in self.variation.gravimeters
        ]

    def differences(self, most: int) -> list[MonitoredSeries]:
        """Each further gravimeter less the first, at no more than `most` of its own times."""
        first, found = self.records[0], []
        for other in self.variation.others:
            offset = self.references[other.name].mean - self.references[first.series.name].mean
            stride = 1 + (len(other.times) - 1) // most
            pairs = [
                (moment, value - offset - beside.mean)
                for moment, value in zip(other.times[::stride], other.values[::stride], strict=True)
                if (beside := first.at(moment))
            ]
            if pairs:
                times, values = zip(*pairs, strict=True)
                name = f"{other.name} − {first.series.name}"
                found.append(MonitoredSeries(name=name, times=times, values=values))
        return found

    def thin(self, sampled: Sequence[Sampled]) -> Iterator[str]:
        """A phrase for each gravimeter whose samples cover under half of the time."""
        for each in sampled:
            if each.coverage < THIN:
                whose = f" of {each.gravimeter}" if self.variation.others else ""
                count = f"{each.samples} sample{'s' * (each.samples != 1)}{whose}"
                yield f"{count}, covering {int(100 * each.coverage)} %"


def period_text(start: datetime, end: datetime) -> str:
    return f"from {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC"
