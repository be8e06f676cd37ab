"""The page that PDF and Word share: A4. Lengths are in points."""

from apps.reports.document.figure import Picture
from apps.reports.document.report import Section

PAGE_WIDTH, PAGE_HEIGHT = 595.28, 841.89
SIDE_MARGIN = 56.69  # 20 mm, as in pdf/report.typ
TABLE_TEXT = 8.0
SMALL_GRAPH = 230.0

_TALLEST_PICTURE = 520
_POINTS_PER_PIXEL = 0.6
_WIDEST_LOGO, _TALLEST_LOGO = 190, 60


def text_width_of(section: Section) -> float:
    return (PAGE_HEIGHT if section.landscape else PAGE_WIDTH) - 2 * SIDE_MARGIN


def picture_width(picture: Picture, available: float) -> float:
    tallest = _TALLEST_PICTURE * picture.width / picture.height
    return min(available, tallest, picture.width * _POINTS_PER_PIXEL)


def logo_width(logo: Picture) -> float:
    return min(_WIDEST_LOGO, _TALLEST_LOGO * logo.width / logo.height)
