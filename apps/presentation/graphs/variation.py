"""The monitored gravity variation, with the occupations on it."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median_low

from apps.metrology.network.checks import name_of
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries, Observation
from apps.metrology.network.variation import Monitoring
from apps.metrology.rounding import format_number, round_to_places
from apps.presentation.figure import (
    ACCENT,
    ALERT,
    GAP,
    INK,
    Graph,
    Marker,
    Trace,
    day_number,
    style,
)

UNIT = "µGal"

_INTERVALS = 1000
_TIME = "Time / UTC"


def thinned(variation: GravityVariation | MonitoredSeries) -> list[tuple[datetime, float | None]]:
    """The extremes of each short interval, so that a spike stays visible; None in a gap."""
    series = variation if isinstance(variation, MonitoredSeries) else variation.gravimeters[0]
    times, values = series.times, series.values
    width = (times[-1] - times[0]) / _INTERVALS
    edges = [bisect_left(times, times[0] + width * n) for n in range(_INTERVALS)] + [len(times)]
    kept = {0, len(times) - 1}
    for first, last in pairwise(edges):
        if part := values[first:last]:
            kept |= {first + part.index(min(part)), first + part.index(max(part))}
    steps = [times[i] - times[i - 1] for i in kept if i] or [timedelta(0)]
    gap = max(2 * width, 1.5 * median_low(steps))
    samples: list[tuple[datetime, float | None]] = [(times[0], values[0])]
    for before, index in pairwise(sorted(kept)):
        if times[index] - times[before] > gap:
            samples.append((times[before], None))
        samples.append((times[index], values[index]))
    return samples


def variation_graph(variation: GravityVariation, observations: Sequence[Observation]) -> Graph:
    """Each gravimeter about its own mean over the reference period."""
    monitoring = Monitoring(variation)
    period = Trace(
        name="Reference period",
        x=tuple(map(day_number, variation.reference_period)),
        y=(0.0, 0.0),
        marker="diamond",
        joined=True,
        dashed=True,
        colour=INK,
    )
    covered, uncovered = [], []
    for each in observations:
        window = monitoring.window(each)
        if sampled := monitoring.during(*window):
            change = monitoring.correction(sampled)
            shown = format_number(round_to_places(change, 2))
            covered.append((window, -change, f"{name_of(each)}: correction {shown} {UNIT}"))
        else:
            uncovered.append((window, 0.0, f"{name_of(each)}: no sample"))
    traces = (
        *(_line(series, n + 1, n % 2 == 1) for n, series in enumerate(monitoring.centred())),
        period,
        *_spans("Occupation, at its mean", covered, ACCENT, "circle"),
        *_spans("Occupation with no sample", uncovered, ALERT, "x"),
    )
    return Graph(traces=traces, x_title=_TIME, y_title=f"Residual gravity / {UNIT}", dates=True)


def gravimeters_graph(variation: GravityVariation) -> Graph | None:
    """Each further gravimeter less the first; None with only one."""
    found = Monitoring(variation).differences(2 * _INTERVALS)
    traces = tuple(_line(series, n + 2, n % 2 == 1) for n, series in enumerate(found))
    y_title = f"{found[0].name if len(found) == 1 else 'Difference'} / {UNIT}"
    graph = Graph(traces=traces, x_title=_TIME, y_title=y_title, dates=True, zero_line=True)
    return graph if found else None


def pressure_graph(series: MonitoredSeries) -> Graph:
    return Graph(
        traces=(_line(series, 0),), x_title=_TIME, y_title="Air pressure / hPa", dates=True
    )


def _line(series: MonitoredSeries, number: int, dashed: bool = False) -> Trace:
    samples = thinned(series)
    return Trace(
        name=series.name,
        x=tuple(day_number(moment) for moment, _ in samples),
        y=tuple(GAP if value is None else round(value, 3) for _, value in samples),
        marker="line" if len(samples) > 1 else "circle",
        colour=style(number)[1],
        dashed=dashed,
    )


def _spans(
    name: str,
    spans: Sequence[tuple[tuple[datetime, datetime], float, str]],
    colour: str,
    marker: Marker,
) -> list[Trace]:
    trace = Trace(
        name=name,
        x=tuple(day_number(end) for (first, last), _, _ in spans for end in (first, last, last)),
        y=tuple(y for _, level, _ in spans for y in (level, level, GAP)),
        readings=tuple(text for _, _, text in spans for _ in range(3)),
        marker=marker,
        joined=True,
        colour=colour,
    )
    return [trace] if spans else []
