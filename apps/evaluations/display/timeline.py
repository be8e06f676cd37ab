"""Monitoring results and the laboratories' results against time, for a page."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from apps.evaluations.display import figures
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.presentation.graphs.history import history


class Timeline(NamedTuple):
    """A `History`, with its graph as plotly's JSON."""

    figure: figures.Figure
    corrects: bool
    problems: Sequence[str]
    undated: Sequence[str]


def timeline(
    snapshot: ArtefactSnapshot,
    series: Series,
    point: Point,
    results: Sequence[Result] = (),
    epoch: date | None = None,
) -> Timeline:
    graph, corrects, problems, undated = history(snapshot, series, point, results, epoch)
    return Timeline(figures.plotted(graph), corrects, problems, undated)
