"""Every measured point, solved by one method with one set of institutes in the reference."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from apps.metrology.artefact.consensus import Settings, consensus
from apps.metrology.artefact.link import link_point
from apps.metrology.artefact.loops import joined_groups, loops_of, solve_loops
from apps.metrology.artefact.measurands import Measurand, Preparer
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.remarks import Remarks
from apps.metrology.artefact.result import Consensus, LoopsResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, EarlierEquivalence, Result
from apps.metrology.checks import refuse
from apps.metrology.design import Progress
from apps.metrology.errors import InputError

_Key = tuple[str, Point]


class Solution:
    """`outside` are the institutes that may not enter the reference."""

    def __init__(
        self,
        snapshot: ArtefactSnapshot,
        preparer: Preparer,
        settings: Settings,
        outside: Collection[str],
        linked: bool = True,
    ) -> None:
        self._snapshot, self._preparer = snapshot, preparer
        self._settings, self._outside = settings, outside
        self._series = {series.key: series for series in snapshot.series}
        self._loops = {key: loops for loops in snapshot.loops for key in loops.series}
        self._earlier: dict[_Key, dict[str, EarlierEquivalence]] = {}
        for each in snapshot.link.equivalences if snapshot.link and linked else ():
            self._earlier.setdefault((each.series, each.point), {})[each.participant] = each
        self._faults = Remarks(snapshot)
        self.remarks = Remarks(snapshot)
        self.loops: list[LoopsResult] = []

    def solve(
        self, measured: Mapping[_Key, Sequence[Result]], progress: Progress | None = None
    ) -> tuple[PointResult, ...]:
        """In the order of `measured`. Raises InputError with the faults of all the points."""
        # Once it has freed a block this large, glibc keeps each point's arrays for the next point.
        # Fetching them from the system again would take longer than some methods do.
        np.empty(2**21)
        solved: dict[_Key, PointResult] = {}
        every = max(
            len(measured) // 20, 1
        )  # the site writes each report of progress to its database
        for done, (series, point) in enumerate(measured):
            if progress and done % every == 0:
                progress(done / len(measured), f"Evaluating {series}")
            if (series, point) in solved:
                continue
            tied = self._loops[series].series if series in self._loops else (series,)
            measurands = list(self._prepared(tied, point, measured))
            try:
                solved |= {(each.series, point): each for each in self._point(measurands)}
            except InputError as error:
                self._faults.add(series, point, *error.messages)
        refuse(self._faults)
        return tuple(solved[key] for key in measured)

    def _prepared(
        self, tied: Sequence[str], point: Point, measured: Mapping[_Key, Sequence[Result]]
    ) -> Iterator[Measurand]:
        for key in tied:
            if results := measured.get((key, point)):
                try:
                    yield self._preparer.measurand(self._series[key], results, self._outside)
                except InputError as error:
                    self._faults.add(key, point, *error.messages)

    def _point(self, measurands: Sequence[Measurand]) -> Iterator[PointResult]:
        together = [each for each in measurands if any(not entry.reason for entry in each.entries)]
        keys = [each.series.key for each in together] if len(together) > 1 else []
        for each in measurands:
            if each.series.key not in keys:
                correlation = self._preparer.correlation([each], 0.0)
                yield self._result(each, consensus(each.entries, self._settings, correlation), ())
        if not keys:
            return
        correlation = self._preparer.correlation(together, float(self._loops[keys[0]].correlation))
        parts, loops = solve_loops(together, self._settings, correlation)
        self.loops.append(loops)
        inside = (
            (e.participant, m.series.key) for m in together for e in m.entries if not e.reason
        )
        if len(groups := joined_groups(keys, loops_of(inside))) > 1:
            remark = f"No laboratory in the reference joins this loop to {', '.join(groups[1])}."
            self.remarks.add(groups[0][0], loops.point, remark)
        for each, found in zip(together, parts, strict=True):
            yield self._result(each, found, tuple(key for key in keys if key != each.series.key))

    def _result(
        self, measurand: Measurand, found: Consensus, others: tuple[str, ...]
    ) -> PointResult:
        series, point, link = measurand.series, measurand.point, None
        if earlier := self._earlier.get((series.key, point)):
            names = (entry.participant for entry in measurand.entries)
            own_u = dict(zip(names, (found.expansion * measurand.own_u).tolist(), strict=True))
            link = link_point(found, self._settings.method, earlier, series.relative, own_u)
            if link and (idle := [n for n in own_u if n in earlier and n not in link.laboratories]):
                remark = f"Outside the reference, and so not used for the link: {', '.join(idle)}."
                measurand.remarks.append(remark)
        self.remarks.add(series.key, point, found.problem, *measurand.remarks)
        return PointResult(
            series=series.key,
            point=point,
            link=link,
            drift=measurand.drift,
            other_loops=others,
            **vars(found),
        )
