"""The one rounding rule for display: two significant digits of uncertainty, value to match.

Calculations never round. A half goes away from zero, judged on the digits that Python prints
for the number, so that 0.125 becomes 0.13 as it would on paper.
"""

import math
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal

MINUS = "−"
MISSING = "–"

Number = Decimal | float

_EXACT = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)
_DIGITS_OF_AN_EXACT_VALUE = 10


def round_to_places(number: Number, places: int) -> Decimal:
    """Round a finite number to so many decimal places (negative: tens, hundreds); never −0."""
    rounded = _EXACT.quantize(Decimal(str(number)), Decimal(1).scaleb(-places))
    return rounded if rounded else rounded.copy_abs()


def round_significant(number: Number, digits: int = 2) -> Decimal:
    """Round a finite number to so many significant digits: with two, 9.96 becomes 10."""
    exact = Decimal(str(number))
    if not exact:
        return Decimal(0)
    carried = round_to_places(exact, digits - 1 - exact.adjusted())
    return round_to_places(carried, digits - 1 - carried.adjusted())


def places_of(number: Decimal) -> int:
    """The decimal place of a number's last digit: 2 for 0.25, −2 for 1.2E+3."""
    return -int(number.as_tuple().exponent)


def round_pair(value: Number, uncertainty: Number, digits: int = 2) -> tuple[Decimal, Decimal]:
    """Round a value and its uncertainty: 0.999247 ± 0.000216 becomes 0.99925 ± 0.00022.

    An uncertainty of zero names no place, so its value keeps up to ten significant digits.
    """
    rounded = round_significant(uncertainty, digits)
    if not rounded:
        return round_significant(value, _DIGITS_OF_AN_EXACT_VALUE).normalize(_EXACT), rounded
    return round_to_places(value, places_of(rounded)), rounded


def format_number(number: Decimal | None, minus: str = MINUS) -> str:
    """Write a number with exactly its digits: no exponent, a true minus, a dash if missing."""
    if number is None:
        return MISSING
    return format(number if number else number.copy_abs(), "f").replace("-", minus)


def format_signed(score: Number, places: int) -> str:
    """A score such as En, with its sign."""
    return ("+" if score > 0 else "") + format_number(round_to_places(score, places))


def format_uncertainty(uncertainty: Number | None) -> str:
    """An uncertainty to two significant digits, or a dash if it is missing or not finite."""
    if uncertainty is None or not math.isfinite(uncertainty):
        return MISSING
    return format_number(round_significant(uncertainty))


def format_value(value: Number | None, uncertainty: Number | None, minus: str = MINUS) -> str:
    """A value to the place of its rounded uncertainty, or a dash if it is missing."""
    if value is None or not math.isfinite(value):
        return MISSING
    if uncertainty is None or not math.isfinite(uncertainty):
        uncertainty = 0
    return format_number(round_pair(value, uncertainty)[0], minus)


def format_pair(value: Number | None, uncertainty: Number | None, minus: str = MINUS) -> str:
    """A value with its uncertainty, as in "0.99925 ± 0.00022"."""
    return f"{format_value(value, uncertainty, minus)} ± {format_uncertainty(uncertainty)}"
