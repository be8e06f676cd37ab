"""The figure in a cell of a budget: a number with its unit, or a factor such as 2√3."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from apps.formats.budgets.wording import is_unit, tidy, usual_unit, words
from apps.formats.cells import CellError, StoredNumber, Unreadable, is_negligible, read_number
from apps.formats.cells.text import plain
from apps.formats.problems import quote
from apps.formats.release_0_1 import at_old_path
from apps.metrology.budget.units import factor

_WITH_UNIT = re.compile(
    r"((?:±|\+/-|[-+])? ?[\d.,][\d.,' ]*?"
    r"(?: ?[eE][-+]?\d+| ?[·⋅×x*] ?10 ?(?:[\^E]|\*\*)?\(?[-+⁻]?[\d⁰¹²³⁴-⁹]+\)?)?)"
    r" ?((?![eE][-+]?\d|[·⋅×x*] ?10)[^\d\s.,'⁰¹²³⁴-⁹^+-].*)"
)
_TERM = re.compile(
    r"(?:(?P<times>\d+(?:[.,]\d+)?) ?[·⋅×x*]? ?)??"
    r"(?:(?:√|sqrt|root|wurzel|racine|raiz) ?(?P<root>\d+(?:[.,]\d+)?)"
    r"|(?P<base>\d+) ?\^ ?(?:0[.,]5|½))|(?P<number>\d+(?:[.,]\d+)?)"
)
_NEGLIGIBLE = re.compile(
    r"negl[ie]\w*|neg|vernachl\w*|despre[cz]\w*|trascur\w*|пренебр.*|незначит\w*|可?忽略.*|無視.*"
)
_ROOT_DIGITS = 8


class Figure(NamedTuple):
    number: Decimal
    unit: str = ""


def read_figure(text: str, decimal_mark: str = "") -> Figure:
    """Read `3.0`, `3.0 mg` or `0.03%`. Raises `CellError`."""
    try:
        return Figure(read_number(text, decimal_mark))
    except CellError:
        match = None if "\n" in text or len(text) > 60 else _WITH_UNIT.fullmatch(plain(text))
        if isinstance(text, Unreadable) or not match or not is_unit(match[2]):
            raise
    number = StoredNumber(match[1]) if isinstance(text, StoredNumber) else match[1]
    return Figure(read_number(number, decimal_mark), usual_unit(match[2]))


def read_factor(text: str, decimal_mark: str = "") -> Figure:
    """The same, or `√3`, `2√3`, `1/√3`, `1/2` or `k = 2`. No factor is in the thousands."""
    try:
        return read_figure(text, decimal_mark)
    except CellError:
        if isinstance(text, Unreadable) or "\n" in text:
            raise
    bare = re.sub(r"^k ?= ?|[()]", "", tidy(text).casefold().replace("^(1/2)", "^½"))
    terms = [_TERM.fullmatch(each.strip()) for each in bare.removeprefix("-").split("/")]
    values = [_value(term) for term in terms if term]
    if len(values) != len(terms) or len(terms) > 2 or not all(values) or len(bare) > 40:
        raise CellError(f"{quote(text)} is not a number")
    value = values[0] / values[-1] if len(values) == 2 else values[0]
    return Figure(Decimal(f"{-value if bare[0] == '-' else value:.{_ROOT_DIGITS}g}"))


def _value(term: re.Match[str]) -> Decimal:
    parts = {key: Decimal(text.replace(",", ".")) for key, text in term.groupdict().items() if text}
    if "number" in parts:
        return parts["number"]
    return parts.get("times", 1) * parts.get("root", parts.get("base", Decimal(0))).sqrt()


@lru_cache(maxsize=16384, typed=True)
def figure_in(text: str, decimal_mark: str = "") -> Figure | None:
    """The figure or the factor, if the cell holds one."""
    if not re.match(r"[^a-zA-Z]{0,4}\d|√|k ?=|sqrt|root|wurzel|racine|ra[ií]z", text, re.I):
        return None
    try:
        return read_factor(text, decimal_mark)
    except CellError:
        return None


def converted(number: Decimal, source: str, target: str, power: int = 1) -> Decimal:
    """In the target unit, with the digits that were typed; unchanged where no factor is known."""
    scale = factor(source, target) or 1
    return scaled(number, scale**power)


def scaled(number: Decimal, scale: float) -> Decimal:
    """With as many digits as before, or one more, so that its rounding is still known."""
    exact = Decimal(f"{scale:.12g}").normalize()
    if exact == 1:
        return number
    if len(exact.as_tuple().digits) == 1:
        return number * exact
    return Decimal(f"{number * exact:.{len(number.as_tuple().digits) + 1}g}")


def mark_in(text: str) -> str:
    if not text or text[-1].isdigit():
        return ""
    word = words(text).strip("(). ")
    if is_negligible(word) or _NEGLIGIBLE.fullmatch(word):
        return "negligible"
    return "unknown" if word in ("unknown", "not known", "unkown", "?") else ""


if not TYPE_CHECKING:  # so that mypy refuses these names to new code
    __getattr__ = at_old_path(__name__, "read_figures")
