"""Names, numbers and units in running text and in headings."""

from collections.abc import Iterable
from decimal import Decimal

from apps.metrology.rounding import MINUS, format_number

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def counted(number: int, noun: str) -> str:
    word = _NUMBERS[number] if number < len(_NUMBERS) else number
    return f"{word} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str]) -> str:
    *others, last = [*names] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def sentence(words: str) -> str:
    words = words.strip()
    return words if words.endswith((".", "!", "?")) else words + "."


def quantity(number: Decimal, unit: str) -> str:
    space = "" if unit in ("", "°") else "\u00a0"
    return f"{format_number(number)}{space}{unit}"


def in_groups(number: Decimal) -> str:
    """With narrow spaces between its thousands: 979 622 761.2."""
    return format(number, ",f").replace(",", "\u202f").replace("-", MINUS)


def per(unit: str) -> str:
    """What follows a symbol in a heading, as in "d / µGal" and "x / (pC/N)"."""
    if not unit:
        return ""
    return f" / ({unit})" if any(sign in unit for sign in "/· ") else f" / {unit}"


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]
