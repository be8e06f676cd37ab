"""The function of time through the pilot's monitoring results, and the corrections by it.

Times are days, as `date.toordinal` counts them. Every model is linear in the monitoring results.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import numpy as np

from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import DriftFit
from apps.metrology.artefact.snapshot import ArtefactSnapshot, MonitoringResult, Result, Series
from apps.metrology.artefact.stability import DAYS_PER_YEAR, centred, monitored_points
from apps.metrology.chi_squared import Floats, consistency
from apps.metrology.errors import InputError
from apps.metrology.result import Consistency

_TERMS = {"linear": 2, "quadratic": 3}
_DATES_OF_A_CURVE = 41


class DriftFunction:
    """f at one point. Raises InputError, without the place, if the monitoring cannot give it."""

    def __init__(self, model: str, series: Series, results: Sequence[MonitoringResult]) -> None:
        """`results` are in the order of their dates."""
        self.model, self.terms = model, _TERMS.get(model, 0)
        _check(model, results)
        self.first, self.last = results[0].measured_on, results[-1].measured_on
        self.mean, self.m = centred(series, results)
        self.days = np.array([each.measured_on.toordinal() for each in results], dtype=float)
        stated = results[0].u is not None
        self.u = np.array([float(each.u or 1) for each in results])
        self.consistency: Consistency | None = None
        self.scatter: float | None = None  # of the results about a fit
        if not self.terms:
            # Results of one day count as their weighted mean.
            self.knots = np.unique(self.days)
            weights = (self.days == self.knots[:, None]) / self.u**2
            self._gain = weights / weights.sum(axis=1, keepdims=True)
            return
        basis = self._basis(self.days)
        weighted = basis.T * (self.u.min() / self.u) ** 2
        self._gain = np.linalg.solve(weighted @ basis, weighted)
        residuals, dof = self.m - basis @ (self._gain @ self.m), len(results) - self.terms
        self.scatter = math.sqrt(residuals @ residuals / dof) if dof else None
        if stated:
            self.consistency = consistency(float(np.sum((residuals / self.u) ** 2)), dof)
        else:
            self.u = np.full(len(results), self.scatter)

    def rows(self, days: Floats) -> Floats:
        """The matrix that gives f at these times from the monitoring results."""
        return np.asarray(self._basis(days) @ self._gain)

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last

    def corrections(self, days: Floats, epoch: float) -> tuple[Floats, Floats, DriftFit]:
        """What to add to results of these times, its covariance, and the function at the epoch."""
        half_year = DAYS_PER_YEAR / 2
        rows = self.rows(np.concatenate((days, (epoch - half_year, epoch + half_year, epoch))))
        gain = rows[-1] - rows[:-3]
        covariance = (gain * self.u**2) @ gain.T
        per_year = u_per_year = None
        if self.terms:
            # A central difference is exact for a parabola.
            slope = rows[-2] - rows[-3]
            per_year, u_per_year = float(slope @ self.m), math.sqrt(slope**2 @ self.u**2)
        else:
            steps = np.diff(self._gain @ self.m)[self._intervals(days)]
            covariance += np.diag(steps**2 / 12)
        fit = DriftFit(
            model=self.model,
            epoch=_moment(epoch),
            value=float(self.mean + Decimal(float(rows[-1] @ self.m))),
            per_year=per_year,
            u_per_year=u_per_year,
            consistency=self.consistency,
        )
        return gain @ self.m, covariance, fit

    def _basis(self, days: Floats) -> Floats:
        if self.terms:
            start, span = self.days[0], self.days[-1] - self.days[0]
            return np.vander((days - start) * (2 / span) - 1, self.terms)
        return np.array([np.interp(days, self.knots, unit) for unit in np.eye(len(self.knots))]).T

    def _intervals(self, days: Floats) -> list[int]:
        """A day of monitoring belongs to the interval that it starts."""
        found = np.searchsorted(self.knots, days, side="right") - 1
        return list(np.clip(found, 0, len(self.knots) - 2))


def _check(model: str, results: Sequence[MonitoringResult]) -> None:
    terms = _TERMS.get(model)
    needed, dates = terms or 2, len({each.measured_on for each in results})
    unstated = sum(each.u is None for each in results)
    if dates < needed:
        raise InputError(
            f"The {model} drift correction needs monitoring results of at least {needed} dates, "
            f"and there {'is' if dates == 1 else 'are'} {dates or 'none'}. Add monitoring "
            "results, or change the correction."
        )
    if unstated and not terms:
        raise InputError(
            "Interpolating drift needs the repeatability u of each monitoring result. Give it, "
            "or choose the linear or quadratic model."
        )
    if 0 < unstated < len(results):
        raise InputError(
            "Some monitoring results state u and some do not. State it for all or none."
        )
    if unstated == terms:
        raise InputError(
            f"A {model} drift fit passes exactly through {terms} monitoring results, which leaves "
            "no residuals to give their repeatability. State their u, or add a result."
        )


def _moment(day: float) -> datetime:
    midnight = datetime.combine(date.fromordinal(int(day)), time())
    return midnight + timedelta(seconds=round(day % 1 * 86_400))


def dates_of(snapshot: ArtefactSnapshot) -> Callable[[Result], date | None]:
    """A result's own date, or else the middle of its laboratory's one visit of the artefact."""
    middles: dict[tuple[str, str], set[date]] = defaultdict(set)
    for visit in snapshot.circulation:
        middle = visit.measure_from + (visit.measure_to - visit.measure_from) // 2
        for series in snapshot.series:
            if not visit.artefacts or series.artefact in visit.artefacts:
                middles[visit.participant, series.key].add(middle)
    only = {key: min(days) for key, days in middles.items() if len(days) == 1}
    return lambda result: result.measured_on or only.get((result.participant, result.series))


@dataclass(frozen=True)
class Line:
    """The drift function at dates close enough to draw it by, with its standard uncertainty."""

    dates: tuple[date, ...]
    values: tuple[float, ...]
    u: tuple[float, ...]


def fitted_line(
    snapshot: ArtefactSnapshot, series: str, point: Point, also: Sequence[date] = ()
) -> Line | None:
    """From the first monitoring result to the last; a fit also reaches the dates `also`.

    None where the series is not corrected. Reads no participant's results.
    """
    if not snapshot.drift or not snapshot.drift.corrects(series):
        return None
    own = [each for each in snapshot.monitoring if (each.series, each.point) == (series, point)]
    found = next(each for each in snapshot.series if each.key == series)
    try:
        function = DriftFunction(snapshot.drift.model, found, monitored_points(own)[series, point])
    except InputError as error:
        raise InputError(f"{snapshot.place(series, point)}: {error}") from None
    return line_of(function, also)


def line_of(function: DriftFunction, also: Sequence[date] = ()) -> Line:
    days = np.unique(function.days)
    if function.terms:
        reached = [*days, *(day.toordinal() for day in also)]
        days = np.unique(np.linspace(min(reached), max(reached), _DATES_OF_A_CURVE).round())
    rows = function.rows(days)
    return Line(
        dates=tuple(date.fromordinal(int(day)) for day in days),
        values=tuple((float(function.mean) + rows @ function.m).tolist()),
        u=tuple(np.sqrt(rows**2 @ function.u**2).tolist()),
    )
