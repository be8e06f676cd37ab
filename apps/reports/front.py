"""The graph of equivalence that a published comparison's front page leads with."""

from collections import defaultdict
from dataclasses import dataclass

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations.display.figures import Figure, plotted
from apps.metrology.artefact.points import Point, point_label
from apps.metrology.result import DegreeOfEquivalence
from apps.presentation.graphs.equivalence import equivalence_graph
from apps.reports.models import PublishedResult
from apps.reports.published import Degree, degrees_of, naturally


@dataclass(frozen=True)
class Front:
    figure: Figure
    # The series and the point that it shows; nothing in a network.
    where: str
    linked_to: str
    # How many more graphs of equivalence there are to draw.
    others: int


def front(viewer: Viewer) -> Front | None:
    """From the public index. Of several measurands, the first that the most laboratories share."""
    if not viewer.can(Action.SEE_PUBLIC_REPORT):
        return None
    rows = PublishedResult.objects.current().filter(comparison=viewer.comparison)
    results = sorted(rows, key=lambda result: naturally(result.instrument))
    measurands: dict[tuple[str, Point], dict[str, Degree]] = defaultdict(dict)
    for result in results:
        for degree in degrees_of(result):
            measurands[degree.series, degree.point][result.instrument] = degree
    if not measurands:
        return None
    shown = max(measurands.values(), key=len)
    first = next(iter(shown.values()))
    is_relative = all(degree.relative for degree in shown.values())
    degrees = [
        DegreeOfEquivalence(participant=name, d=one.d, U=one.U, in_reference=degree.in_reference)
        for name, degree in shown.items()
        if (one := degree.relative if is_relative else degree)
    ]
    guests = {result.instrument for result in results if result.in_pilot_study}
    graph = equivalence_graph(degrees, first.relative_unit if is_relative else first.unit, guests)
    where = ", ".join(filter(None, (first.series, point_label(first.point, first.point_unit))))
    return Front(plotted(graph), where, first.linked_to, len(measurands) - 1)
