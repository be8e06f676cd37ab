"""What follows from an evaluated point, computed when it is asked for."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from apps.metrology.artefact.consensus import OUTSIDE_SUBSET, Entry, Settings, consensus
from apps.metrology.artefact.dark_uncertainty import RANDOM_EFFECTS
from apps.metrology.artefact.result import Consensus, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import COVERAGE_FACTOR, Consistency, Pair, Suspect
from apps.metrology.rounding import format_signed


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


def result_variances(point: Consensus, method: str) -> list[float]:
    """Each result's variance under the method's model: with τ² in the random-effects methods."""
    tau = point.tau if method in RANDOM_EFFECTS and point.tau else 0.0
    return [each.u**2 + tau**2 for each in point.degrees_of_equivalence]


def pairwise(point: Consensus, method: str) -> tuple[Pair, ...]:
    """Each pair once, in the laboratories' order. They are taken as independent."""
    results = zip(point.degrees_of_equivalence, result_variances(point, method), strict=True)
    return tuple(
        Pair(
            first=first.participant,
            second=second.participant,
            d=first.d - second.d,
            U=COVERAGE_FACTOR * math.sqrt(v_first + v_second),
        )
        for (first, v_first), (second, v_second) in combinations(results, 2)
    )


def leave_one_out(
    point: Consensus, method: str, seed: int = 1, *, only: Collection[str] | None = None
) -> tuple[LeaveOneOut, ...]:
    """For each laboratory in the reference, or `only` these, the method run again without it."""
    if point.value is None:
        return ()
    results = point.degrees_of_equivalence
    # Deviations stand in for the values, so the new reference value is the shift.
    entries = [
        Entry(Decimal(each.d), each.u, each.participant, each.reason.removeprefix(OUTSIDE_SUBSET))
        for each in results
    ]
    settings = Settings(method=method, seed=seed, max_ties=0, bootstrap_replicates=0)
    rows = []
    for index, result in enumerate(results):
        if not result.in_reference or (only is not None and result.participant not in only):
            continue
        trial = entries.copy()
        trial[index] = trial[index]._replace(reason="Left out.")
        again = consensus(trial, settings)
        if again.value is None:
            rows.append(LeaveOneOut(participant=result.participant))
            continue
        own = again.degrees_of_equivalence[index]
        rows.append(
            LeaveOneOut(
                participant=result.participant,
                value=point.value + again.value,
                u=again.u,
                shift=again.value,
                d=own.d,
                U=own.U,
                consistency=again.consistency,
            )
        )
    return tuple(rows)


def suspects(snapshot: ArtefactSnapshot, points: Sequence[PointResult]) -> Iterator[Suspect]:
    """One for each laboratory and series with results that are not equivalent, the worst first."""
    found: dict[tuple[str, str], dict[Decimal, float]] = defaultdict(dict)
    for point in points:
        for result in point.degrees_of_equivalence:
            if not result.equivalent and result.En is not None:
                found[result.participant, point.series][point.point] = result.En
    worst = {key: max(scores, key=lambda at: abs(scores[at])) for key, scores in found.items()}
    for key in sorted(found, key=lambda key: -abs(found[key][worst[key]])):
        (participant, series), scores = key, found[key]
        count = "1 point" if len(scores) == 1 else f"{len(scores)} points"
        yield Suspect(
            participant=participant,
            institute=participant,
            where=snapshot.place(series, *scores),
            finding=f"Not equivalent at {count}; En reaches "
            f"{format_signed(scores[worst[key]], 2)} in {snapshot.place(series, worst[key])}.",
        )
