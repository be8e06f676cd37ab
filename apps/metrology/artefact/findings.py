"""What may make an evaluation's figures wrong. Nothing here reads a participant's results."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
import scipy

from apps.metrology.artefact.checks import monitoring_faults
from apps.metrology.artefact.result import DriftFinding
from apps.metrology.artefact.snapshot import ArtefactSnapshot, MonitoringResult, Series
from apps.metrology.artefact.stability import centred, monitored_points
from apps.metrology.checks import refuse
from apps.metrology.chi_squared import Floats
from apps.metrology.result import SIGNIFICANCE
from apps.metrology.rounding import format_uncertainty, places_of

_Monitoring = Sequence[MonitoringResult]


def warnings(
    snapshot: ArtefactSnapshot, findings: Sequence[DriftFinding] | None = None
) -> tuple[str, ...]:
    """Uncorrected drift first. `findings` saves judging the drift again."""
    drifts = [
        f"{each.description} The results are not corrected for this drift, so their degrees of "
        "equivalence may show the artefact's change and not the laboratories' errors."
        for each in (drift_findings(snapshot) if findings is None else findings)
        if each.significant and not each.corrected
    ]
    return (*drifts, *_absolute_links(snapshot))


def _absolute_links(snapshot: ArtefactSnapshot) -> Iterator[str]:
    earlier = snapshot.link.equivalences if snapshot.link else ()
    lacking = {each.series for each in earlier if each.reference is None}
    for series in snapshot.series_in_use():
        if series.relative and series.key in lacking:
            yield (
                f"The link of {series.key} lacks the earlier reference values, so the earlier "
                "degrees of equivalence are carried over as absolute figures, although the series "
                "is relative. Unless both artefacts have the same value, the linked degrees of "
                "equivalence and their uncertainties are wrong."
            )


def drift_findings(snapshot: ArtefactSnapshot) -> tuple[DriftFinding, ...]:
    """One for each series in use whose monitoring is enough for a test."""
    refuse(monitoring_faults(snapshot))
    return judge_drift(snapshot)


def judge_drift(snapshot: ArtefactSnapshot) -> tuple[DriftFinding, ...]:
    """The same, of monitoring that has been checked already."""
    by_series: dict[str, list[_Monitoring]] = defaultdict(list)
    for (key, _), results in monitored_points(snapshot.monitoring).items():
        by_series[key].append(results)
    found = (_finding(snapshot, each, by_series[each.key]) for each in snapshot.series_in_use())
    return tuple(filter(None, found))


def _finding(
    snapshot: ArtefactSnapshot, series: Series, points: Sequence[_Monitoring]
) -> DriftFinding | None:
    """Two tests share the 5 %: of the points one by one (Simes), and of their common change.

    Both hold however the points are correlated by the mounting that they share.
    """
    tested, changes = [], []
    alike: dict[tuple[date, ...], list[tuple[Floats, float]]] = defaultdict(list)
    for results in points:
        mean, deviations = centred(series, results)
        if (p_value := _point_test(results, deviations)) is None:
            continue
        tested.append(p_value)
        change = float(deviations.max() - deviations.min())
        changes.append(change * 100 / abs(float(mean)) if series.relative and mean else change)
        if change:
            dates = tuple(each.measured_on for each in results)
            norm = math.sqrt(deviations @ deviations)
            alike[dates].append((deviations / norm, _rounding(results) / norm))
    if not tested:
        return None
    p_value = min(p * len(tested) / rank for rank, p in enumerate(sorted(tested), 1))
    dates, shapes = max(alike.items(), key=lambda group: len(group[1]), default=((), []))
    if len(shapes) > 1 and len(dates) > 2:
        together = np.sum([shape for shape, _ in shapes], axis=0)
        common = _slope_test(_times(dates), together, math.hypot(*(each for _, each in shapes)))
        p_value = min(2 * p_value, 2 * common, 1.0)
    size = f"{format_uncertainty(max(changes))} {'%' if series.relative else series.unit}".strip()
    chance = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"
    over = f", over {len(tested)} points" * (len(tested) > 1)
    return DriftFinding(
        series=series.key,
        p_value=p_value,
        corrected=bool(snapshot.drift and snapshot.drift.corrects(series.key)),
        description=f"The monitoring of {series.key} shows "
        f"{'significant' if p_value < SIGNIFICANCE else 'no significant'} drift ({chance}{over}): "
        f"its results differ by up to {size}.",
    )


def _point_test(results: _Monitoring, deviations: Floats) -> float | None:
    """The p-value of no change at one point; None with too little monitoring to tell."""
    if results[0].measured_on == results[-1].measured_on:
        return None
    times = _times([each.measured_on for each in results])
    if any(each.u is None for each in results):
        return _slope_test(times, deviations, _rounding(results)) if len(results) > 2 else None
    w = np.array([float(each.u or 0) for each in results]) ** -2
    times, deviations = times - w @ times / w.sum(), deviations - w @ deviations / w.sum()
    trend = 2 * float(scipy.special.ndtr(-abs((w * times) @ deviations) / math.sqrt(w @ times**2)))
    if len(results) == 2:
        return trend
    steps = float(scipy.special.chdtrc(len(results) - 1, w @ deviations**2))
    return min(2 * trend, 2 * steps, 1.0)


def _rounding(results: _Monitoring) -> float:
    """The scatter from rounding alone. Rounded values may lie exactly on a line by chance."""
    finest = places_of(sum((each.value for each in results[1:]), results[0].value))
    return 10.0**-finest / math.sqrt(12)


def _times(dates: Sequence[date]) -> Floats:
    days = np.array([day.toordinal() for day in dates], dtype=float)
    return np.asarray(days - days.sum() / len(days))


def _slope_test(times: Floats, deviations: Floats, least_scatter: float) -> float:
    """Student's test of a straight line's slope. Both arrays have a mean of 0."""
    slope, dof = float(times @ deviations / (times @ times)), len(times) - 2
    residuals = deviations - slope * times
    scatter = max(math.sqrt(residuals @ residuals / dof), least_scatter)
    if not scatter:
        return float(slope == 0)
    return 2 * float(scipy.special.stdtr(dof, -abs(slope) * math.sqrt(times @ times) / scatter))
