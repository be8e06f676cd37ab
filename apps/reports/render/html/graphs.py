"""Graphs for plotly.js. Plotly reads tags and templates in labels, so all are escaped."""

import json
import re
from datetime import date
from html import escape
from typing import Any

from apps.reports.document.figure import INK, LINE, MUTED, Graph, Trace

_MOST_LEVEL_CHARACTERS = 36
_SYMBOL = re.compile(r"^([a-z])(?= / )")


def plotly_figure(graph: Graph) -> dict[str, Any]:
    """`data`, `layout` and `config`, ready for `Plotly.newPlot(element, figure)`."""
    axis = {"automargin": True, "gridcolor": LINE, "linecolor": MUTED, "showline": True}
    x_axis = axis | {"title": {"text": _label(graph.x_title)}, "zeroline": False}
    if graph.categories:
        crowded = sum(map(len, graph.categories)) > _MOST_LEVEL_CHARACTERS
        x_axis |= {
            "tickvals": list(range(len(graph.categories))),
            "ticktext": [_label(name) for name in graph.categories],
            "tickangle": -60 if crowded else 0,
            "range": [-0.6, len(graph.categories) - 0.4],
            "showgrid": False,
        }
    elif graph.dates:
        x_axis |= {"type": "date"}
    elif graph.log_x:
        x_axis |= {"type": "log", "exponentformat": "none", "dtick": 1}
    y_axis = axis | {
        "title": {"text": _SYMBOL.sub(r"<i>\1</i>", _label(graph.y_title)), "standoff": 8},
        "zeroline": graph.zero_line,
        "zerolinecolor": INK,
        "rangemode": "tozero" if graph.zero_line else "normal",
        "exponentformat": "none",
    }
    return {
        "data": [_trace(trace, graph.dates) for trace in graph.traces],
        "layout": {
            "xaxis": x_axis,
            "yaxis": y_axis,
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
            "margin": {"l": 50, "r": 10, "t": 28, "b": 30},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "#ffffff",
            "separators": ".\u202f",
            "hovermode": "closest",
            "showlegend": graph.legend and len(graph.traces) > 1,
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        },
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


def _label(words: str) -> str:
    return escape(words, quote=False).replace("%{", "%&#123;")


def _trace(trace: Trace, dates: bool) -> dict[str, Any]:
    data: dict[str, Any] = {"type": "scatter", "name": _label(trace.name)}
    x = [date.fromordinal(round(day)).isoformat() for day in trace.x] if dates else list(trace.x)
    data |= {"x": x, "y": list(trace.y)}
    if trace.marker == "line":
        data |= {"mode": "lines", "line": {"color": trace.colour, "width": 1.2}}
    else:
        marker = {
            "symbol": trace.marker,
            "size": 7,
            "color": trace.colour if trace.filled else "#ffffff",
            "line": {"color": trace.colour, "width": 1.3},
        }
        data |= {"mode": "markers", "marker": marker}
    if trace.error:
        data["error_y"] = {"array": list(trace.error), "color": trace.colour}
        data["error_y"] |= {"type": "data", "thickness": 1.2, "width": 3}
    if trace.readings:
        data |= {"hovertext": [_label(words) for words in trace.readings], "hoverinfo": "text"}
    return data
