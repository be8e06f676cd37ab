"""What a drawing is made of, and a trace as such strokes. Lengths are in points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from apps.presentation.figure import EN_SCALE, Trace

Point = tuple[float, float]

_DASH = 3.0
_SHADES_IN_A_STEP = 5


def _polygon(radii: Sequence[float], turn: float) -> tuple[Point, ...]:
    """Corners at even angles, clockwise from the top. Two come twice, to close it neatly."""
    angles = (math.tau * (n / len(radii) + turn) for n in range(len(radii)))
    corners = [(r * math.sin(a), -r * math.cos(a)) for r, a in zip(radii, angles, strict=True)]
    return (*corners, *corners[:2])


_OUTLINES = {
    "square": _polygon([1.27] * 4, 1 / 8),
    "diamond": _polygon([1.3] * 4, 0),
    "triangle-up": _polygon([1.35] * 3, 0),
    "triangle-down": _polygon([1.35] * 3, 1 / 2),
    "star": _polygon([1.5, 0.65] * 5, 0),
    "cross": _polygon([1.35, 1.35, 0.6] * 4, -1 / 24),
    "x": ((-0.9, -0.9), (0.9, 0.9), (0, 0), (-0.9, 0.9), (0.9, -0.9)),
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


def line(trace: Trace, points: Sequence[Point]) -> Stroke:
    """Through the points, broken at each gap."""
    runs = [list(run) for gap, run in groupby(points, lambda p: math.isnan(p[1])) if not gap]
    if trace.dashed:
        runs = [dash for run in runs for dash in _dashes(run)]
    return Stroke(trace.colour, 0.6, runs)


def _dashes(points: Sequence[Point]) -> Iterator[list[Point]]:
    walked = 0.0
    for (x, y), end in pairwise(points):
        length = math.dist((x, y), end)
        for n in range(int(walked / _DASH / 2), int((walked + length) / _DASH / 2) + 1):
            first, last = max(2 * n * _DASH - walked, 0), min((2 * n + 1) * _DASH - walked, length)
            if first < last:
                shares = first / length, last / length
                yield [(x + (end[0] - x) * s, y + (end[1] - y) * s) for s in shares]
        walked += length


def markers(
    trace: Trace,
    points: Sequence[Point],
    fills: Sequence[bool],
    radius: float,
    open_fill: str | None,
) -> Iterator[Stroke]:
    """The filled ones, then the open ones."""
    for filled in (True, False):
        own = [
            p for p, f in zip(points, fills, strict=True) if f == filled and not math.isnan(p[1])
        ]
        fill = trace.colour if filled else open_fill
        if own and trace.marker == "circle":
            yield Stroke(trace.colour, 0.6, dots=own, fill=fill)
        elif own:
            outline = _OUTLINES[trace.marker]
            shapes = [
                [(round(x + dx * radius, 2), round(y + dy * radius, 2)) for dx, dy in outline]
                for x, y in own
            ]
            yield Stroke(trace.colour, 0.6, shapes, fill=None if trace.marker == "x" else fill)


def box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (left, bottom), (right, bottom), (right, top), (left, top)]


def en_colour(score: float) -> str:
    """In steps, so that the cells of one colour are one stroke."""
    step, shade = divmod(round((min(max(score, -2), 2) + 2) * _SHADES_IN_A_STEP), _SHADES_IN_A_STEP)
    low, high = (bytes.fromhex(EN_SCALE[min(n, len(EN_SCALE) - 1)][1:]) for n in (step, step + 1))
    mixed = (round(a + (b - a) * shade / _SHADES_IN_A_STEP) for a, b in zip(low, high, strict=True))
    return "#" + bytes(mixed).hex()
