"""Graphs for plotly.js. Plotly reads tags and templates in labels, so all are escaped."""

import json
import math
import re
from html import escape
from typing import Any

from apps.presentation.figure import (
    BAND,
    EN_SCALE,
    INK,
    LINE,
    MUTED,
    Graph,
    Grid,
    Trace,
    moment_of,
)

Json = dict[str, Any]

_MOST_LEVEL_CHARACTERS = 36
_MOST_SLANTED = 40
_MOST_NAMES = 70
_MOST_IN_A_LEVEL_LEGEND = 9
_SYMBOL = re.compile(r"^([a-zD])(?= / )")
_AXIS = {"automargin": True, "gridcolor": LINE, "linecolor": MUTED, "showline": True}


def plotly_figure(graph: Graph) -> Json:
    """`data`, `layout` and `config`, ready for `Plotly.newPlot(element, figure)`."""
    level = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"}
    layout: Json = {
        "xaxis": _x_axis(graph),
        "yaxis": _y_axis(graph),
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 50, "r": 10, "t": 36, "b": 30},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": LINE if graph.grid else "#ffffff",
        "separators": ".\u202f",
        "hovermode": "closest",
        "showlegend": graph.has_legend,
        "legend": level if len(graph.traces) <= _MOST_IN_A_LEVEL_LEGEND else {},
    }
    for place, words in graph.marks:
        x, at = _stamp(place) if graph.dates else place, {"xref": "x", "yref": "paper"}
        stroke = {"color": MUTED, "width": 1, "dash": "dot"}
        line = {"type": "line", **at, "x0": x, "x1": x, "y0": 0, "y1": 1, "line": stroke}
        note = {"text": label(words), "showarrow": False, "xanchor": "left", "yanchor": "top"}
        layout.setdefault("shapes", []).append(line)
        layout.setdefault("annotations", []).append({**at, "x": x, "y": 1, **note})
    cells = [_heatmap(graph.grid)] if graph.grid else []
    return {
        "data": cells + [_trace(trace, graph) for trace in graph.traces],
        "layout": layout,
        "config": {
            "responsive": True,
            "displaylogo": False,
            "showSendToCloud": False,
            "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
        },
    }


def plotly_json(graph: Graph) -> str:
    """The same as JSON that is safe inside `<script type="application/json">`."""
    encoded = json.dumps(plotly_figure(graph), separators=(",", ":"), allow_nan=False)
    return encoded.replace("<", r"\u003c").replace(">", r"\u003e").replace("&", r"\u0026")


def label(text: str) -> str:
    return escape(text, quote=False).replace("%{", "%&#123;")


def _named(names: tuple[str, ...]) -> Json:
    """Places 0, 1, 2… under these names; of very many, every so many is named."""
    step = len(names) // _MOST_NAMES + 1
    ticks = [label(name) for name in names[::step]]
    return {"tickvals": list(range(0, len(names), step)), "ticktext": ticks, "showgrid": False}


def _x_axis(graph: Graph) -> Json:
    axis = _AXIS | {"title": {"text": label(graph.x_title)}, "zeroline": False}
    if names := graph.categories:
        crowded = sum(map(len, names)) > _MOST_LEVEL_CHARACTERS
        angle = -90 if len(names) > _MOST_SLANTED else -60 if crowded else 0
        span = [-0.5, len(names) - 0.5] if graph.grid else [-0.6, len(names) - 0.4]
        return axis | _named(names) | {"tickangle": angle, "range": span}
    if graph.dates and (days := graph.places()):
        # Left to itself, plotly would span two milliseconds around a single day.
        margin = (max(days) - min(days)) / 16 or 7
        ends = [_stamp(min(days) - margin), _stamp(max(days) + margin)]
        return axis | {"type": "date", "range": ends}
    return axis | ({"type": "log", "exponentformat": "none", "dtick": 1} if graph.log_x else {})


def _y_axis(graph: Graph) -> Json:
    axis = _AXIS | {
        "title": {"text": _SYMBOL.sub(r"<i>\1</i>", label(graph.y_title)), "standoff": 8},
        "zeroline": graph.zero_line,
        "zerolinecolor": INK,
        "rangemode": "tozero" if graph.zero_line else "normal",
        "exponentformat": "none",
    }
    if grid := graph.grid:
        return axis | _named(grid.rows) | {"range": [len(grid.rows) - 0.5, -0.5]}
    return axis


def _stamp(day: float) -> str:
    return moment_of(day).isoformat(" ").removesuffix(" 00:00:00")


def _heatmap(grid: Grid) -> Json:
    """A trace whose `meta.links` is true has addresses as customdata: see static/js/plots.js."""
    columns = [label(name) for name in grid.columns]
    links = {"customdata": [grid.links] * len(grid.rows), "meta": {"links": True}}
    return {
        "type": "heatmap",
        "z": [[None if score is None else round(score, 2) for score in row] for row in grid.scores],
        "text": [[f"{row}, {column}" for column in columns] for row in map(label, grid.rows)],
        "hovertemplate": "%{text}: En %{z}<extra></extra>",
        "hoverongaps": False,
        "zmin": -2,
        "zmax": 2,
        "colorscale": [[n / (len(EN_SCALE) - 1), colour] for n, colour in enumerate(EN_SCALE)],
        "colorbar": {"title": {"text": "En"}, "thickness": 10, "lenmode": "pixels", "len": 180},
        "xgap": int(len(columns) < 100),
        "ygap": 1,
    } | (links if grid.links else {})


def _trace(trace: Trace, graph: Graph) -> Json:
    x: list[Any] = [*map(_stamp, trace.x)] if graph.dates else list(trace.x)
    y = [None if math.isnan(value) else value for value in trace.y]
    data: Json = {"type": "scatter", "name": label(trace.name), "x": x, "y": y, "mode": "lines"}
    if trace.marker == "band":
        low, high = zip(*trace.ends(), strict=True)
        fill = {"fill": "toself", "fillcolor": BAND, "line": {"width": 0}, "hoverinfo": "skip"}
        return data | {"x": x + x[::-1], "y": [*high, *reversed(low)]} | fill
    data["line"] = {
        "color": trace.colour,
        "width": 1.2,
        "dash": "dash" if trace.dashed else "solid",
    }
    if trace.marker != "line":
        data["mode"] = "lines+" * trace.joined + "markers" + "+text" * bool(trace.labels)
        data["marker"] = _marker(trace, over_cells=graph.grid is not None)
    if trace.error:
        data["error_y"] = {"array": list(trace.error), "color": trace.colour}
        data["error_y"] |= {"type": "data", "thickness": 1.2, "width": 3}
    if trace.labels:
        data |= {"text": [label(f" {words}") for words in trace.labels], "cliponaxis": False}
        data |= {"textposition": "bottom right", "textfont": {"size": 11, "color": trace.colour}}
    if trace.readings:
        data |= {"hovertext": [label(words) for words in trace.readings], "hoverinfo": "text"}
    elif graph.grid:
        data["hoverinfo"] = "skip"
    if trace.links:
        data |= {"customdata": list(trace.links), "meta": {"links": True}}
    return data


def _marker(trace: Trace, over_cells: bool) -> Json:
    inside = {True: trace.colour, False: "rgba(0,0,0,0)" if over_cells else "#ffffff"}
    return {
        "symbol": "x-thin" if trace.marker == "x" else trace.marker,
        "size": 8,
        "color": [inside[one] for one in trace.fills()] if trace.hollow else inside[trace.filled],
        "line": {"color": trace.colour, "width": 1.3},
    }
