"""The graphs of the monitored gravity variation, for its page."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from apps.evaluations.display import figures
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries, Observation
from apps.presentation.graphs.variation import gravimeters_graph, pressure_graph, variation_graph
from apps.presentation.graphs.variation import thinned as thinned


def figure(variation: GravityVariation, observations: Sequence[Observation]) -> figures.Figure:
    return figures.plotted(variation_graph(variation, observations))


def differences(variation: GravityVariation) -> figures.Figure | None:
    graph = gravimeters_graph(variation)
    return figures.plotted(graph) if graph else None


def pressure(series: MonitoredSeries) -> figures.Figure:
    return figures.plotted(pressure_graph(series))


def samples_during(variation: GravityVariation, observation: Observation) -> Sequence[float]:
    """Of the first gravimeter."""
    first = bisect_left(variation.times, observation.start)
    return variation.residuals[first : bisect_right(variation.times, observation.end)]
