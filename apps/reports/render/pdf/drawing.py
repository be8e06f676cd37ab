"""Lays a graph out as lines, dots and labels, in points from its top left corner."""

from dataclasses import dataclass, field

from apps.reports.document.figure import INK, LINE, MUTED, Graph, Trace
from apps.reports.render.pdf.axes import (
    Axis,
    category_axis,
    date_axis,
    linear_axis,
    logarithmic_axis,
)
from apps.reports.render.widths import text_width

Point = tuple[float, float]

_SLANT = 0.82  # the sine of the 55° at which crowded names are set
_LONGEST_NAME = 28
_CORNERS = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9), (-0.9, -0.9), (0.9, -0.9)),
    "diamond": ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0), (0, -1.3), (1.3, 0)),
}


@dataclass(frozen=True)
class Stroke:
    colour: str
    thickness: float
    lines: list[list[Point]] = field(default_factory=list)
    dots: list[Point] = field(default_factory=list)
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    text: str
    at: Point
    align: str  # which side of the text lies at `at`: left, center or right
    angle: int = 0


@dataclass
class Drawing:
    width: float
    height: float
    size: float  # of the text
    radius: float  # of a marker
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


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
    size = 7.0 if small else 8.5
    crowded = sum(len(trace.x) for trace in graph.traces) > 50
    drawing = Drawing(width, 0, size, radius=1.6 if small or crowded else 2.3)
    x, y = _axes(graph, small)
    left = size * (2.4 + max((text_width(label) for _, label in y.ticks), default=0))
    longest = size * max((text_width(name) for _, name in x.ticks), default=0)
    slanted = bool(graph.categories) and longest > 0.92 * (width - left) / len(graph.categories)
    if slanted:
        left = max(left, size * text_width(x.ticks[0][1]) * 0.6)
    top = _legend(drawing, graph, left) if graph.legend and len(graph.traces) > 1 else 3.0
    frame = _Frame(left, width - 4, top, top + (92 if small else 165), x, y)
    drawing.height = frame.bottom + size * 1.2 + (longest * _SLANT if slanted else size * 0.6)
    if graph.x_title:
        middle = (frame.left + frame.right) / 2
        drawing.labels.append(Label(graph.x_title, (middle, drawing.height + size * 0.6), "center"))
        drawing.height += size * 1.5
    drawing.labels.append(
        Label(graph.y_title, (size * 0.6, (top + frame.bottom) / 2), "center", -90)
    )
    _grid(drawing, frame, graph.zero_line, slanted)
    for trace in graph.traces:
        points = [(frame.across(a), frame.down(b)) for a, b in zip(trace.x, trace.y, strict=True)]
        bars: list[list[Point]] = []
        for (across, _), value, error in zip(points, trace.y, trace.error, strict=False):
            ends = frame.down(value - error), frame.down(value + error)
            bars.append([(across, end) for end in ends])
            bars += ([(across - 1.4, end), (across + 1.4, end)] for end in ends)
        drawing.strokes += Stroke(trace.colour, 0.55, bars), _markers(trace, points, drawing.radius)
    return drawing


def _axes(graph: Graph, small: bool) -> tuple[Axis, Axis]:
    heights = [0.0] * graph.zero_line
    for trace in graph.traces:
        errors = trace.error or (0.0,) * len(trace.y)
        heights += (y + sign * e for y, e in zip(trace.y, errors, strict=True) for sign in (-1, 1))
    y = linear_axis(heights, 5 if small else 7)
    if graph.categories:
        cut = (
            n if len(n) <= _LONGEST_NAME else n[: _LONGEST_NAME - 1] + "…" for n in graph.categories
        )
        return category_axis(list(cut)), y
    places = [x for trace in graph.traces for x in trace.x]
    if graph.dates and places:
        return date_axis(places, 4 if small else 8), y
    return logarithmic_axis(places) if graph.log_x and places else linear_axis(places, 8), y


def _grid(drawing: Drawing, frame: _Frame, zero_line: bool, slanted: bool) -> None:
    left, right, top, bottom = frame.left, frame.right, frame.top, frame.bottom
    rules, outline = [], [[(left, top), (left, bottom), (right, bottom), (right, top), (left, top)]]
    for value, words in frame.y.ticks:
        down = frame.down(value)
        rules.append([(left, down), (right, down)])
        drawing.labels.append(Label(words, (left - 3, down), "right"))
    for value, words in frame.x.ticks:
        across = frame.across(value)
        outline.append([(across, bottom), (across, bottom + 2)])
        if slanted:
            drawing.labels.append(Label(words, (across, bottom + 4.5), "right", -55))
        else:
            drawing.labels.append(Label(words, (across, bottom + drawing.size), "center"))
    zero = [[(left, frame.down(0)), (right, frame.down(0))]] if zero_line else []
    drawing.strokes += Stroke(LINE, 0.4, rules), Stroke(MUTED, 0.5, outline), Stroke(INK, 0.6, zero)


def _markers(trace: Trace, points: list[Point], radius: float) -> Stroke:
    if trace.marker == "line":
        return Stroke(trace.colour, 0.6, [points] if points else [])
    fill = trace.colour if trace.filled else "#ffffff"
    if trace.marker == "circle":
        return Stroke(trace.colour, 0.6, dots=points, fill=fill)
    corners = _CORNERS[trace.marker]
    shapes = [[(x + dx * radius, y + dy * radius) for dx, dy in corners] for x, y in points]
    return Stroke(trace.colour, 0.6, shapes, fill=fill)


def _legend(drawing: Drawing, graph: Graph, left: float) -> float:
    """Returns the height that it takes."""
    across, down = left, drawing.size * 0.7
    for trace in graph.traces:
        needed = drawing.size * (text_width(trace.name) + 2)
        if across > left and across + needed > drawing.width:
            across, down = left, down + drawing.size * 1.3
        sample = [(across + shift, down) for shift in ((0, 6) if trace.marker == "line" else (3,))]
        drawing.strokes.append(_markers(trace, sample, drawing.radius))
        drawing.labels.append(Label(trace.name, (across + 9, down), "left"))
        across += needed
    return down + drawing.size
