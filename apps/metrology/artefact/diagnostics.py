"""What follows from an evaluated point, computed when it is asked for."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

import numpy as np

from apps.metrology.admission import admit, institutes_outside_reference
from apps.metrology.artefact.consensus import OUTSIDE_SUBSET, Entry, Settings, consensus
from apps.metrology.artefact.correlations import correlation_of, covariance_of
from apps.metrology.artefact.entry import sample_of
from apps.metrology.artefact.measurands import Preparer, submitted_results
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.options import settings_for
from apps.metrology.artefact.result import Consensus, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.solution import Solution
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.artefact.suspects import suspects
from apps.metrology.chi_squared import Floats
from apps.metrology.result import COVERAGE_FACTOR, Consistency, Pair

__all__ = [
    "LeaveOneOut",
    "density_of",
    "entries_of",
    "leave_one_out",
    "pairwise",
    "result_variances",
    "suspects",
]


@dataclass(frozen=True, kw_only=True)
class LeaveOneOut:
    """The point again, with one laboratory out of the reference. None: no reference value then."""

    participant: str
    value: float | None = None
    u: float | None = None
    shift: float | None = None  # of the reference value
    d: float | None = None  # its own degree of equivalence then
    U: float | None = None
    consistency: Consistency | None = None


def entries_of(point: Consensus) -> list[Entry]:
    """The results before any expansion. Deviations stand in for values, which may lack digits."""
    return [
        Entry(
            Decimal(each.d),
            each.u / point.expansion,
            each.participant,
            each.reason.removeprefix(OUTSIDE_SUBSET),
            each.dof or math.inf,
        )
        for each in point.degrees_of_equivalence
    ]


def density_of(point: Consensus, method: str) -> tuple[Floats, Floats] | None:
    """Deviations from the reference value and its density there, if it has a distribution."""
    chosen = method_of(method)
    if not (chosen.distribution and point.interval and point.value is not None):
        return None
    sample = sample_of(entries_of(point), Decimal(0), None)
    low, high = (end - point.value for end in point.interval)
    margin = (high - low) / 2
    deviations = np.linspace(low - margin, high + margin, 201)
    if chosen.distribution == "pooled":  # a precise result is a peak between those nodes
        peaks = (sample.x[:, None] + sample.u[:, None] * np.linspace(-4, 4, 17)).ravel()
        deviations = np.union1d(deviations, peaks.clip(low - margin, high + margin))
    return deviations, chosen.density(replace(sample, u=sample.u * point.expansion), deviations)


def result_variances(point: Consensus, method: str) -> list[float]:
    """Each result's variance under the method's model: with τ² in the random-effects methods."""
    return [float(variance) for variance in covariance_of(point, method).diagonal()]


def pairwise(point: Consensus, method: str) -> tuple[Pair, ...]:
    """Each pair once, in the laboratories' order, with the covariance of their results."""
    v = covariance_of(point, method).tolist()
    return tuple(
        Pair(
            first=first.participant,
            second=second.participant,
            d=first.d - second.d,
            U=COVERAGE_FACTOR * math.sqrt(max(v[i][i] + v[j][j] - 2 * v[i][j], 0)),
        )
        for (i, first), (j, second) in combinations(enumerate(point.degrees_of_equivalence), 2)
    )


def leave_one_out(
    point: Consensus,
    method: str,
    seed: int = 1,
    *,
    only: Collection[str] | None = None,
    snapshot: ArtefactSnapshot | None = None,
) -> tuple[LeaveOneOut, ...]:
    """For each laboratory in the reference, or `only` these, the method run again without it.

    The `snapshot` gives the options, such as uncertainty from scatter.
    A point of a loop depends on the other loops, so it has no rows without the `snapshot`.
    """
    settings = Settings(method=method, expand=str(point.expansion))
    if snapshot:
        settings = settings_for(snapshot, method)
    settings = replace(settings, seed=seed, max_ties=0, bootstrap_replicates=0)
    if not (isinstance(point, PointResult) and point.other_loops):
        without = _without_alone(point, settings)
    elif snapshot:
        without = _without_in_loops(point, settings, snapshot)
    else:
        return ()
    rows = []
    for index, result in enumerate(point.degrees_of_equivalence):
        if not result.in_reference or (only is not None and result.participant not in only):
            continue
        again = without(index)
        if again.value is None or point.value is None:
            rows.append(LeaveOneOut(participant=result.participant))
            continue
        own = again.degrees_of_equivalence[index]
        rows.append(
            LeaveOneOut(
                participant=result.participant,
                value=point.value + (result.d - own.d),
                u=again.u,
                shift=result.d - own.d,
                d=own.d,
                U=own.U,
                consistency=again.consistency,
            )
        )
    return tuple(rows)


def _without_alone(point: Consensus, settings: Settings) -> Callable[[int], Consensus]:
    entries, correlation = entries_of(point), correlation_of(point)

    def without(index: int) -> Consensus:
        trial = entries.copy()
        trial[index] = trial[index]._replace(reason="Left out.")
        return consensus(trial, settings, correlation)

    return without


def _without_in_loops(
    point: PointResult, settings: Settings, snapshot: ArtefactSnapshot
) -> Callable[[int], Consensus]:
    """The laboratory leaves the reference of every loop."""
    names = [participant.name for participant in snapshot.participants]
    admitted = admit(snapshot, names, {each.participant for each in snapshot.results}).admitted
    everywhere = submitted_results(snapshot, admitted)
    keys = [(series, point.point) for series in (point.series, *point.other_loops)]
    measured = {key: everywhere[key] for key in keys}
    preparer = Preparer(snapshot, assess_stability(snapshot), assigned=False)
    # In the pilot-study solution no institute is outside for its standing.
    outside = institutes_outside_reference(snapshot)
    if any(e.participant in outside and e.in_reference for e in point.degrees_of_equivalence):
        outside = set()

    def without(index: int) -> Consensus:
        left_out = {*outside, point.degrees_of_equivalence[index].participant}
        return Solution(snapshot, preparer, settings, left_out, linked=False).solve(measured)[0]

    return without
