"""The number formats and fonts of an Excel workbook, and how they show a value."""

from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element

from apps.formats.tables.builder import time_text
from apps.formats.tables.number_formats import formatted, formatted_text, number_text, section_for
from apps.formats.tables.office import Package, is_on, local
from apps.formats.tables.runs import Look, Run, Shown, shown, shown_value

# The formats that a file names only by number (ECMA-376, part 1, 18.8.30), as far as they matter.
BUILT_IN = {
    **{"2": "0.00", "4": "0.00", "9": "0%", "10": "0.00%", "22": "d h"},
    **{str(number): "d" for number in (*range(14, 18), *range(27, 32), 36, *range(50, 59))},
    **{str(number): "h" for number in (*range(18, 22), *range(32, 36), 45, 46, 47)},
}
_MOST_STYLES = 65_536  # Excel's own limit
# Day zero, by whether the workbook counts from 1904.
EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}  # noqa: DTZ001

# Plain text, or runs of it; one with no font of its own has the cell's.
RichText = str | list[tuple[str, Look | None]]


class CellStyle(NamedTuple):
    code: str = ""
    look: Look = Look()


def read_styles(package: Package, path: str) -> dict[str, CellStyle]:
    """By the index that a cell gives."""
    codes, fonts, styles = dict(BUILT_IN), dict[str, Look](), dict[str, CellStyle]()
    for name, element, ancestors in package.elements(path, {"numFmt", "font", "xf"}):
        parent, number = local(ancestors[-1].tag) if ancestors else "", element.get("numFmtId", "")
        if name == "numFmt" and parent == "numFmts":
            codes[number] = element.get("formatCode", "")[:255]
        elif parent == "fonts":
            fonts[str(len(fonts))] = look_of(element)
        elif parent == "cellXfs":
            look = fonts.get(element.get("fontId", "0"), Look())
            styles[str(len(styles))] = CellStyle(codes.get(number, ""), look)
        if max(len(codes), len(fonts), len(styles)) > _MOST_STYLES:
            raise package.damaged(path)
    return styles


def look_of(font: Element) -> Look:
    """Of a cell's font, or of the font that replaces it in a run of text."""
    settings = {local(each.tag): each.get("val") for each in font}
    align, name = settings.get("vertAlign"), settings.get("rFont") or settings.get("name") or ""
    return Look(
        "super" if align == "superscript" else "sub" if align == "subscript" else "",
        name,
        struck=is_on(settings.get("strike", "0")),
    )


def shown_text(text: RichText, style: CellStyle) -> Shown:
    runs = [(formatted_text(text, style.code), None)] if isinstance(text, str) else text
    return shown(Run(piece, look or style.look) for piece, look in runs)


def shown_number(number: float, style: CellStyle, epoch: datetime) -> Shown:
    """As a date or a time where the format says so."""
    if not style.code:  # the quick way, for long tables
        return shown_value(number_text(number), style.look)
    section = section_for(number, style.code)
    if section.time and 0 <= number < (1 if section.date else 2):
        text = time_text(timedelta(days=number))
    elif (section.date or section.time) and 1 <= number < 1e6:
        moment = epoch + timedelta(days=number)
        text = time_text(moment if section.time or number % 1 else moment.date())
    else:
        text = formatted(number, style.code)
    return shown_value(text, style.look)
