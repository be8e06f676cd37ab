"""The graphs of `apps.presentation` as plotly's JSON, for _plot.html.

New graphs are built there and passed to `plotted`. From `axis` on, this module only serves
programs that write plotly's JSON themselves.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from apps.metrology.result import DegreeOfEquivalence, Pair
from apps.presentation import figure as model
from apps.presentation.graphs import equivalence, maps
from apps.presentation.plotly import label as label
from apps.presentation.plotly import plotly_figure
from apps.presentation.wording import per

Figure = dict[str, Any]
Trace = dict[str, Any]

INK, ACCENT, ALERT, EDGE = model.INK, model.ACCENT, model.ALERT, "#8794a0"


def plotted(graph: model.Graph) -> Figure:
    drawn = plotly_figure(graph)
    rows = len(graph.grid.rows) if graph.grid else 0
    drawn["layout"]["height"] = min(max(170 + 24 * rows, 420), 1300)
    return drawn


def by_participant(
    results: Sequence[DegreeOfEquivalence], unit: str, urls: Sequence[str] = ()
) -> Figure:
    return plotted(equivalence.equivalence_graph(results, unit, links=urls))


def side_by_side(
    runs: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str, order: Sequence[str] = ()
) -> Figure:
    return plotted(equivalence.methods_graph(runs, unit, order))


def pairwise_matrix(names: Sequence[str], pairs: Sequence[Pair]) -> Figure:
    """Row minus column."""
    return plotted(maps.pairwise_map(names, pairs))


def axis(title: str = "", unit: str = "", **options: Any) -> dict[str, Any]:
    drawn = plotted(model.Graph(traces=(), y_title=title + per(unit)))
    return {**drawn["layout"]["yaxis"], "zeroline": True, **options}


def names_axis(names: Sequence[str], title: str = "", unit: str = "", **options: Any) -> Trace:
    graph = model.Graph(traces=(), y_title="", x_title=title + per(unit), categories=tuple(names))
    return {**plotted(graph)["layout"]["xaxis"], **options}


def figure(data: list[Trace], x: Trace, y: Trace, **layout: Any) -> Figure:
    usual = plotted(model.Graph(traces=(), y_title=""))["layout"]
    return {"data": data, "layout": usual | {"xaxis": x, "yaxis": y, "showlegend": True} | layout}


def style(number: int) -> dict[str, Any]:
    symbol, colour = model.style(number)
    return {"color": colour, "symbol": symbol, "size": 8}


def markers(
    name: str, x: Sequence[Any], y: Sequence[Any], texts: Sequence[str], **more: Any
) -> Trace:
    hover = {"hovertext": [label(text) for text in texts], "hoverinfo": "text"}
    return (
        {"type": "scatter", "mode": "markers", "name": label(name), "x": x, "y": y} | hover | more
    )


def links(urls: Sequence[Any]) -> Trace:
    return {"customdata": urls, "meta": {"links": True}}


def equivalences(
    placed: Sequence[equivalence.Placed], x: Trace, unit: str, urls: Sequence[str] = ()
) -> Figure:
    drawn = plotted(equivalence.placed_graph(placed, (), unit, links=urls))
    return figure(drawn["data"], x, drawn["layout"]["yaxis"])


def en_map(
    scores: Sequence[Sequence[float | None]],
    x: Trace,
    rows: Sequence[str],
    columns: Sequence[str],
    marks: Mapping[tuple[str, str], maps.Cells],
    urls: Sequence[str] = (),
) -> Figure:
    grid = model.Grid(tuple(rows), tuple(columns), tuple(map(tuple, scores)), tuple(urls))
    traces = tuple(
        trace
        for (name, symbol), cells in marks.items()
        for trace in maps.signs(name, "x" if symbol.startswith("x") else "square", cells)
    )
    drawn = plotted(model.Graph(traces=traces, y_title="", grid=grid))
    return drawn | {"layout": drawn["layout"] | {"xaxis": x}}
