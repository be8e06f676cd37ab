"""What differs between designs on the workbench's pages. `RULES` has what models also need."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse

from apps.comparisons.designs.dependence import describe_drift
from apps.comparisons.viewer import Viewer
from apps.evaluations.display import unrounded
from apps.evaluations.display.addresses import Addresses
from apps.evaluations.forms.decisions import FORMS, DecisionForm
from apps.evaluations.models import Run
from apps.evaluations.views import artefact, artefact_side_by_side, network
from apps.metrology.artefact.options import describe_options


@dataclass(frozen=True, kw_only=True)
class Workbench:
    results: Callable[[HttpRequest, Addresses], HttpResponse]
    side_by_side: Callable[[HttpRequest, Viewer, Sequence[Run]], dict[str, Any]]
    # Of a result: the rows of its unrounded table.
    rows: Callable[[Any], Iterable[Sequence[object]]]
    # Of the set-up: the context of evaluations/<design>/_inputs.html.
    inputs_context: Callable[[Any], dict[str, Any]]
    decision_forms: Mapping[str, type[DecisionForm]]


WORKBENCHES = {
    "network": Workbench(
        results=network.results,
        side_by_side=network.side_by_side,
        rows=unrounded.network_rows,
        inputs_context=lambda setup: {},
        decision_forms=FORMS["network"],
    ),
    "artefact": Workbench(
        results=artefact.results,
        side_by_side=artefact_side_by_side.side_by_side,
        rows=unrounded.artefact_rows,
        inputs_context=lambda setup: {
            "method_options": describe_options(setup),
            "drift": describe_drift(setup.drift),
        },
        decision_forms=FORMS["artefact"],
    ),
}


def workbench_of(viewer: Viewer) -> Workbench:
    return WORKBENCHES[viewer.comparison.design]
