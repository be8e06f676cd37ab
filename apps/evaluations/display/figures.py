"""Graphs that both designs use, as plotly's JSON. Shape always says what colour says."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from apps.metrology.result import DegreeOfEquivalence, Deviation, Pair
from apps.metrology.rounding import format_pair

Figure = dict[str, Any]
Trace = dict[str, Any]

INK, ACCENT, ALERT, EDGE = "#1b2733", "#0f5c6e", "#a3341f", "#8794a0"
_COLOURS = (ACCENT, "#b36b00", "#5b4b9a", "#22633b", "#a3341f", "#2b7bba", "#566573")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross", "x")
_EN_SCALE = [[0, "#2b6cb0"], [0.25, "#a9c8e8"], [0.5, "#fff"], [0.75, "#f0b9a5"], [1, "#c8502f"]]


def label(text: str) -> str:
    """Plotly reads tags in any text."""
    return escape(text, quote=False)


def axis(title: str = "", unit: str = "", **options: Any) -> dict[str, Any]:
    text = f"{title} / {f'({unit})' if '/' in unit else unit}" if unit else title
    return {
        "title": {"text": label(text), "standoff": 8},
        "automargin": True,
        "gridcolor": "#e9edf0",
        "zerolinecolor": EDGE,
        "exponentformat": "power",
        **options,
    }


def names_axis(names: Sequence[str], title: str = "", unit: str = "", **options: Any) -> Trace:
    """Places 0, 1, 2… under these names; of very many, every so many is named."""
    step = len(names) // 70 + 1
    return axis(
        title,
        unit,
        tickvals=list(range(0, len(names), step)),
        ticktext=[label(name) for name in names[::step]],
        **{"range": [-0.5, len(names) - 0.5], "zeroline": False, "showgrid": False, **options},
    )


def figure(data: list[Trace], x: Trace, y: Trace, **layout: Any) -> Figure:
    return {
        "data": data,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "height": 400,
            "margin": {"l": 10, "r": 10, "t": 40, "b": 10},
            "font": {"family": "system-ui, sans-serif", "color": INK},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "#fff",
            "hovermode": "closest",
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            **layout,
        },
    }


def style(number: int) -> dict[str, Any]:
    """The marker of one of many series: 56 combinations."""
    return {"color": _COLOURS[number % 7], "symbol": _SYMBOLS[number % 8], "size": 8}


def markers(
    name: str, x: Sequence[Any], y: Sequence[Any], texts: Sequence[str], **more: Any
) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": label(name),
        "x": x,
        "y": y,
        "hovertext": [label(text) for text in texts],
        "hoverinfo": "text",
        **more,
    }


def links(urls: Sequence[Any]) -> Trace:
    return {"customdata": urls, "meta": {"links": True}}


def _error_bars(
    name: str, placed: Sequence[tuple[float, str, Deviation]], marker: Trace, **more: Any
) -> Trace:
    return markers(
        name,
        [x for x, _, _ in placed],
        [each.d for _, _, each in placed],
        [f"{text}: {format_pair(each.d, each.U)}" for _, text, each in placed],
        marker=marker,
        error_y={
            "array": [each.U for _, _, each in placed],
            "color": marker["color"],
            "thickness": 1.3,
            "width": 3,
        },
        **more,
    )


_KINDS = {
    (True, True): ("Equivalent", "circle", ACCENT),
    (True, False): ("Equivalent, outside the reference", "circle-open", ACCENT),
    (False, True): ("Not equivalent", "diamond", ALERT),
    (False, False): ("Not equivalent, outside the reference", "diamond-open", ALERT),
}


def equivalences(
    placed: Sequence[tuple[float, str, DegreeOfEquivalence]],
    x: Trace,
    unit: str,
    urls: Sequence[str] = (),
) -> Figure:
    """d with U as error bars. Each of `placed` has its place on `x` and its name."""
    traces = []
    for kind, (name, symbol, colour) in _KINDS.items():
        chosen = [i for i, (*_, e) in enumerate(placed) if (e.equivalent, e.in_reference) == kind]
        if chosen:
            marker = {"symbol": symbol, "color": colour, "size": 9}
            more = links([urls[i] for i in chosen]) if urls else {}
            traces.append(_error_bars(name, [placed[i] for i in chosen], marker, **more))
    return figure(traces, x, axis("d", unit))


def by_participant(
    results: Sequence[DegreeOfEquivalence], unit: str, urls: Sequence[str] = ()
) -> Figure:
    placed = [(i, each.participant, each) for i, each in enumerate(results)]
    return equivalences(placed, names_axis([each.participant for each in results]), unit, urls)


def side_by_side(
    runs: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str, order: Sequence[str] = ()
) -> Figure:
    present = (each.participant for run in runs.values() for each in run)
    names = list(dict.fromkeys([*order, *present]))
    places = {name: place for place, name in enumerate(names)}
    traces = []
    for number, (title, results) in enumerate(runs.items()):
        shift = (number - (len(runs) - 1) / 2) * 0.7 / max(len(runs), 3)
        placed = [(places[each.participant] + shift, each.participant, each) for each in results]
        marker = style(number)
        if not all(each.in_reference for each in results):
            marker["symbol"] = [marker["symbol"] + "-open" * (not e.in_reference) for e in results]
        traces.append(_error_bars(title, placed, marker))
    return figure(traces, names_axis(names), axis("d", unit), height=440)


def en_map(
    scores: Sequence[Sequence[float | None]],
    x: Trace,
    rows: Sequence[str],
    columns: Sequence[str],
    marks: Mapping[tuple[str, str], Sequence[tuple[int, int]]],
    urls: Sequence[str] = (),
) -> Figure:
    """A grid of En. `marks` has cells as column and row, by name and symbol; `urls` by column."""
    row_names, column_names = [label(name) for name in rows], [label(name) for name in columns]
    grid: Trace = {
        "type": "heatmap",
        "z": [[None if score is None else round(score, 2) for score in row] for row in scores],
        "text": [[f"{row}, {column}" for column in column_names] for row in row_names],
        "hovertemplate": "%{text}: En %{z}<extra></extra>",
        "hoverongaps": False,
        "zmin": -2,
        "zmax": 2,
        "colorscale": _EN_SCALE,
        "colorbar": {"title": {"text": "En"}, "thickness": 10, "lenmode": "pixels", "len": 180},
        "xgap": int(len(columns) < 100),
        "ygap": 1,
        **(links([urls] * len(rows)) if urls else {}),
    }
    signs = [
        markers(
            name,
            [column for column, _ in cells],
            [row for _, row in cells],
            [],
            marker={"symbol": symbol, "color": INK, "size": 8, "line": {"width": 1.3}},
            hoverinfo="skip",
        )
        for (name, symbol), cells in marks.items()
        if cells
    ]
    y = names_axis(rows, range=[len(rows) - 0.5, -0.5])
    height = min(max(170 + 24 * len(rows), 384), 1300)
    return figure([grid, *signs], x, y, height=height, plot_bgcolor="#cdd4da")


def pairwise_matrix(names: Sequence[str], pairs: Sequence[Pair]) -> Figure:
    """Row minus column."""
    places = {name: place for place, name in enumerate(names)}
    scores: list[list[float | None]] = [[None] * len(names) for _ in names]
    disagreeing = []
    for pair in pairs:
        row, column, score = places[pair.first], places[pair.second], pair.En
        if score is not None:
            scores[row][column], scores[column][row] = score, -score
        if not pair.equivalent:
            disagreeing += [(column, row), (row, column)]
    marks = {("Not equivalent", "x-thin-open"): disagreeing}
    return en_map(scores, names_axis(names), names, names, marks)
