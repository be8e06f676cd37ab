"""What a heading states besides its name: a unit, a coverage factor, a level of confidence."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from apps.formats.cells.text import plain
from apps.formats.unit_symbols import is_number_unit, is_unit

OF_THE_VALUE = "of the value"
COVERAGE = re.compile(r"[(\[]?\bk ?= ?([0-9]{1,2}(?:[.,][0-9]{1,3})?)[)\]]?", re.IGNORECASE)

_K = re.compile(
    r"(?:\b(?:at|for|with) )?(?:\bk(?:_?p)? ?[=≈] ?(\d{1,2}(?:[.,]\d{1,3})?)(?!\d)"
    r"|(?<![\w.,])([123]) ?-?(?:σ|sigma)(?!\w))",
    re.IGNORECASE,
)
_LEVEL = re.compile(
    r"(?:\bat |\bp ?[=≈] ?|\bcl ?=? ?)?(?<![\w.,])((?:6[78]|9\d)(?:[.,]\d+)?) ?%"
    r"(?: ?(?:c\.?l\b\.?|(?:level of )?confidence(?: level)?|coverage(?: probability)?))?"
    r"|(?<=\bU)_?(9\d|₉₅)(?:%|\b)",
    re.IGNORECASE,
)
_RELATIVE = re.compile(
    r"(?<![^\W_])rel(?:ative\b|\.|(?![^\W_]))|(?<=\bu)(?:_?rel|_r|r)(?![^\W_])"
    r"|(?<=[%m\d⁰¹²³⁴⁵⁶⁷⁸⁹]) of (?:the )?(?:value|reading|result)",
    re.IGNORECASE,
)
_EMPTIED = re.compile(r"[(\[][\s,;]*[)\]]|(?<=[(\[])[\s,;]+|[\s,;]+(?=[)\]])")
_FOOTNOTE = re.compile(r"(?:(?<=[)\]])[¹²³⁴⁵⁶⁷⁸⁹]|[*†‡:])+$")
_BOUNDARY = re.compile(r"(?i: in )|\s*[/,(\[]|[\s_]+|(?<=\w)(?=[%°])")
_LONGEST = 200


@dataclass(frozen=True)
class Heading:
    names: tuple[str, ...] = ()  # of its lines, from the top, without what is below
    unit: str = ""
    k: str = ""
    level: str = ""  # of confidence, in percent
    relative: bool = False
    unit_in_doubt: bool = False  # u(m) may name the quantity, and × 10³ may go either way

    @property
    def name(self) -> str:
        return " ".join(self.names)

    @property
    def stated_unit(self) -> str:
        """As a mapping has it: `ppm of the value` where the heading says that it is relative."""
        relative = self.relative and (not self.unit or is_number_unit(self.unit))
        return f"{self.unit} {OF_THE_VALUE}".strip() if relative else self.unit


@lru_cache(maxsize=256)  # every row asks about its columns' headings
def without_relative(unit: str) -> tuple[str, bool]:
    """`% of the value` or `rel. %` as `%`, and whether it said so."""
    rest, count = _RELATIVE.subn("", unit.removesuffix(OF_THE_VALUE))
    return _EMPTIED.sub("", rest).strip(" ,"), bool(count) or unit.endswith(OF_THE_VALUE)


class HeadingParser:
    """`expected` knows the protocol's units. Its `names`, such as “1 kg A”, are left out."""

    def __init__(self, expected: Callable[[str], bool], names: Iterable[str] = ()) -> None:
        self.expected = expected
        spelt = (
            f"(?{'i' if len(name) > 2 else ''}:{re.escape(name)})"
            for name in sorted(set(map(plain, names)), key=lambda name: -len(name))
            if len(name) > 1
        )
        self._names = re.compile(rf"(?<![^\W_])(?:{'|'.join(spelt) or '(?!)'})(?![^\W_])")
        self._parsed: dict[tuple[str, bool], Heading] = {}

    def is_unit(self, text: str) -> bool:
        text = without_relative(text[:_LONGEST])[0]
        return all(self.expected(each) or is_unit(each) for each in text.split(" or "))

    def is_bare_unit(self, text: str) -> bool:
        """Whether it is surely a unit, with no slash or bracket before it to say so."""
        return self.expected(text) or (is_unit(text) and (len(text) > 1 or text in "%‰°"))

    def parse(self, lines: Sequence[str]) -> Heading:
        found = [self._line(text, below=bool(number)) for number, text in enumerate(lines)]
        units = [each for each in found if each.unit]
        return Heading(
            tuple(name for each in found for name in each.names),
            unit=units[-1].unit if units else "",
            k=next((each.k for each in reversed(found) if each.k), ""),
            level=next((each.level for each in found if each.level), ""),
            relative=any(each.relative for each in found),
            unit_in_doubt=bool(units) and units[-1].unit_in_doubt,
        )

    def _line(self, whole: str, below: bool) -> Heading:
        if (whole, below) not in self._parsed:
            text = _FOOTNOTE.sub("", plain(whole[:_LONGEST]))
            k, level = _K.search(text), _LEVEL.search(text)
            text = self._names.sub("", _LEVEL.sub("", _K.sub("", text)))
            text, relative = _RELATIVE.subn("", text)
            text = plain(_EMPTIED.sub("", text)).strip(" ,;_")
            name, unit, mark = self._split(text)
            whole_unit = _unbracketed(text.lstrip("/ ")).removeprefix("in ")
            # Under another heading, mg/kg is a unit; but g/µGal is a symbol with its unit.
            symbol = len(name) == 1 and (" " in text or self.expected(unit))
            if (self.expected(whole_unit) and (below or not text.isalpha())) or (
                below and not symbol and self.is_bare_unit(whole_unit)
            ):
                name, unit, mark = "", whole_unit, "/"
            name = name.strip(" ,;_-:")
            self._parsed[whole, below] = Heading(
                (name,) if name else (),
                unit=unit,
                k=(k[1] or k[2]).replace(",", ".") if k else "",
                level=(level[1] or level[2]).replace("₉₅", "95") if level else "",
                relative=bool(relative),
                unit_in_doubt=(len(unit) == 1 and unit.isalpha() and mark in ("", " ", "(", ","))
                or bool(re.match(r"[×x*·] ?10\^?[\d¹²³⁴⁵⁶⁷⁸⁹]", unit)),
            )
        return self._parsed[whole, below]

    def _split(self, text: str) -> tuple[str, str, str]:
        """The name, the unit, and the mark between them. A slash always starts a unit."""
        unknown = None
        for boundary in _BOUNDARY.finditer(f" {text}" if text[:3].lower() == "in " else text):
            whole, mark = boundary.string, boundary[0].strip().lower()
            name = whole[: boundary.start()]
            if name.count("(") + name.count("[") > name.count(")") + name.count("]"):
                continue
            bracket = mark in ("(", "[")
            unit = _unbracketed(whole[boundary.end() - bracket :].strip(" _,"))
            unit = unit.removeprefix("in ").strip()
            bare = mark in ("", "_", ",") or boundary[0] == "("
            if self.is_bare_unit(unit) if bare else self.is_unit(unit):
                if mark or not name[-1:].isdigit():
                    return name, unit, boundary[0]
            elif mark in ("/", "[") or (mark == "in" and name):
                unknown = unknown or (name, unit, mark)
                if mark == "/":
                    break
        return unknown or (text, "", "")


def _unbracketed(text: str) -> str:
    """Without the brackets around all of it."""
    text = text.strip()
    if text[:1] + text[-1:] not in ("()", "[]"):
        return text
    depth = 0
    for character in text[:-1]:
        depth += (character in "([") - (character in ")]")
        if not depth:
            return text
    return text[1:-1].strip()
