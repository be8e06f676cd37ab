"""The artefacts' stability, from the pilot's monitoring measurements."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter

import numpy as np
import scipy

from apps.metrology.artefact.branch import branch_centre, on_branch
from apps.metrology.artefact.checks import monitoring_faults
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot, MonitoringResult, Series
from apps.metrology.checks import refuse
from apps.metrology.chi_squared import Floats

DAYS_PER_YEAR = 365.25


def assess_stability(snapshot: ArtefactSnapshot) -> tuple[Stability, ...]:
    """Each monitored point, by series and then by point. Reads no participant's results."""
    refuse(monitoring_faults(snapshot))
    monitored = monitored_points(snapshot.monitoring)
    return tuple(
        _assess(series, point, monitored[series.key, point])
        for series in snapshot.series
        for point in snapshot.points_of(series)
        if (series.key, point) in monitored
    )


def monitored_points(
    results: Iterable[MonitoringResult],
) -> defaultdict[tuple[str, Point], list[MonitoringResult]]:
    """By series and point, in the order of their dates."""
    monitored: defaultdict[tuple[str, Point], list[MonitoringResult]] = defaultdict(list)
    for result in sorted(results, key=attrgetter("measured_on", "value")):
        monitored[result.series, result.point].append(result)
    return monitored


def centred(series: Series, results: Sequence[MonitoringResult]) -> tuple[Decimal, Floats]:
    """The results' mean, on one branch, and their deviations from it."""
    values = [result.value for result in results]
    if series.period and max(values) - min(values) >= series.period / 2:
        centre = branch_centre(values, series.period)
        values = [on_branch(value, centre, series.period) for value in values]
    mean = sum(values, Decimal(0)) / len(values)
    return mean, np.array([float(value - mean) for value in values])


def _assess(series: Series, point: Point, results: Sequence[MonitoringResult]) -> Stability:
    mean, deviations = centred(series, results)
    stability = Stability(
        series=series.key,
        point=point,
        mean=float(mean),
        dates=tuple(result.measured_on for result in results),
        deviations=tuple(deviations.tolist()),
        u=float(deviations.std(ddof=1)) if len(results) > 1 else None,
    )
    if len(results) < 3 or stability.dates[0] == stability.dates[-1]:
        return stability
    years = np.array([day.toordinal() for day in stability.dates]) / DAYS_PER_YEAR
    years -= years.mean()
    slope, dof = float(years @ deviations / (years @ years)), len(results) - 2
    u_slope = math.sqrt(np.sum((deviations - slope * years) ** 2) / dof / (years @ years))
    p_value = (
        2 * float(scipy.special.stdtr(dof, -abs(slope) / u_slope)) if u_slope else float(slope == 0)
    )
    return replace(stability, drift_per_year=slope, u_drift_per_year=u_slope, p_value=p_value)
