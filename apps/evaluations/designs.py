"""What differs between designs in checking inputs and storing runs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from apps.metrology.artefact import checks as artefact_checks
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.network import checks as network_checks
from apps.metrology.result import DegreeOfEquivalence, Evaluation

# The key of the part that holds what concerns a result as a whole.
HEAD = ""


@dataclass(frozen=True, kw_only=True)
class DesignRules:
    # The snapshot's fields that the pilot fills, in advance and by decisions.
    inputs: tuple[str, ...]
    decisions: tuple[str, ...]
    # The fields that can be large, with their empty values.
    bulk: Mapping[str, Any]
    faults: Callable[[Any], Iterable[str]]
    # A result as several smaller ones, `HEAD` first, so that a page decodes only what it shows.
    split: Callable[[Any], Mapping[str, Evaluation]]
    join: Callable[[Sequence[Any]], Evaluation]
    equivalences: Callable[[Any], Iterable[DegreeOfEquivalence]]


def _split_by_series(result: ArtefactResult) -> dict[str, ArtefactResult]:
    parts = {HEAD: replace(result, points=(), pilot_study=())}
    for key in dict.fromkeys(point.series for point in result.points):
        parts[key] = ArtefactResult(
            method=result.method,
            points=tuple(point for point in result.points if point.series == key),
            pilot_study=tuple(point for point in result.pilot_study if point.series == key),
        )
    return parts


def _join_series(parts: Sequence[ArtefactResult]) -> ArtefactResult:
    return replace(
        parts[0],
        points=tuple(point for part in parts for point in part.points),
        pilot_study=tuple(point for part in parts for point in part.pilot_study),
    )


def _artefact_faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    return chain(artefact_checks.faults(snapshot), artefact_checks.monitoring_faults(snapshot))


RULES = {
    "network": DesignRules(
        inputs=("gravity_variation", "link"),
        decisions=("exclusions", "floors"),
        bulk={"budgets": (), "gravity_variation": None},
        faults=network_checks.faults,
        split=lambda result: {HEAD: result},
        join=lambda parts: parts[0],
        equivalences=lambda result: result.degrees_of_equivalence,
    ),
    "artefact": DesignRules(
        inputs=("monitoring", "stability_term", "link", "max_ties", "bootstrap_replicates"),
        decisions=("exclusions", "floors", "withdrawals"),
        bulk={"budgets": (), "results": (), "monitoring": (), "link": None},
        faults=_artefact_faults,
        split=_split_by_series,
        join=_join_series,
        equivalences=lambda result: (
            each for point in result.points for each in point.degrees_of_equivalence
        ),
    ),
}
