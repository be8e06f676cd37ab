"""A stored number with what its cell's format adds: zeros, a unit, a percent sign or a scale.

Formats are Excel's codes (ECMA-376, part 1, 18.8.31). They never round: all stored digits are kept.
"""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.problems import quote
from apps.formats.tables.runs import hidden_figure
from apps.formats.units import shift

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard|e[+-]0+|.', re.I | re.DOTALL)
_PLACEHOLDER = re.compile(r"[0#?@]|general|standard|e[+-]0+", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) ?(-?\d+\.?\d*(?:e[+-]?\d+)?)\]", re.IGNORECASE)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_GROUPING = re.compile(r"[\s'’,]*")


@dataclass(frozen=True)
class Section:
    """One of a code's parts between semicolons."""

    condition: tuple[str, float] | None = None
    date: bool = False
    time: bool = False
    has_digits: bool = True
    is_text: bool = False
    percent: bool = False
    decimals: int = 0
    power: int = 0  # each comma after the digits divides by a thousand
    before: str = ""
    among: str = ""
    after: str = ""


def number_text(value: float, decimals: int = 0, percent: bool = False, power: int = 0) -> str:
    """All the digits that are stored, and the trailing zeros that the cell's format shows."""
    if not math.isfinite(value):
        return Unreadable("#NUM!")
    short = f"{value:.13g}"  # 0.1 + 0.2 is meant as 0.3
    number = Decimal(short if abs(float(short) - value) <= 4 * math.ulp(value) else repr(value))
    if percent or power:
        number = shift(number, power + 2 * percent).normalize()
    if not -20 < number.adjusted() < 20:
        return StoredNumber(f"{number}%" if percent else number)
    decimals = max(min(decimals, 15), -int(number.as_tuple().exponent))
    return StoredNumber(f"{number:.{decimals}f}{'%' if percent else ''}")


def formatted(value: float, code: str, decimals: int = 0) -> str:
    """Such as `2.40 mGal`, `0.7%` or `±3`."""
    section = section_for(value, code)
    text = number_text(value, decimals or section.decimals, section.percent, section.power)
    before, after = section.before, section.after
    if value == 0 and (before == "-" or not section.has_digits):  # a zero shown as a dash
        return text
    if not section.has_digits:
        return before or hidden_figure(text)
    if not _GROUPING.fullmatch(section.among):
        cause = f"the cell's format puts {quote(section.among)} among the digits of {text}"
        return Unreadable.because(text, f"{cause}; give it an ordinary number format")
    if value < 0:
        after = after.replace(")", "", 1).strip() if "(" in before else after
        before = re.sub("[-−–(]", "", before).strip()
    before = before.removeprefix("+")
    if not (before or after) or isinstance(text, Unreadable):
        return text
    return StoredNumber(f"{before}{text} {after}".strip())


def formatted_text(text: str, code: str) -> str:
    """Text with the unit that a format such as `@" Hz"` adds."""
    section = sections(code)[-1]
    if not text or not section.is_text or not (section.before or section.after):
        return text
    return f"{section.before}{text} {section.after}".strip()


def section_for(value: float, code: str) -> Section:
    found = sections(code)
    if len(found) > 1 or found[0].is_text:
        found = tuple(each for each in found if not each.is_text) or (Section(),)
    for index, section in enumerate(found[:-1]):
        usual = ("<", 0.0) if index else (">" if len(found) > 2 else ">=", 0.0)
        sign, bound = section.condition or usual
        if _COMPARISONS[sign](value, bound):
            return section
    last = found[-1].condition
    return Section() if last and not _COMPARISONS[last[0]](value, last[1]) else found[-1]


@lru_cache(maxsize=1024)
def sections(code: str) -> tuple[Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts[:4]))


def _section(tokens: list[str]) -> Section:
    stated = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (stated[1], float(stated[2])) if stated else None
    bare = "".join(t for t in tokens if len(t) == 1 or re.fullmatch(r"\[[hms]+\]", t, re.I)).lower()
    if not re.search("[0#?]", re.sub(r"s\]?[.,]0+", "s", bare)) and re.search("[dyhs]|mmm", bare):
        return Section(condition, bool(re.search("[dy]|mmm", bare)), bool(re.search("[hs]", bare)))
    places = [index for index, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not places and any(map(str.isalpha, bare)):  # such as “General” in another language
        return Section(condition)
    if not places:
        return Section(condition, has_digits=False, before=_literal(tokens))
    first, end = places[0], places[-1] + 1
    first -= tokens[first - 1 : first] == ["."]
    while end < len(tokens) and re.fullmatch(r"[,./\d]" if "?/" in bare else "[,.]", tokens[end]):
        end += 1
    digits = "".join(token for token in tokens[first:end] if token[0] not in '"\\_*[')
    zeros, commas = re.search(r"\.(0+)", digits), re.findall(r",(?=,*(?:\.|$))", digits)
    return Section(
        condition,
        is_text="@" in tokens,
        percent="%" in tokens,
        decimals=len(zeros[1]) if zeros and "e" not in digits.lower() else 0,
        power=-3 * len(commas),
        before=_literal(tokens[:first]),
        among=_literal([token for token in tokens[first:end] if token[0] in '"\\']),
        after=_literal(tokens[end:]),
    )


def _literal(tokens: list[str]) -> str:
    """What the tokens print, without padding, colours and the percent sign that scales."""
    pieces = []
    for token in tokens:
        if token[0] in '"\\':
            pieces.append(token[1:].removesuffix('"') if token[0] == '"' else token[1:])
        elif token.startswith("[$"):
            pieces.append(token[2:-1].partition("-")[0])
        elif len(token) == 1 and token != "%":
            pieces.append(token)
    return "".join(pieces).strip()
