"""How a run of Word text looks, by its styles and its own settings (ECMA-376, part 1, 17.7)."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from apps.formats.tables.office import Package, attributes, is_on, local
from apps.formats.tables.runs import Look

Settings = dict[str, str]

_SWITCHES = ("strike", "dstrike", "vanish")
_DEEPEST = 20  # of styles based on styles
_LIFTED = 4  # half-points
# The parts of a table that its style may set apart, by their bits in `tblLook`, weakest first.
_PARTS = {"firstColumn": 0x80, "lastColumn": 0x100, "firstRow": 0x20, "lastRow": 0x40}


class Styles:
    def __init__(self, package: Package, path: str) -> None:
        self._own: dict[tuple[str, str], Settings] = {}  # by style, and part of a table
        self._inherited: dict[tuple[str, str], Settings] = {}
        self._parents: dict[str, str] = {}
        self._usual: dict[str, str] = {}  # by type of style
        self._defaults: Settings = {}
        for name, element, _ in package.elements(path, {"style", "rPrDefault"}) if path else ():
            if name == "style":
                self._add(element)
            else:
                self._defaults = _settings(element.find("{*}rPr"))

    def _add(self, style: Element) -> None:
        values = attributes(style)
        name = values.get("styleId", "")
        self._own[name, ""] = _settings(style.find("{*}rPr"))
        self._parents[name] = value_at(style, "{*}basedOn")
        if is_on(values.get("default", "0")):
            self._usual[values.get("type", "")] = name
        for part in style.iterfind("{*}tblStylePr"):
            kind = attributes(part).get("type", "").replace("Col", "Column")
            self._own[name, kind] = _settings(part.find("{*}rPr"))

    def _of(self, style: str, part: str = "") -> Settings:
        if style not in self._parents:
            return {}
        if (style, part) not in self._inherited:
            found, name = Settings(), style
            for _ in range(_DEEPEST):
                found, name = self._own.get((name, part), {}) | found, self._parents.get(name, "")
            self._inherited[style, part] = found
        return self._inherited[style, part]

    def of_cell(self, style: str, parts: Iterable[str]) -> Settings:
        """What a table's style sets for a cell in those parts of it."""
        style = style or self._usual.get("table", "")
        found = self._of(style)
        for part in parts:
            found = found | self._of(style, part)
        return found

    def of_paragraph(self, paragraph: Element, cell: Settings) -> Settings:
        style = value_at(paragraph, "{*}pPr/{*}pStyle") or self._usual.get("paragraph", "")
        return _over(cell, self._of(style))

    def look(self, run: Element, paragraph: Settings) -> Look:
        own = _settings(run.find("{*}rPr"))
        found = self._defaults | _over(paragraph, self._of(own.get("rStyle", ""))) | own
        align, height = found.get("vertAlign"), found.get("position", "")
        look = Look(
            font=found.get("font", ""),
            struck=bool(found.get("strike") or found.get("dstrike")),
            hidden=bool(found.get("vanish")),
        )
        if align in ("superscript", "subscript"):
            return look._replace(position="super" if align == "superscript" else "sub")
        if height.isdecimal() and int(height) >= _LIFTED:
            return look._replace(position="lifted")
        return look


def value_at(element: Element, path: str) -> str:
    return attributes(element.find(path)).get("val", "")


def parts_set_apart(table_settings: Element) -> list[str]:
    values = attributes(table_settings.find("{*}tblLook"))
    bits = int(values.get("val", "0" if values else "04A0"), 16)
    return [
        part
        for part, bit in _PARTS.items()
        if (is_on(values[part]) if part in values else bits & bit)
    ]


def _settings(element: Element | None) -> Settings:
    found = {}
    for child in () if element is None else element:
        name = local(child.tag)
        if name in _SWITCHES:
            found[name] = "on" if is_on(attributes(child).get("val")) else ""
        elif name in ("vertAlign", "position", "rStyle"):
            found[name] = attributes(child).get("val", "")
        elif name == "rFonts":
            fonts = attributes(child)
            if font := fonts.get("asciiTheme") or fonts.get("ascii"):
                found["font"] = font
    return found


def _over(lower: Settings, upper: Settings) -> Settings:
    """One kind of style over another, where two that both strike out or hide cancel."""
    if not lower or not upper:
        return lower or upper
    toggled = {
        key: "on" if bool(lower.get(key)) != bool(upper.get(key)) else ""
        for key in ("strike", "vanish")
    }
    return lower | upper | toggled
