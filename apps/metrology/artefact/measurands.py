"""From the results at one point of a series, or of its loops, to one vector and its covariance."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from apps.metrology.artefact.branch import on_branch
from apps.metrology.artefact.consensus import Assigned, Correction, Entry
from apps.metrology.artefact.correlations import stated_correlation
from apps.metrology.artefact.drift import DriftFunction, dates_of
from apps.metrology.artefact.entries import prepare_entries
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import DriftFit, Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Drift, Result, Series
from apps.metrology.artefact.stability import monitored_points
from apps.metrology.chi_squared import Floats
from apps.metrology.errors import InputError

NO_TERM = "No stability term is added, for want of two monitoring results."
NO_SCATTER = "No stability term is added: the drift function leaves no scatter to give one."


@dataclass(kw_only=True)
class Measurand:
    """One series at one point, corrected and ready for a method."""

    series: Series
    point: Point
    entries: list[Entry]
    own_u: Floats  # as stated, after any floor: the part that stated correlations concern
    drift: DriftFit | None = None
    drift_covariance: Floats | None = None
    remarks: list[str] = field(default_factory=list)


class Preparer:
    """Holds the snapshot's inputs by point. Its errors name the cause, and not the place."""

    def __init__(
        self, snapshot: ArtefactSnapshot, stability: Sequence[Stability], assigned: bool
    ) -> None:
        self._snapshot, self._date_of = snapshot, dates_of(snapshot)
        self._monitoring = monitored_points(snapshot.monitoring if snapshot.drift else ())
        self._scatter = {(each.series, each.point): each.u for each in stability}
        self._assigned = {(a.series, a.point, a.participant): a for a in snapshot.assigned}
        self._uses_assigned = assigned
        self._stated: dict[tuple[tuple[str, str], ...], Floats] = {}

    def measurand(
        self, series: Series, results: Sequence[Result], outside: Collection[str]
    ) -> Measurand:
        snapshot, point = self._snapshot, results[0].point
        entries = prepare_entries(snapshot, series, results, 0.0, outside)
        found = Measurand(
            series=series, point=point, entries=entries, own_u=np.array([e.u for e in entries])
        )
        if self._uses_assigned:
            self._assign(found)
        scatter, lacking = self._scatter.get((series.key, point)), NO_TERM
        if snapshot.drift and snapshot.drift.corrects(series.key):
            # The scatter about the mean would count the drift twice.
            scatter, lacking = self._correct(found, results, snapshot.drift).scatter, NO_SCATTER
        if snapshot.stability_term and scatter is None:
            found.remarks.append(lacking)
        elif snapshot.stability_term and scatter:
            found.entries = [e.raised_to(math.hypot(e.u, scatter)) for e in found.entries]
        return found

    def correlation(self, measurands: Sequence[Measurand], across_loops: float) -> Floats | None:
        """Of all their entries in turn."""
        if not self._snapshot.correlated:
            return None
        whose = tuple((e.participant, each.series.key) for each in measurands for e in each.entries)
        if whose not in self._stated:
            stated = self._snapshot.correlations
            self._stated[whose] = stated_correlation(whose, stated, across_loops)
        own_u = np.concatenate([each.own_u for each in measurands])
        covariance, start = self._stated[whose] * np.outer(own_u, own_u), 0
        for each in measurands:
            block = slice(start, start := start + len(each.entries))
            if each.drift_covariance is not None:
                covariance[block, block] += each.drift_covariance
        u = np.array([entry.u for each in measurands for entry in each.entries])
        correlation = covariance / np.outer(u, u)
        np.fill_diagonal(correlation, 1)
        return correlation

    def _assign(self, found: Measurand) -> None:
        series, key = found.series, (found.series.key, found.point)
        for_all, lacking = self._assigned.get((*key, "")), []
        for index, entry in enumerate(found.entries):
            given = self._assigned.get((*key, entry.participant), for_all)
            if given is None:
                lacking.append(entry.participant)
                continue
            u = float(series.absolute(given.U / given.k, given.value))
            value = (
                on_branch(entry.value, given.value, series.period) if series.period else entry.value
            )
            assigned = Assigned(given.value, u, own=bool(given.participant))
            found.entries[index] = entry._replace(value=value, assigned=assigned)
        if lacking:
            raise InputError(
                f"There is no assigned value for {', '.join(lacking)}. Enter what is missing, or "
                "choose another method."
            )

    def _correct(self, found: Measurand, results: Sequence[Result], drift: Drift) -> DriftFunction:
        monitoring = self._monitoring[found.series.key, found.point]
        function = DriftFunction(drift.model, found.series, monitoring)
        dated = {result.participant: self._date_of(result) for result in results}
        if faults := list(_date_faults(function, drift.epoch, dated)):
            raise InputError(*faults)
        dates = [day for day in dated.values() if day]
        if beyond := [name for name, day in dated.items() if day and not function.covers(day)]:
            found.remarks.append(
                f"The drift is extrapolated beyond the monitoring for {', '.join(beyond)}."
            )
        days = np.array([day.toordinal() for day in dates], dtype=float)
        epoch = drift.epoch.toordinal() if drift.epoch else float(days.mean())
        added, found.drift_covariance, found.drift = function.corrections(days, epoch)
        rows = zip(
            found.entries,
            dates,
            added.tolist(),
            np.sqrt(found.drift_covariance.diagonal()).tolist(),
            strict=True,
        )
        found.entries = [
            Entry(
                entry.value + Decimal(value),
                math.hypot(entry.u, u),
                entry.participant,
                entry.reason,
                entry.raised_to(math.hypot(entry.u, u)).dof,
                assigned=entry.assigned,
                drift=Correction(day, value, u),
            )
            for entry, day, value, u in rows
        ]
        return function


def _date_faults(
    function: DriftFunction, epoch: date | None, dated: dict[str, date | None]
) -> Iterator[str]:
    for name, day in dated.items():
        if day is None:
            yield (
                f"The result of {name} has no date, which the drift correction needs. Give its "
                "date, or the laboratory's measuring weeks as one visit in the circulation."
            )
    if function.terms:
        return
    outside = (
        f"outside the monitoring, which runs from {function.first} to {function.last}. Drift can "
        "be interpolated only between monitoring results. Add one, or choose the linear or "
        "quadratic model."
    )
    for name, day in dated.items():
        if day and not function.covers(day):
            yield f"The date of {name}, {day}, is {outside}"
    if epoch and not function.covers(epoch):
        yield f"The epoch, {epoch}, is {outside}"


def submitted_results(
    snapshot: ArtefactSnapshot, admitted: Sequence[str]
) -> dict[tuple[str, Point], list[Result]]:
    """By series and point, in the protocol's order, with each point's results in `admitted`'s."""
    submitted: dict[tuple[str, Point], dict[str, Result]] = defaultdict(dict)
    for result in snapshot.results:
        submitted[result.series, result.point][result.participant] = result
    return {
        (series.key, point): results
        for series in snapshot.series_in_use()
        for point in snapshot.points_of(series)
        if (here := submitted.get((series.key, point)))
        and (results := [here[name] for name in admitted if name in here])
    }
