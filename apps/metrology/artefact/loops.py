"""Series that are tied as loops: their joint solution at a point, and what joins them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from apps.metrology.artefact.consensus import Entry, Settings, consensus, sample_of
from apps.metrology.artefact.correlations import listed_correlations
from apps.metrology.artefact.least_squares import gain, loop_matrix
from apps.metrology.artefact.measurands import Measurand
from apps.metrology.artefact.result import Consensus, LoopsResult, PairAcrossLoops
from apps.metrology.chi_squared import Floats
from apps.metrology.result import COVERAGE_FACTOR


def solve_loops(
    measurands: Sequence[Measurand], settings: Settings, correlation: Floats | None
) -> tuple[list[Consensus], LoopsResult]:
    """Each measurand's own part of the solution. Each has a result that may enter the reference."""
    entries = [e._replace(loop=loop) for loop, each in enumerate(measurands) for e in each.entries]
    joint = consensus(entries, settings, correlation)
    parts, start = [], 0
    for each in measurands:
        block = slice(start, start := start + len(each.entries))
        own = joint.degrees_of_equivalence[block]
        correlations = () if correlation is None else listed_correlations(correlation[block, block])
        parts.append(
            replace(
                joint,
                value=own[0].reference,
                u=own[0].u_reference,
                degrees_of_equivalence=own,
                correlations=correlations,
            )
        )
    keys = tuple(each.series.key for each in measurands)
    entries = [entry._replace(u=entry.u * joint.expansion) for entry in entries]
    measured = loops_of((e.participant, keys[e.loop]) for e in entries if not e.reason)
    return parts, LoopsResult(
        series=keys,
        point=measurands[0].point,
        joining=tuple(name for name, loops in measured.items() if len(loops) > 1),
        pairs=tuple(_pairs(entries, keys, correlation, joined_groups(keys, measured))),
    )


def loops_of(results: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    """The series that each participant measured, from (participant, series)."""
    measured: dict[str, set[str]] = defaultdict(set)
    for participant, series in results:
        measured[participant].add(series)
    return measured


def joined_groups(series: Sequence[str], measured: dict[str, set[str]]) -> list[list[str]]:
    """The loops, in groups that laboratories join directly or through other loops."""
    groups = [{key} for key in series]
    for own in measured.values():
        if touched := [group for group in groups if group & own]:
            groups = [group for group in groups if not group & own] + [set().union(*touched)]
    ordered = [[key for key in series if key in group] for group in groups]
    return sorted(ordered, key=lambda group: series.index(group[0]))


def _pairs(
    entries: Sequence[Entry],
    keys: Sequence[str],
    correlation: Floats | None,
    groups: list[list[str]],
) -> Iterator[PairAcrossLoops]:
    """Differences of deviations, for the laboratories that share no artefact to compare on."""
    sample = sample_of(entries, entries[0].value, correlation)
    deviation = np.eye(len(entries)) - loop_matrix(sample) @ gain(sample, sample.members)
    d, covariance = deviation @ sample.x, deviation @ sample.covariance() @ deviation.T
    measured = loops_of((entry.participant, keys[entry.loop]) for entry in entries)
    for (i, first), (j, second) in combinations(enumerate(entries), 2):
        joined = any({keys[first.loop], keys[second.loop]} <= set(group) for group in groups)
        if joined and not measured[first.participant] & measured[second.participant]:
            variance = max(covariance[i, i] + covariance[j, j] - 2 * covariance[i, j], 0)
            yield PairAcrossLoops(
                first=first.participant,
                second=second.participant,
                first_series=keys[first.loop],
                second_series=keys[second.loop],
                d=float(d[i] - d[j]),
                U=COVERAGE_FACTOR * float(np.sqrt(variance)),
            )
