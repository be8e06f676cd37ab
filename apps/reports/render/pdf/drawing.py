"""Lays a graph out as lines, dots and labels, in points from its top left corner."""

import math
from dataclasses import dataclass

from apps.presentation.figure import BAND, INK, LINE, MUTED, Graph, Grid, Trace
from apps.reports.render.pdf import marks
from apps.reports.render.pdf.axes import (
    Axis,
    category_axis,
    date_axis,
    linear_axis,
    logarithmic_axis,
)
from apps.reports.render.pdf.marks import Drawing, Label, Point, Stroke
from apps.reports.render.widths import text_width

__all__ = ["Drawing", "Label", "Point", "Stroke", "draw"]

_SLANT = 0.82  # the sine of the 55° at which crowded names are set
_LONGEST_NAME = 28
_TALLEST_GRID = 480


@dataclass(frozen=True)
class _Frame:
    left: float
    right: float
    top: float
    bottom: float
    x: Axis
    y: Axis

    def across(self, x: float) -> float:
        return round(self.left + self.x.share(x) * (self.right - self.left), 2)

    def down(self, y: float) -> float:
        return round(self.bottom - self.y.share(y) * (self.bottom - self.top), 2)


def draw(graph: Graph, width: float, small: bool = False) -> Drawing:
    size = 7.0 if small else 7.5 if graph.grid else 8.5
    crowded = sum(len(trace.x) for trace in graph.traces) > 50 and not graph.grid
    drawing = Drawing(width, 0, size, radius=1.6 if small or crowded else 2.3)
    x, y = _x_axis(graph, small), _y_axis(graph, small)
    left = size * (
        0.8 + 1.6 * bool(graph.y_title) + max((text_width(t) for _, t in y.ticks), default=0)
    )
    longest = size * max((text_width(name) for _, name in x.ticks), default=0)
    slanted = bool(graph.categories) and longest > 0.92 * (width - left) / len(graph.categories)
    if slanted:
        left = max(left, size * text_width(x.ticks[0][1]) * 0.6)
        x.ticks[:] = x.ticks[:: math.ceil(0.95 * size * len(x.ticks) / (width - left))]
    top = _legend(drawing, graph, left) if graph.has_legend or graph.grid else 3.0
    tall = min(11 * len(graph.grid.rows), _TALLEST_GRID) if graph.grid else 92 if small else 165
    frame = _Frame(left, width - 4, top, top + tall, x, y)
    drawing.height = frame.bottom + size * 1.2 + (longest * _SLANT if slanted else size * 0.6)
    if graph.x_title:
        middle = (frame.left + frame.right) / 2
        drawing.labels.append(Label(graph.x_title, (middle, drawing.height + size * 0.6), "center"))
        drawing.height += size * 1.5
    drawing.labels.append(
        Label(graph.y_title, (size * 0.6, (top + frame.bottom) / 2), "center", -90)
    )
    if graph.grid:
        _cells(drawing, frame, graph.grid)
        drawing.radius = min(drawing.radius, 0.45 * (frame.right - left) / len(graph.categories))
    _rules(drawing, frame, graph, slanted)
    for trace in graph.traces:
        _trace(drawing, frame, trace, None if graph.grid else "#ffffff")
    return drawing


def _cut(names: tuple[str, ...]) -> list[str]:
    return [n if len(n) <= _LONGEST_NAME else n[: _LONGEST_NAME - 1] + "…" for n in names]


def _x_axis(graph: Graph, small: bool) -> Axis:
    if graph.categories:
        axis = category_axis(_cut(graph.categories))
        return Axis(-0.5, len(axis.ticks) - 0.5, axis.ticks) if graph.grid else axis
    places = graph.places()
    if graph.dates and places:
        return date_axis(places, 4 if small else 8)
    return logarithmic_axis(places) if graph.log_x and places else linear_axis(places, 8)


def _y_axis(graph: Graph, small: bool) -> Axis:
    if grid := graph.grid:
        return Axis(len(grid.rows) - 0.5, -0.5, category_axis(_cut(grid.rows)).ticks)
    heights = [0.0] * graph.zero_line
    for trace in graph.traces:
        heights += *trace.y, *(end for bar in trace.ends() for end in bar)
    return linear_axis([y for y in heights if not math.isnan(y)], 5 if small else 7)


