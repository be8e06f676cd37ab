"""What helps to choose a method at a point: the advice, and a method's own distribution."""

from typing import Any

from apps.evaluations.display.figures import plotted
from apps.evaluations.display.place import Place
from apps.evaluations.display.tables import probability
from apps.metrology.artefact.advice import CAUTION, advice_on
from apps.metrology.artefact.methods import method_of, usable
from apps.metrology.artefact.result import PointResult
from apps.metrology.rounding import format_number, round_significant
from apps.presentation.graphs.distribution import distribution_graph


def advice(place: Place, point: PointResult) -> dict[str, Any] | None:
    """For evaluations/artefact/_advice.html. Loops leave no choice."""
    found = None if place.outline.loops else advice_on(point)
    if found is None:
        return None
    return {
        "checks": [(check, probability(check.p_value)) for check in found.checks],
        "summary": found.among(method.key for method in usable(place.outline)).summary,
        "caution": "The tests take the uncertainties before their expansion. "
        * (point.expansion != 1)
        + CAUTION,
    }


def distribution(place: Place, point: PointResult) -> dict[str, Any] | None:
    """For evaluations/artefact/_distribution.html."""
    method, error = place.to.run.method, point.numerical_error
    graph = distribution_graph(point, method, place.series.unit)
    if graph is None:
        return None
    return {
        "kind": method_of(method).distribution,
        "figure": plotted(graph),
        "error": error and format_number(round_significant(error, 1)),
    }
