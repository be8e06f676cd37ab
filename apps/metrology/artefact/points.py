"""A point of a series: a number, a name, or None where the series has one value."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias

# JSON holds decimals as text, and msgspec cannot decode a union of the two. So a point is decoded
# as text, and `AtPoint` turns a number back into a decimal.
if TYPE_CHECKING:
    Point: TypeAlias = Decimal | str | None
else:
    Point = str | int | float | None

_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(E[+-][0-9]{1,6})?")


@lru_cache(maxsize=4096, typed=True)
def _from_text(text: str) -> Point:
    return Decimal(text) if _DECIMAL.fullmatch(text) else text or None


def as_point(value: Point | float) -> Point:
    """The inverse of `point_text`: a plain number is a decimal, other text a name, "" None."""
    if value is None or isinstance(value, Decimal):
        return value
    return _from_text(value) if isinstance(value, str) else Decimal(str(value))


def point_text(point: Point) -> str:
    """As a table's cell or an address holds it: "12.5", "Pb", or "" for none."""
    return f"{point:f}" if isinstance(point, Decimal) else point or ""


def point_label(point: Point, unit: str = "") -> str:
    """As a sentence names it: "12.5 Hz", "Pb", or "" for none. A name takes no unit."""
    return f"{point:f} {unit}".strip() if isinstance(point, Decimal) else point or ""


def point_key(point: Point) -> str:
    """The same text for equal points, such as 10 and 10.0."""
    return point_text(point.normalize() if isinstance(point, Decimal) else point)


def are_numbers(points: Iterable[Point]) -> bool:
    """Whether the points can be ordered, and drawn on a scale."""
    return all(isinstance(point, Decimal) for point in points)


class AtPoint:
    """A frozen dataclass with a field `point`, which it keeps as `as_point` gives it."""

    point: Point

    def __post_init__(self) -> None:
        if type(self.point) is not Decimal:
            object.__setattr__(self, "point", as_point(self.point))