def _rules(drawing: Drawing, frame: _Frame, graph: Graph, slanted: bool) -> None:
    left, right, top, bottom = frame.left, frame.right, frame.top, frame.bottom
    rules, outline = [], [marks.box(left, top, right, bottom)]
    for value, words in frame.y.ticks:
        down = frame.down(value)
        rules += [[(left, down), (right, down)]] * (not graph.grid)
        drawing.labels.append(Label(words, (left - 3, down), "right"))
    for value, words in frame.x.ticks:
        across = frame.across(value)
        outline.append([(across, bottom), (across, bottom + 2)])
        if slanted:
            drawing.labels.append(Label(words, (across, bottom + 4.5), "right", -55))
        else:
            drawing.labels.append(Label(words, (across, bottom + drawing.size), "center"))
    for value, words in graph.marks:
        across = frame.across(value)
        outline.append([(across, top), (across, bottom)])
        _beside(drawing, words, across, top + drawing.size * 0.8)
    zero = [[(left, frame.down(0)), (right, frame.down(0))]] if graph.zero_line else []
    drawing.strokes += Stroke(LINE, 0.4, rules), Stroke(MUTED, 0.5, outline), Stroke(INK, 0.6, zero)


def _beside(drawing: Drawing, words: str, across: float, down: float) -> None:
    """To the right of a place, or to its left where the graph ends."""
    fits = across + 8 + drawing.size * text_width(words) < drawing.width
    side, shift = ("left", 3) if fits else ("right", -3)
    drawing.labels.append(Label(words, (across + shift, down), side))


def _cells(drawing: Drawing, frame: _Frame, grid: Grid) -> None:
    boxes: dict[str, list[list[Point]]] = {}
    for row, scores in enumerate(grid.scores):
        top, bottom = frame.down(row - 0.5), frame.down(row + 0.5)
        for column, score in enumerate(scores):
            cell = marks.box(frame.across(column - 0.5), top, frame.across(column + 0.5), bottom)
            boxes.setdefault(LINE if score is None else marks.en_colour(score), []).append(cell)
    drawing.strokes += (Stroke(colour, 0.1, own, fill=colour) for colour, own in boxes.items())


def _trace(drawing: Drawing, frame: _Frame, trace: Trace, open_fill: str | None) -> None:
    points = [(frame.across(a), frame.down(b)) for a, b in zip(trace.x, trace.y, strict=True)]
    bars = [
        [(across, frame.down(end)) for end in ends]
        for (across, _), ends in zip(points, trace.ends(), strict=False)
    ]
    if trace.marker == "band":
        outline = [low for low, _ in bars] + [high for _, high in reversed(bars)]
        drawing.strokes.insert(0, Stroke(BAND, 0.1, [outline], fill=BAND))
        return
    caps = [[(x - 1.4, y), (x + 1.4, y)] for bar in bars for x, y in bar]
    drawing.strokes.append(Stroke(trace.colour, 0.55, bars + caps))
    if trace.marker == "line" or trace.joined:
        drawing.strokes.append(marks.line(trace, points))
    if trace.marker != "line":
        drawing.strokes += marks.markers(trace, points, trace.fills(), drawing.radius, open_fill)
    feet = [low for low, _ in bars] or points
    for words, (across, down) in zip(_cut(trace.labels), feet, strict=False):
        _beside(drawing, words, across, down + drawing.size * 0.4)


def _legend(drawing: Drawing, graph: Graph, left: float) -> float:
    """Returns the height that it takes."""
    across, down = left, drawing.size * 0.7
    scale = zip(("En ≤ −2", "−1", "1", "≥ 2"), map(marks.en_colour, (-2, -1, 1, 2)), strict=True)
    swatches = [Trace(name=name, x=(), y=(), marker="band", colour=c) for name, c in scale]
    for trace in (*swatches * bool(graph.grid), *graph.traces):
        needed = drawing.size * (text_width(trace.name) + 2.2)
        if across > left and across + needed > drawing.width:
            across, down = left, down + drawing.size * 1.3
        if trace.marker == "band":
            fill = trace.colour if graph.grid else BAND
            sample = marks.box(across, down - 3, across + 7, down + 3)
            drawing.strokes.append(Stroke(fill, 0.1, [sample], fill=fill))
        elif trace.marker == "line":
            drawing.strokes.append(marks.line(trace, [(across - 1, down), (across + 8, down)]))
        else:
            at = [(across + 3, down)]
            drawing.strokes += marks.markers(trace, at, [trace.filled], drawing.radius, "#ffffff")
        drawing.labels.append(Label(trace.name, (across + 10, down), "left"))
        across += needed
    return down + drawing.size
