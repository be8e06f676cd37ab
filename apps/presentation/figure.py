"""Figures: graphs as data, which each format draws for itself, and pictures."""

import io
import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Literal

import PIL.Image
import PIL.ImageOps

from apps.metrology.errors import InputError
from apps.presentation.text import Text

INK, MUTED, LINE, ACCENT, ALERT = "#1b2733", "#566573", "#d9dfe3", "#0f5c6e", "#a3341f"
SHADE, BAND = "#f3ddd6", "#e4e8eb"
EN_SCALE = ("#2b6cb0", "#a9c8e8", "#ffffff", "#f0b9a5", "#c8502f")  # from En = −2 to 2
GAP = math.nan  # as a y, it breaks a line

Marker = Literal[
    "circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross", "x",
    "line",
    "band",  # the area within ±error
]  # fmt: skip

_COLOURS = (ACCENT, "#b36b00", "#5b4b9a", "#22633b", ALERT, "#2b7bba", MUTED, INK)
_SHAPES: tuple[Marker, ...] = (
    "circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross",
)  # fmt: skip
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 2400


@dataclass(frozen=True, kw_only=True)
class Trace:
    name: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    error: tuple[float, ...] = ()  # half the length of each bar
    readings: tuple[str, ...] = ()  # each point in words, rounded as in the tables
    marker: Marker = "circle"
    filled: bool = True
    colour: str = ACCENT
    hollow: tuple[bool, ...] = ()  # for each point, where only some are open
    joined: bool = False  # a line runs through the markers
    dashed: bool = False
    labels: tuple[str, ...] = ()  # written beside each point
    links: tuple[str, ...] = ()  # the page that a click on each point opens

    def ends(self) -> list[tuple[float, float]]:
        """The lower and the upper end of each bar."""
        return [(y - error, y + error) for y, error in zip(self.y, self.error, strict=False)]

    def fills(self) -> list[bool]:
        """Whether each marker is filled."""
        return [not each for each in self.hollow] or [self.filled] * len(self.x)


@dataclass(frozen=True)
class Grid:
    """Cells coloured by En, row by row. A graph's y then counts the rows from the top."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    scores: tuple[tuple[float | None, ...], ...]
    links: tuple[str, ...] = ()  # of each column


@dataclass(frozen=True, kw_only=True)
class Graph:
    """With categories, x counts them from 0. With `dates`, x is a `day_number`."""

    traces: tuple[Trace, ...]
    y_title: str
    x_title: str = ""
    categories: tuple[str, ...] = ()
    log_x: bool = False
    zero_line: bool = False
    legend: bool = True
    dates: bool = False
    marks: tuple[tuple[float, str], ...] = ()  # upright lines, each with its x and its name
    grid: Grid | None = None

    @property
    def has_legend(self) -> bool:
        return self.legend and len(self.traces) > (0 if self.grid else 1)

    def places(self) -> list[float]:
        """Every x that the axis must hold."""
        return [x for trace in self.traces for x in trace.x] + [x for x, _ in self.marks]


@dataclass(frozen=True)
class Picture:
    content: bytes
    ending: Literal["png", "jpg"]
    width: int
    height: int


@dataclass(frozen=True, kw_only=True)
class Figure:
    anchor: str
    caption: Text
    content: Graph | Picture


@dataclass(frozen=True)
class Gallery:
    """Small figures, two abreast."""

    figures: tuple[Figure, ...]


def style(number: int) -> tuple[Marker, str]:
    """The marker and the colour of one of many traces: 56 combinations."""
    return _SHAPES[number % len(_SHAPES)], _COLOURS[number % len(_COLOURS)]


def day_number(when: date) -> float:
    """Days as `date.toordinal` counts them, with a time of day as the fraction."""
    seconds = when.hour * 3600 + when.minute * 60 + when.second if isinstance(when, datetime) else 0
    return when.toordinal() + seconds / 86_400


def moment_of(day: float) -> datetime:
    """The reverse of `day_number`, held within the calendar."""
    day = min(max(day, 1), date.max.toordinal())
    midnight = datetime.combine(date.fromordinal(int(day)), time())
    return midnight + timedelta(seconds=round(day % 1 * 86_400))


def read_picture(content: bytes, name: str) -> Picture:
    """Check a PNG or JPEG and encode it afresh, which leaves its metadata behind."""
    try:
        with PIL.Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as source:
            if source.width * source.height > _MOST_PIXELS:
                raise PIL.Image.DecompressionBombError
            photograph = source.format != "PNG"
            upright = PIL.ImageOps.exif_transpose(source).convert("RGBA")
    except PIL.Image.DecompressionBombError:
        raise InputError(
            f"{name}: the picture has more than 40 million pixels. Scale it down."
        ) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(
            f"{name}: this is not a readable PNG or JPEG picture. Save it as one of these."
        ) from None
    upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    clean = PIL.Image.new("RGB", upright.size, "white")
    clean.paste(upright, mask=upright)
    encoded = io.BytesIO()
    clean.save(encoded, "JPEG" if photograph else "PNG", quality=92)
    return Picture(encoded.getvalue(), "jpg" if photograph else "png", *clean.size)
