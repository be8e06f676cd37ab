"""The styles of an OpenDocument file: fonts, sizes and number formats."""

import math
import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from apps.formats.tables.office import attributes, local
from apps.formats.tables.runs import Look

STYLE_ELEMENTS = frozenset(
    ("style", "number-style", "percentage-style", "currency-style", "text-style")
)

_LINES = ("text-line-through-style", "text-line-through-type")  # LibreOffice writes either
_KEPT = {
    *("parent-style-name", "data-style-name", "display", "row-height", "column-width"),
    *("text-position", "font-name", "font-family", "line"),
}
_DEEPEST = 20  # of styles based on styles
_LENGTH = re.compile(r"(\d*\.?\d+)(cm|mm|in|pt|pc|px)")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72.0, "pt": 1.0, "pc": 12.0, "px": 0.75}
_THINNEST = 2  # points


class Styles:
    def __init__(self) -> None:
        self._own: dict[tuple[str, str], dict[str, str]] = {}
        self._inherited: dict[tuple[str, str], dict[str, str]] = {}
        self._sections: dict[str, str] = {}
        self._conditions: dict[str, list[tuple[str, str]]] = {}

    def add(self, element: Element) -> None:
        values = attributes(element)
        name = values.get("name", "")
        if local(element.tag) == "style":
            found = values | {k: v for child in element for k, v in attributes(child).items()}
            if line := found.get(_LINES[0]) or found.get(_LINES[1]):
                found["line"] = "none" if found.get(_LINES[1]) == "none" else line
            if kept := {key: value for key, value in found.items() if key in _KEPT}:
                self._own[values.get("family", ""), name] = kept
            return
        self._sections[name] = _section(element)
        self._conditions[name] = [
            (
                each["condition"].removeprefix("value()").replace("!=", "<>"),
                each["apply-style-name"],
            )
            for each in map(attributes, element.findall("{*}map")[:3])
        ]

    def settings(self, family: str, name: str) -> Mapping[str, str]:
        if (family, name) not in self._own:
            return {}
        if (family, name) not in self._inherited:
            found, parent = dict[str, str](), name
            for _ in range(_DEEPEST):
                own = self._own.get((family, parent), {})
                found, parent = own | found, own.get("parent-style-name", "")
            self._inherited[family, name] = found
        return self._inherited[family, name]

    def look(self, family: str, name: str, around: Look) -> Look:
        settings, look = self.settings(family, name), around
        if position := settings.get("text-position"):
            up, down = re.match("super|[1-9]", position), re.match("sub|-[1-9]", position)
            look = look._replace(position="super" if up else "sub" if down else "")
        if font := settings.get("font-name") or settings.get("font-family"):
            look = look._replace(font=font)
        if line := settings.get("line"):
            look = look._replace(struck=line != "none")
        return look

    def code(self, cell_style: str) -> str:
        """A cell's number format, as Excel would write it."""
        name = self.settings("table-cell", cell_style).get("data-style-name", "")
        if name not in self._sections:
            return ""
        others = (f"[{when}]{self._sections.get(to, '0')}" for when, to in self._conditions[name])
        return ";".join((*others, self._sections[name]))

    def hides(self, family: str, values: Mapping[str, str]) -> bool:
        """Whether a row or column with these attributes is collapsed, filtered out or too thin."""
        settings = self.settings(family, values.get("style-name", ""))
        size = _LENGTH.fullmatch(settings.get("row-height") or settings.get("column-width", ""))
        thin = size is not None and float(size[1]) * _POINTS[size[2]] < _THINNEST
        return thin or values.get("visibility", "visible") != "visible"


def _section(style: Element) -> str:
    pieces = []
    for child in style:
        name, text = local(child.tag), (child.text or "").replace('"', "″")
        if name in ("number", "scientific-number", "fraction"):
            factor = max(1.0, float(attributes(child).get("display-factor", 1)))
            zeros = min(int(attributes(child).get("min-decimal-places", 0)), 15) * (
                name == "number"
            )
            pieces.append("0." + "0" * zeros + "," * round(math.log(factor, 1000)))
        elif name == "text-content":
            pieces.append("@")
        elif name in ("text", "currency-symbol"):
            scales = local(style.tag) == "percentage-style"
            pieces.append('"' + (text.replace("%", '"%"') if scales else text) + '"')
    return "".join(pieces)[:255]
