"""Cells that hold more than a number: a unit, or an uncertainty."""

import re
from collections.abc import Callable
from decimal import Context, Decimal

from apps.formats.cells import CellError, StoredNumber, Unreadable, read_number
from apps.formats.units import shift

_AFTER_A_DIGIT = re.compile(r"(?<=[\d⁰¹²³⁴⁵⁶⁷⁸⁹])\s?(?=[^\W\d]|[%‰°º′″])")
_PLUS_MINUS = re.compile(
    r"\(?\s*(?P<value>[^±()]*?\d[^±]*?)\s*(?:±|\+/-)\s*(?P<U>[^()]+?|[^()]+\(.+\))"
    r"(?:\s*\)\s*(?P<unit>.*))?"
)
_CONCISE = re.compile(
    r"(?P<value>[-+−]?[\d ]*\d(?:[.,][\d ]*\d)?)\((?P<U>\d+(?:[.,]\d+)?)\)\s*(?P<unit>.*)"
)
_BARE = "0123456789.,-"
_LONGEST = 120
_LARGEST_EXPONENT = 60  # as in `read_number`, so that what is written reads back
_DERIVED = Context(prec=6)


def is_bare(text: str) -> bool:
    """Whether the cell can hold neither a unit nor an uncertainty."""
    return not text.strip(_BARE)


def split_unit(text: str, is_unit: Callable[[str], object]) -> tuple[str, str]:
    """`2.4 mGal` as its figure and its unit; any other text whole, with no unit."""
    if len(text) <= _LONGEST and not is_bare(text) and not isinstance(text, Unreadable):
        for gap in _AFTER_A_DIGIT.finditer(text):
            figure, unit = text[: gap.start()], text[gap.end() :]
            if not re.match(r"[eExX]\s*[-+−]?\d|[eE]$|[⁰¹²³⁴⁵⁶⁷⁸⁹]", unit) and is_unit(unit):
                return (StoredNumber(figure) if isinstance(text, StoredNumber) else figure), unit
    return text, ""


def split_pair(text: str) -> tuple[str, str, str] | None:
    """The value, its uncertainty, and the unit of both, of `(10.1 ± 0.2) mg` or `10.1(2) mg`."""
    if len(text) > _LONGEST or is_bare(text) or isinstance(text, Unreadable):
        return None
    if found := _CONCISE.fullmatch(text):
        U, places = found["U"], len(re.sub(r"^[^.,]*[.,]?| ", "", found["value"]))
        if U.isdigit() and places:
            U = StoredNumber(f"{shift(Decimal(U), -places):f}")
        return found["value"], U, found["unit"]
    found = _PLUS_MINUS.fullmatch(text)
    return found and (found["value"], found["U"], found["unit"] or "")


def is_concise(text: str) -> bool:
    return len(text) <= _LONGEST and _CONCISE.fullmatch(text) is not None


def number_or_none(text: str, decimal_mark: str = "") -> Decimal | None:
    """The cell's first figure, whatever its unit."""
    pair = split_pair(text)
    try:
        return read_number(split_unit(pair[0] if pair else text, bool)[0], decimal_mark)
    except CellError:
        return None


def scaled(value: Decimal, power: int) -> Decimal:
    """value × 10^power, with its digits. Raises `CellError`."""
    return _in_range(shift(value, power)) if power else value


def quotient(dividend: Decimal, divisor: Decimal) -> Decimal:
    """An uncertainty that is computed from a stated one, to six digits. Raises `CellError`."""
    return _in_range(_DERIVED.divide(dividend, divisor))


def last_place(value: Decimal) -> Decimal:
    """One in the last digit."""
    return shift(Decimal(1), int(value.as_tuple().exponent))


def _in_range(value: Decimal) -> Decimal:
    if abs(value.adjusted()) > _LARGEST_EXPONENT:
        raise CellError(f"this comes to {value:.1E}, outside the range 1E-60 to 1E+60")
    return value
