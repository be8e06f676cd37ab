"""Checks that the inputs of both designs share. Each yields a message for each fault."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal

from apps.metrology.errors import InputError

# Within these, no square or weight leaves the range of a float.
_LARGEST = Decimal("1e50")
_SMALLEST = Decimal("1e-50")
_MOST_MESSAGES = 50


def is_number(value: Decimal) -> bool:
    return value.is_finite() and abs(value) <= _LARGEST


def is_positive(value: Decimal) -> bool:
    return value.is_finite() and _SMALLEST <= value <= _LARGEST


def number(place: str, name: str, value: Decimal | None) -> Iterator[str]:
    if value is not None and not is_number(value):
        yield f"{place}: {name} is {value}, which is too large or not a number."


def positive(place: str, name: str, value: Decimal) -> Iterator[str]:
    if not is_positive(value):
        rule = "from 1e-50 to 1e50" if value.is_finite() and value > 0 else "greater than 0"
        yield f"{place}: {name} is {value}, but must be {rule}."


def not_negative(place: str, name: str, value: Decimal | None) -> Iterator[str]:
    yield from number(place, name, value)
    if value is not None and is_number(value) and value < 0:
        yield f"{place}: {name} is {value}, but cannot be negative."


def known(place: str, kind: str, name: object, names: Collection[object]) -> Iterator[str]:
    if name not in names:
        yield f"{place}: the comparison has no {kind} “{name}”."


def unique(kind: str, names: Iterable[object]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"The {kind} “{name}” is listed {count} times."


def reasoned(place: str, reason: str) -> Iterator[str]:
    if not reason.strip():
        yield f"{place}: a reason is needed, since the report prints it."


def refuse(faults: Iterable[str]) -> None:
    """Raise one InputError with the faults, if there are any."""
    messages = list(dict.fromkeys(faults))
    if len(messages) > _MOST_MESSAGES:
        messages[_MOST_MESSAGES:] = [f"And {len(messages) - _MOST_MESSAGES} more."]
    if messages:
        raise InputError(*messages)
