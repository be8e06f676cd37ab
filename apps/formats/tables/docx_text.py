"""The runs of text in a Word paragraph, with its tracked changes accepted."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from apps.formats.cells import Unreadable
from apps.formats.tables.docx_styles import Settings, Styles
from apps.formats.tables.equations import linear
from apps.formats.tables.office import attributes, is_on, local
from apps.formats.tables.runs import Look, Run
from apps.formats.tables.typography import styled

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NOT_TEXT = {"del", "moveFrom", "tbl", "pPr", "sdtPr", "AlternateContent"}
_PICTURE = Unreadable.because(
    "[picture]", "a picture or an embedded object cannot be read; type what it shows as text"
)
_FIELD = Unreadable.because("[equation]", "an equation field cannot be read; type it as text")
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+(\d{2,3})\b.*?\\f\s*"([^"]*)"')


class Paragraph:
    """`runs` leaves out the marks of footnotes; `notes` has the kind and the id of each."""

    def __init__(self, element: Element, styles: Styles, cell: Settings) -> None:
        self._styles, self._settings = styles, styles.of_paragraph(element, cell)
        self._fields: list[str] = []  # the instructions of those that are open
        self._mark_follows = False
        self.notes: list[tuple[str, str]] = []
        self.runs = list(self._runs(element))

    def _runs(self, element: Element) -> Iterator[Run]:
        for child in element:
            name = local(child.tag)
            if name == "r":
                yield from self._run(child)
            elif name == "oMath":
                yield self._equation(child)
                if local(element.tag) == "oMathPara":
                    yield Run("\n")
            elif name == "fldSimple":
                self._fields.append(attributes(child).get("instr", ""))
                yield from self._runs(child)
                yield from self._end_field(Look())
            elif name not in _NOT_TEXT and not is_prompt(child):
                yield from self._runs(child)

    def _run(self, run: Element) -> Iterator[Run]:
        look = self._styles.look(run, self._settings)
        for child in run:
            name = local(child.tag)
            if name in ("footnoteReference", "endnoteReference"):
                values = attributes(child)
                self.notes.append((name.removesuffix("Reference"), values.get("id", "")))
                self._mark_follows = is_on(values.get("customMarkFollows", "0"))
            elif name == "fldChar":
                kind = attributes(child).get("fldCharType")
                if kind == "begin":
                    self._fields.append("")
                elif kind == "end":
                    yield from self._end_field(look)
            elif name == "instrText" and self._fields:
                self._fields[-1] = (self._fields[-1] + (child.text or ""))[:200]
            elif text := _characters(name, child):
                field = self._fields[-1].split()[:1] if self._fields else []
                if not self._mark_follows and field not in (["NOTEREF"], ["SYMBOL"]):
                    yield Run(text, look._replace(font="") if name != "t" else look)
                self._mark_follows = False

    def _end_field(self, look: Look) -> Iterator[Run]:
        instruction = self._fields.pop() if self._fields else ""
        if symbol := _SYMBOL_FIELD.match(instruction):
            yield Run(chr(max(32, int(symbol[1]))), look._replace(font=symbol[2]))
        elif instruction.upper().split()[:1] in (["EQ"], ["SYMBOL"]):
            yield Run(_FIELD, look._replace(font=""))

    def _equation(self, equation: Element) -> Run:
        looks = set()
        for run in equation.iterfind(".//{*}r"):
            # An equation's run has two `rPr`: its own, and Word's usual one.
            usual = Element("r")
            usual.extend(run.findall(".//{*}rPr")[-1:])
            look = self._styles.look(usual, self._settings)
            looks.add(Look(struck=look.struck, hidden=look.hidden))
        if len(looks) > 1:
            cause = "part of this equation is struck out or hidden; type it as text"
            return Run(Unreadable.because("[equation]", cause))
        return Run(linear(equation), looks.pop() if looks else Look(), is_equation=True)


def is_prompt(element: Element) -> bool:
    """Whether this is a form's field that still says “Click to enter text”."""
    return local(element.tag) == "sdt" and element.find("{*}sdtPr/{*}showingPlcHdr") is not None


def _characters(name: str, element: Element) -> str:
    if name == "t":
        return element.text or ""
    if name == "sym":
        values = attributes(element)
        code, font = int(values.get("char", "20")[-4:], 16), values.get("font", "Symbol")
        character = chr(code - 0xF000 if 0xF020 <= code <= 0xF0FF else code)
        return "□" if 0xD800 <= code < 0xE000 else styled(character, font=font)
    if name == "drawing":  # one that floats is not part of the text
        return _PICTURE if element.find("{*}inline") is not None else ""
    if name == "object" or (name == "pict" and element.find(".//{*}imagedata") is not None):
        return _PICTURE
    return _CHARACTERS.get(name, "")
