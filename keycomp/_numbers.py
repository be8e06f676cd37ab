"""Floats, text, decimals and arrays of them, as decimals with the digits that were typed."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal, InvalidOperation
from numbers import Rational
from typing import Any, SupportsFloat, TypeAlias

from apps.metrology import checks
from apps.metrology.errors import InputError

Number: TypeAlias = SupportsFloat | str


def decimal(number: object, place: str) -> Decimal:
    """A float is its shortest digits, so 0.1 here is the 0.1 of a file."""
    if isinstance(number, Rational) and number.denominator != 1:
        number = float(number)
    try:
        return Decimal(str(number).strip().replace("−", "-"))
    except (InvalidOperation, ValueError):
        raise InputError(f"{place} is {number!r:.60}, which is not a number.") from None


def finite(number: object, place: str, name: str) -> Decimal:
    found = decimal(number, f"{place}: {name}")
    checks.refuse(checks.number(place, name, found))
    return found


def positive(number: object, place: str, name: str) -> Decimal:
    found = decimal(number, f"{place}: {name}")
    checks.refuse(checks.positive(place, name, found))
    return found


def is_sequence(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes) and _has_axes(given)


def listed(given: Any, name: str, count: int | None = None) -> list[Any]:
    """The items of a list or an array, of which there must be `count`."""
    if not is_sequence(given) or isinstance(given, Mapping | Set):
        raise InputError(f"{name} must be a list or an array, not {type(given).__name__}.")
    items = list(given)
    if count is not None and len(items) != count:
        raise InputError(f"There are {count} values, but {name} has {len(items)}.")
    return items


def for_each(given: Any, name: str, count: int) -> list[Any]:
    """One number stands for all."""
    return listed(given, name, count) if is_sequence(given) else [given] * count


def _has_axes(given: object) -> bool:
    return getattr(given, "ndim", 1) != 0
