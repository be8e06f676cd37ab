"""What a rounded figure may have been before it was rounded."""

from decimal import Decimal
from typing import NamedTuple

# Figures copied with all their digits still differ by a spreadsheet's own arithmetic.
_SLACK = 1e-4


class Interval(NamedTuple):
    """Limits of a magnitude; neither is negative."""

    low: float
    high: float

    def times(self, other: "Interval") -> "Interval":
        return Interval(self.low * other.low, self.high * other.high)

    def scaled(self, factor: float) -> "Interval":
        return Interval(self.low * factor, self.high * factor)

    def power(self, exponent: float) -> "Interval":
        return Interval(self.low**exponent, self.high**exponent)

    def including(self, value: float) -> "Interval":
        return Interval(min(self.low, value), max(self.high, value))

    def below(self, other: "Interval") -> bool:
        return self.high * (1 + _SLACK) < other.low

    def meets(self, other: "Interval") -> bool:
        return not self.below(other) and not other.below(self)


def half_unit(number: Decimal) -> float:
    """Half a unit of the last digit. A zero is exact: 0,0E+00 does not mean ±0.05."""
    return 0.5 * 10.0 ** int(number.as_tuple().exponent) if number else 0.0


def unrounded(number: Decimal) -> Interval:
    size, half = abs(float(number)), half_unit(number)
    return Interval(size - half, size + half)


def half_unit_of_total(number: Decimal) -> float:
    """A total of 180 or 2600 may have been rounded to two digits."""
    digits = len(number.normalize().as_tuple().digits)
    if number.as_tuple().exponent == 0 and number.adjusted() >= 2:
        return 0.5 * 10.0 ** (number.adjusted() + 1 - max(digits, 2))
    return half_unit(number)


def unrounded_total(number: Decimal) -> Interval:
    size, half = abs(float(number)), half_unit_of_total(number)
    return Interval(size - half, size + half)


def unrounded_input(number: Decimal) -> Interval:
    """A one-digit input (±2E-09) or a coefficient of 1 was chosen, not rounded."""
    if len(number.as_tuple().digits) == 1 or abs(number) == 1:
        return Interval(abs(float(number)), abs(float(number)))
    return unrounded(number)


def total(intervals: list[Interval]) -> Interval:
    return Interval(sum(part.low for part in intervals), sum(part.high for part in intervals))
