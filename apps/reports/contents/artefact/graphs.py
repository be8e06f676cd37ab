"""The figures of a series' degrees of equivalence: a map of all, and a graph for each point."""

from dataclasses import replace

from apps.metrology.artefact import headline
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import format_number
from apps.presentation.graphs.equivalence import equivalence_graph
from apps.presentation.graphs.maps import en_map
from apps.reports.contents.artefact.digits import reference_places
from apps.reports.contents.artefact.panels import Panel
from apps.reports.contents.artefact.results import Points, reference_cells
from apps.reports.contents.artefact.setting import cohorts, earlier_name, place
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import guests
from apps.reports.document.anchors import anchor
from apps.reports.document.figure import Figure, Gallery
from apps.reports.document.text import Text, text

_MOST_IN_A_SMALL_GRAPH = 20
_FEWEST_IN_A_MAP = 7  # points
_MOST_IN_A_MAP = 60  # laboratories, whose names a page has room for


def is_assigned(point: PointResult) -> bool:
    return not any(one.in_reference for one in point.degrees_of_equivalence)


def _shown(snapshot: ArtefactSnapshot, point: PointResult) -> tuple[LaboratoryResult, ...]:
    """An assigned value has no outsiders but the pilot study."""
    degrees, outside = headline.equivalences(point), guests(snapshot)
    if is_assigned(point):
        return tuple(replace(one, in_reference=one.participant not in outside) for one in degrees)
    return degrees


def overview(snapshot: ArtefactSnapshot, panel: Panel, points: Points) -> Blocks:
    if len(points) < _FEWEST_IN_A_MAP or len(snapshot.participants) > _MOST_IN_A_MAP:
        return ()
    present = {one.participant for point in points for one in point.degrees_of_equivalence}
    names = [name for _, members in cohorts(snapshot, present) for name in members]
    columns = [
        (panel.name(p), place(snapshot, p.series, p.point), _shown(snapshot, p)) for p in points
    ]
    linked = f", to {earlier_name(snapshot)} where it is linked" * any(p.link for p in points)
    caption = text("{}: *E*~n~ = *d*/*U* of every result{}. Grey: no value.", panel.title, linked)
    graph = en_map(names, columns, panel.heading)
    return (
        Figure(anchor=anchor("figure", "map", panel.key), caption=caption, content=graph),
    ) * bool(names)


def point_graphs(snapshot: ArtefactSnapshot, panel: Panel, points: Points) -> Blocks:
    outside, places, unit = guests(snapshot), reference_places(snapshot, points), panel.series.unit

    def caption(point: PointResult) -> Text:
        where = place(snapshot, point.series, point.point)
        if point.link:
            return text("{}, linked to {}.", where, earlier_name(snapshot))
        where += ", not linked" * bool(snapshot.link)
        if point.value is None:
            return text("{}.", where)
        figures = "\u00a0±\u00a0".join(map(format_number, reference_cells(point, places)))
        whole = unit.replace("/", "/\u2060")  # no line ends within it
        shown = f"({figures}){'' if unit == '°' else ' '}{whole}" if unit else figures
        return text("{}: *x*~ref~ = {}.", where, shown)

    figures = [
        Figure(
            anchor=anchor("figure", "doe", point.series, point.point),
            caption=caption(point),
            content=replace(equivalence_graph(degrees, unit, outside), legend=False),
        )
        for point in points
        if (degrees := _shown(snapshot, point))
    ]
    small = len(figures) > 1 and len(snapshot.participants) <= _MOST_IN_A_SMALL_GRAPH
    return (Gallery(tuple(figures)),) if small else tuple(figures)
