"""Dates and ranges of dates. Where day and month could swap, nothing is guessed."""

import re
from contextlib import suppress
from datetime import date, timedelta
from typing import Literal

from apps.formats.cells.text import CellError, StoredNumber, value_text
from apps.formats.problems import quote

DateOrder = Literal["day-first", "month-first"]
DATE_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")

_MONTH_NAMES = (
    "january janvier januar enero gennaio i",
    "february février februar febrero febbraio ii",
    "march mars märz marzo mrz iii",
    "april avril abril aprile iv",
    "may mai mayo maggio v",
    "june juin juni junio giugno vi",
    "july juillet juli julio luglio vii",
    "august août agosto viii",
    "september septembre septiembre settembre ix",
    "october octobre oktober octubre ottobre x",
    "november novembre noviembre xi",
    "december décembre dezember diciembre dicembre xii",
)
_MONTHS = {number: names.split() for number, names in enumerate(_MONTH_NAMES, 1)}
_NOISE = re.compile(
    r"^from |\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,? ?"
    r"|(?<=[0-9])(?:st|nd|rd|th)\b|\b(?:of|de) |[t ]00:00(?::00(?:\.0+)?)?z?$"
)
_TOKEN = re.compile(r"[0-9]+|[^\W\d_年月日]+")
_DATE = re.compile(r"[^\W_]+(?:(?:[-./,] ?| )[^\W_]+)*\.?")
_RANGE_MARK = re.compile(r" ?(?:-+|÷|~|〜|\.\.+|…|/|\bto\b|\buntil\b) ?")
_YEARS = range(1950, 2200)
_LONGEST_RANGE = timedelta(days=62)
_RANGE_ADVICE = f"; a range must run forwards, over at most {_LONGEST_RANGE.days} days"
_SERIAL_EPOCH = date(1899, 12, 30)


class AmbiguousDateError(CellError):
    """The cell is a date both day first and month first, and they differ."""


def read_date(text: str, order: DateOrder | None = None) -> date:
    """Read `2015-12-17`, `17/12/2015`, `17.12.15`, `17 Dec 2015` or `December 17, 2015`."""
    first, last = read_date_range(text, order)
    if first != last:
        raise CellError(f"{quote(text)} is a range, and one date is needed here")
    return first


def read_date_range(text: str, order: DateOrder | None = None) -> tuple[date, date]:
    """The first and last day of `17-19/12/2015` or `2015-12-30 – 2016-01-02`, or one date twice."""
    cleaned = _NOISE.sub("", value_text(text, "a date").casefold()).strip(" ,")
    if isinstance(text, StoredNumber) and re.fullmatch("[2-7][0-9]{4}", cleaned):
        day = _SERIAL_EPOCH + timedelta(days=int(cleaned))  # a date that lost its cell format
        return day, day
    if re.fullmatch("[0-3][0-9]-[01][0-9]-[0-3][0-9]", cleaned):
        raise CellError(f"in {quote(text)} the year could be first or last; write all its digits")
    found = {each: span for each in DATE_ORDERS if (span := _span(cleaned, each))}
    if not found:
        raise CellError(
            f"{quote(text)} is not a date; write it as year-month-day, like 2016-10-23"
            + _RANGE_ADVICE * (len(re.findall("[0-9]+", cleaned)) > 3)
        )
    if order in found:
        return found[order]
    if order:
        raise CellError(f"{quote(text)} is not a date when read {order.replace('-', ' ')}")
    spans = list(dict.fromkeys(found.values()))
    if len(spans) > 1:
        one, other = (f"{first.day} {first:%B %Y}" for first, _ in spans)
        raise AmbiguousDateError(
            f"{quote(text)} could be {one} or {other}; "
            "say whether the day or the month comes first, or write it as year-month-day"
        )
    return spans[0]


def _span(text: str, order: DateOrder) -> tuple[date, date] | None:
    if day := _day(_tokens(text), order):
        return day, day
    spans = set()
    for mark in _RANGE_MARK.finditer(text):
        left, right = _tokens(text[: mark.start()]), _tokens(text[mark.end() :])
        # Of 17-19/12/2015, the dash is the range: a mark that also parts a date is not.
        if mark[0] in text[: mark.start()] + text[mark.end() :] and len(left + right) < 6:
            continue
        for one, other in _completed(left, right, order):
            first, last = _day(one, order), _day(other, order)
            if first and last and first > last and len(left) == 2 and first.month == 12:
                first = first.replace(year=first.year - 1)  # 30/12-02/01/2016
            if first and last and timedelta(0) <= last - first <= _LONGEST_RANGE:
                spans.add((first, last))
    return spans.pop() if len(spans) == 1 else None


def _completed(
    left: list[str], right: list[str], order: DateOrder
) -> list[tuple[list[str], list[str]]]:
    """Both ends of a range, each with the parts that it shares with the other."""
    match len(left), len(right):
        case 3, 3:
            return [(left, right)]
        case 3, 1 | 2 if len(left[0]) == 4 and left[0].isdigit():  # 2015-12-17/19
            return [(left, left[: -len(right)] + right)]
        case 2, 3:  # 30/11-02/12/2015
            return [(left + right[2:], right)]
        case 1, 3 if order == "day-first" or right[1].isalpha():  # 17-19/12/2015
            return [(left + right[1:], right)]
        case 2, 2 if order == "month-first" or left[0].isalpha():  # Dec 17-19, 2015
            return [(left + right[1:], left[:1] + right)]
    return []


def _tokens(text: str) -> list[str]:
    text = text.strip(" ,")
    if re.fullmatch("[0-9]{8}", text):
        return [text[:4], text[4:6], text[6:]]
    return _TOKEN.findall(text) if _DATE.fullmatch(text) else []


def _day(tokens: list[str], order: DateOrder) -> date | None:
    if len(tokens) != 3:
        return None
    if len(tokens[0]) == 4 and tokens[0].isdigit():
        year, month, day = tokens
    elif tokens[0].isalpha() or (order == "month-first" and not tokens[1].isalpha()):
        month, day, year = tokens
    else:
        day, month, year = tokens
    with suppress(ValueError, OverflowError):
        if len(year) == 2:
            year = ("19" if int(year) >= 70 else "20") + year
        if int(year) in _YEARS and len(day) <= 2:
            return date(int(year), _month(month), int(day))
    return None


def _month(word: str) -> int:
    exact = [number for number, names in _MONTHS.items() if word in names]
    begun = [
        number
        for number, names in _MONTHS.items()
        if len(word) >= 3 and any(name.startswith(word) for name in names)
    ]
    numbers = exact or begun
    return numbers[0] if len(numbers) == 1 else int(word)
