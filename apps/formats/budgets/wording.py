"""The text of headings and labels, and the units that they name."""

import re
import unicodedata

from apps.formats.cells.text import plain
from apps.metrology.budget.units import known_unit

_LONGEST_LABEL = 300
_NUMERIC = re.compile(r"[±+\-−]?\s?[.,]?\d[\d\s.,eE+\-−·×x*^⁻⁰¹²³⁴-⁹]*%?$|[#=]\w")
_NAMED_UNIT = re.compile(r"(?:\s/\s?|\bin\s)([^,;()\[\]]+|\(.+\))|\[([^\]]+)\]")
_MAYBE_UNIT = re.compile(r"(?=\(([^()]+)\)|[/,\s]([^,()]+)$)")
_SQUARE = re.compile(r"\(?(.+?)\)?\^?[2²]")
_ACCELERATION_SQUARED = re.compile(r"([nµμu]?m)[2²](?:s[-⁻]|/s)[4⁴]")


def tidy(text: str) -> str:
    """On one line, without a hyphen that broke a word or the markup of an equation."""
    text = re.sub(r"(?<=[a-z])-\s+(?=[a-z])|</?math>", "", text[:_LONGEST_LABEL])
    return plain(text.replace("_", " "))


def words(text: str) -> str:
    return unicodedata.normalize("NFKC", tidy(text)).casefold()


def looks_numeric(text: str) -> bool:
    """Whether a cell holds a figure or a formula, readable or not, and so is no heading."""
    return _NUMERIC.match(text[:_LONGEST_LABEL]) is not None


def usual_unit(text: str) -> str:
    return known_unit(tidy(text)) or tidy(text)


def root_unit(text: str) -> str:
    """m/s² for `m2·s-4`, µGal for `µGal²`; "" if the text is not the square of a unit."""
    compact = re.sub(r"[\s·⋅*.^]", "", tidy(text))
    if match := _ACCELERATION_SQUARED.fullmatch(compact):
        return known_unit(f"{match[1]}/s²")
    match = _SQUARE.fullmatch(tidy(text))
    return usual_unit(match[1]) if match and not known_unit(compact) else ""


def unit_in(heading: str) -> str:
    """The unit in `u / µGal`, `u [K]`, `u in K` or, if it is one that we know, `u (µGal)`."""
    text = tidy(heading)
    for match in _MAYBE_UNIT.finditer(text):
        unit = match[1] or match[2]
        is_known = known_unit(unit) or known_unit(root_unit(unit))
        if is_known and unit != "1" and not re.search(r"\d\s?$", text[: match.start()]):
            return unit.strip()
    named = _NAMED_UNIT.search(text)
    unit = (named[1] or named[2]).strip() if named else ""
    return "" if re.search(r"[a-z]{5}|\bthe\b", unit) and not known_unit(unit) else unit
