"""A point as a protocol states it."""

import re

from apps.formats import cells
from apps.metrology.artefact.points import Point, as_point

_ONLY_FIGURES = re.compile(r"[-+−\d\s.,']+")


def parse_point(text: str) -> Point:
    """A number where the text is one, or else a name. Raises `CellError`."""
    try:
        return cells.read_number(text)
    except cells.CellError:
        if _ONLY_FIGURES.fullmatch(text) and not re.search(r"\d\s*[-−]\s*\d", text):
            raise  # such as 1,000, which must not pass for a name
    return as_point(cells.read_name(text))
