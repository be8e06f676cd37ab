"""Figures: graphs as data, which each format draws for itself, and pictures."""

import io
from dataclasses import dataclass
from typing import Literal

import PIL.Image
import PIL.ImageOps

from apps.metrology.errors import InputError
from apps.reports.document.text import Text

INK, MUTED, LINE, ACCENT, ALERT = "#1b2733", "#566573", "#d9dfe3", "#0f5c6e", "#a3341f"
SHADE = "#f3ddd6"

Marker = Literal["circle", "square", "diamond", "line"]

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


@dataclass(frozen=True, kw_only=True)
class Graph:
    """With categories, x counts them from 0. With `dates`, x is `date.toordinal`."""

    traces: tuple[Trace, ...]
    y_title: str
    x_title: str = ""
    categories: tuple[str, ...] = ()
    log_x: bool = False
    zero_line: bool = False
    legend: bool = True
    dates: bool = False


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


def read_picture(content: bytes, name: str) -> Picture:
    """Check a PNG or JPEG and encode it afresh, which leaves its metadata behind."""
    try:
        with PIL.Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as source:
            if source.width * source.height > _MOST_PIXELS:
                raise PIL.Image.DecompressionBombError
            photograph = source.format != "PNG"
            upright = PIL.ImageOps.exif_transpose(source).convert("RGBA")
    except PIL.Image.DecompressionBombError:
        raise InputError(f"{name}: the picture has more than 40 million pixels.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{name}: this is not a readable PNG or JPEG picture.") from None
    upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    clean = PIL.Image.new("RGB", upright.size, "white")
    clean.paste(upright, mask=upright)
    encoded = io.BytesIO()
    clean.save(encoded, "JPEG" if photograph else "PNG", quality=92)
    return Picture(encoded.getvalue(), "jpg" if photograph else "png", *clean.size)
