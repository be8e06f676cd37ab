"""Graphs against time: the monitoring, the drift function and the results as submitted."""

from collections.abc import Sequence

from apps.metrology.artefact.points import point_label
from apps.metrology.artefact.result import PointResult, Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.presentation.graphs.history import history, stability_graph
from apps.reports.contents.artefact.panels import Panel
from apps.reports.contents.artefact.setting import place
from apps.reports.contents.design import Blocks
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.figure import Figure
from apps.reports.document.text import text

_MOST_SHOWN = 6


def history_figures(
    snapshot: ArtefactSnapshot,
    panel: Panel,
    monitored: Sequence[Stability],
    points: Sequence[PointResult],
) -> Blocks:
    """One for each monitored place, or for some of a long series."""
    shown = _spread(panel, monitored)
    solved = {(point.series, point.point): point for point in points}
    figures = tuple(
        _figure(snapshot, panel, one, solved.get((one.series, one.point))) for one in shown
    )
    introduction = paragraph(
        "The graphs{} show the monitoring, and the results before any correction, against time. "
        "Bars show twice the standard uncertainty.",
        f", for {len(shown)} of the {len(monitored)} points," * (len(shown) < len(monitored)),
    )
    return introduction, *figures


def stability_figure(
    snapshot: ArtefactSnapshot, panel: Panel, monitored: Sequence[Stability]
) -> Figure:
    """The monitoring alone, with several points in one graph."""
    shown = _spread(panel, monitored)
    named = {point_label(one.point, snapshot.point_unit): one for one in shown}
    return Figure(
        anchor=anchor("figure", "stability", panel.key),
        caption=text(
            "{}: the pilot's monitoring against time{}.",
            panel.title if len(shown) > 1 else place(snapshot, panel.key, shown[0].point),
            f", at {len(shown)} of the {len(monitored)} points" * (len(shown) < len(monitored)),
        ),
        content=stability_graph(named, panel.series.unit),
    )


def _spread(panel: Panel, monitored: Sequence[Stability]) -> Sequence[Stability]:
    """All of a short series; of a long one, some that are spread evenly over it."""
    if not panel.numeric or len(monitored) <= _MOST_SHOWN:
        return monitored
    last = len(monitored) - 1
    return [monitored[round(n * last / (_MOST_SHOWN - 1))] for n in range(_MOST_SHOWN)]


def _figure(
    snapshot: ArtefactSnapshot, panel: Panel, stability: Stability, point: PointResult | None
) -> Figure:
    where = stability.series, stability.point
    series = next(each for each in panel.members if each.key == stability.series)
    # Results of different samples have no common line to lie about.
    comparable = point is not None and not point.own_samples
    results = [
        each for each in snapshot.results if comparable and (each.series, each.point) == where
    ]
    epoch = point.drift.epoch.date() if point and point.drift else None
    return Figure(
        anchor=anchor("figure", "history", *where),
        caption=text("{}, against time.", place(snapshot, *where)),
        content=history(snapshot, series, stability.point, results, epoch).graph,
    )
