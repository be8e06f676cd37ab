"""What differs between designs in checking inputs and storing runs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple

from apps.metrology.artefact import checks as artefact_checks
from apps.metrology.artefact import findings, headline
from apps.metrology.artefact.methods import METHODS
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, has_points
from apps.metrology.network import checks as network_checks
from apps.metrology.network import findings as network_findings
from apps.metrology.result import DegreeOfEquivalence, Evaluation

# The key of the part that holds what concerns a result as a whole.
HEAD = ""
# Under that key, the `start` of the part that holds what ties loops together.
LOOPS = 2
_POINTS_IN_A_PART = 10


class Part(NamedTuple):
    """A piece of a result, so that a page decodes only what it shows."""

    key: str
    # Where it begins among the rows under its key. None: a summary of them all, for pages only.
    start: int | None
    result: Evaluation


@dataclass(frozen=True, kw_only=True)
class DesignRules:
    # The snapshot's fields that the pilot fills, in advance and by decisions.
    inputs: tuple[str, ...]
    decisions: tuple[str, ...]
    # The fields that can be large, with their empty values.
    bulk: Mapping[str, Any]
    faults: Callable[[Any], Iterable[str]]
    # `HEAD` comes first. `join` takes the parts that are not summaries, in the same order.
    split: Callable[[Any], Iterable[Part]]
    join: Callable[[Sequence[Any]], Evaluation]
    # Linked ones, where there is a link.
    equivalences: Callable[[Any], Iterable[DegreeOfEquivalence]]
    # Of a snapshot: why each method that cannot evaluate it cannot. Reads no results.
    obstacles: Callable[[Any], Mapping[str, str]] = lambda snapshot: {}
    # Of a snapshot: what may make its figures wrong.
    warnings: Callable[[Any], Sequence[str]] = lambda snapshot: ()
    # The design's own subtabs by their routes: of the workbench and, given its outline, of a run.
    tabs: Mapping[str, str] = field(default_factory=dict)
    run_tabs: Callable[[Any], Mapping[str, str]] = lambda outline: {}


def _split_by_series(result: ArtefactResult) -> Iterator[Part]:
    def only(points: Iterable[PointResult], study: Iterable[PointResult]) -> ArtefactResult:
        return ArtefactResult(method=result.method, points=tuple(points), pilot_study=tuple(study))

    yield Part(HEAD, 0, replace(result, points=(), pilot_study=(), stability=(), loops=()))
    if result.stability:
        yield Part(HEAD, 1, replace(only((), ()), stability=result.stability))
    if result.loops:
        yield Part(HEAD, LOOPS, replace(only((), ()), loops=result.loops))
    for key in dict.fromkeys(point.series for point in result.points):
        points = [point for point in result.points if point.series == key]
        study = [point for point in result.pilot_study if point.series == key]
        yield Part(key, None, only(map(_summary, points), ()))
        for start in range(0, len(points), _POINTS_IN_A_PART):
            span = slice(start, start + _POINTS_IN_A_PART)
            yield Part(key, start, only(points[span], study[span]))


def _summary(point: PointResult) -> PointResult:
    """The reference value, with only the results that are not equivalent."""
    return PointResult(
        series=point.series,
        point=point.point,
        value=point.value,
        u=point.u,
        degrees_of_equivalence=tuple(e for e in point.degrees_of_equivalence if not e.equivalent),
    )


def _join_series(parts: Sequence[ArtefactResult]) -> ArtefactResult:
    return replace(
        parts[0],
        points=tuple(point for part in parts for point in part.points),
        pilot_study=tuple(point for part in parts for point in part.pilot_study),
        stability=tuple(point for part in parts for point in part.stability),
        loops=tuple(point for part in parts for point in part.loops),
    )


def _artefact_faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    return chain(artefact_checks.faults(snapshot), artefact_checks.monitoring_faults(snapshot))


def _artefact_obstacles(snapshot: ArtefactSnapshot) -> dict[str, str]:
    return {key: why for key, method in METHODS.items() if (why := method.obstacle(snapshot))}


def _artefact_run_tabs(outline: ArtefactSnapshot) -> dict[str, str]:
    one = "One point" if has_points(outline) else "One series"
    return {"point": one, "laboratory": "One laboratory"}


RULES = {
    "network": DesignRules(
        inputs=("gravity_variation", "link"),
        decisions=("exclusions", "floors", "corrections"),
        bulk={"budgets": (), "gravity_variation": None},
        faults=network_checks.faults,
        warnings=network_findings.warnings,
        split=lambda result: [Part(HEAD, 0, result)],
        join=lambda parts: parts[0],
        equivalences=lambda result: result.degrees_of_equivalence,
        tabs={"variation": "Gravity variation", "link": "Link"},
        run_tabs=lambda outline: {
            "observations": "Observations",
            "corrections": "Corrections",
            "diagnostics": "Diagnostics",
            "pairs": "Pairs",
        },
    ),
    "artefact": DesignRules(
        inputs=(
            "monitoring",
            "stability_term",
            "link",
            "assigned",
            "max_ties",
            "bootstrap_replicates",
        ),
        decisions=("exclusions", "floors", "withdrawals"),
        bulk={"budgets": (), "results": (), "monitoring": (), "link": None, "assigned": ()},
        faults=_artefact_faults,
        obstacles=_artefact_obstacles,
        warnings=findings.warnings,
        split=_split_by_series,
        join=_join_series,
        equivalences=lambda result: (
            each for point in result.points for each in headline.equivalences(point)
        ),
        tabs={
            "monitoring": "Monitoring",
            "link": "Link",
            "assigned": "Assigned values",
            "options": "Options",
        },
        run_tabs=_artefact_run_tabs,
    ),
}
