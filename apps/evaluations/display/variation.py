"""The monitored gravity variation, with the occupations on it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import fmean, median_low

from apps.evaluations.display import figures
from apps.evaluations.display.network import UNIT
from apps.evaluations.display.tables import fixed
from apps.metrology.network.checks import name_of
from apps.metrology.network.snapshot import GravityVariation, Observation

_INTERVALS = 1000


def thinned(variation: GravityVariation) -> list[tuple[datetime, float | None]]:
    """The extremes of each short interval, so that a spike stays visible; None in a gap."""
    times, values = variation.times, variation.residuals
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


def samples_during(variation: GravityVariation, observation: Observation) -> Sequence[float]:
    first = bisect_left(variation.times, observation.start)
    return variation.residuals[first : bisect_right(variation.times, observation.end)]


def figure(variation: GravityVariation, observations: Sequence[Observation]) -> figures.Figure:
    samples, overall = thinned(variation), fmean(variation.residuals)
    traces: list[figures.Trace] = [
        {
            "type": "scatter",
            "mode": "lines" if len(samples) > 1 else "markers",
            "name": "Monitored",
            "x": [_stamp(moment) for moment, _ in samples],
            "y": [value for _, value in samples],
            "line": {"color": figures.EDGE, "width": 1},
        },
        {
            "type": "scatter",
            "mode": "lines",
            "name": "Mean of the series",
            "x": [_stamp(variation.times[0]), _stamp(variation.times[-1])],
            "y": [overall, overall],
            "line": {"color": figures.INK, "width": 1, "dash": "dash"},
        },
    ]
    covered, uncovered = [], []
    for each in observations:
        if during := samples_during(variation, each):
            mean = fmean(during)
            covered.append((each, mean, f"correction {fixed(overall - mean)} {UNIT}"))
        else:
            uncovered.append((each, overall, "no sample"))
    traces += _spans("Occupation, at its mean", covered, figures.ACCENT, "circle")
    traces += _spans("Occupation with no sample", uncovered, figures.ALERT, "x")
    x = figures.axis("Time / UTC", type="date")
    return figures.figure(traces, x, figures.axis("Residual gravity", UNIT), height=460)


def _spans(
    name: str, spans: Sequence[tuple[Observation, float, str]], colour: str, symbol: str
) -> list[figures.Trace]:
    x = [end for each, _, _ in spans for end in (_stamp(each.start), _stamp(each.end), None)]
    y = [level for _, level, _ in spans for _ in range(3)]
    texts = [f"{name_of(each)}: {text}" for each, _, text in spans for _ in range(3)]
    look = {"marker": {"symbol": symbol, "size": 6}, "line": {"color": colour, "width": 3}}
    return [figures.markers(name, x, y, texts, mode="lines+markers", **look)] if spans else []


def _stamp(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds")[:19]
