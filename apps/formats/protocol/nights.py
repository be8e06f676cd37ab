"""The night that a timetable's heading names: `10.05.2022`, or `3/10 4/10` with no year."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from apps.formats import cells
from apps.formats.annex_b import NetworkContext
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.cells.text import plain
from apps.formats.problems import quote

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
# 3.10 alone could be a site's name, so a dotted day needs its last dot.
_NO_YEAR = rf"\d\d?/\d\d?|\d\d?\.\d\d?\.|\d\d?\.? ?{_MONTH}|{_MONTH} ?\d\d?"
_DAY = rf"\d\d?[/.]\d\d?[/.]\d{{4}}|\d{{4}}-\d\d-\d\d|{_NO_YEAR}"
_NIGHT = re.compile(rf"({_DAY})(?:(?: ?(?:-|÷|to) ?| )({_DAY}))?")
_ONE_DAY = timedelta(days=1)
_FARTHEST_DAYS = 62  # from the measurements, for a date with no year


def is_night(text: str) -> bool:
    """Whether the text is meant as a night, even if more must be known to read it."""
    if _NIGHT.fullmatch(plain(text[:100]).casefold()):
        return True
    try:
        first, last = cells.read_date_range(text)
    except cells.CellError as error:
        return isinstance(error, cells.AmbiguousDateError)
    return last - first <= _ONE_DAY


def read_night(text: str, order: cells.DateOrder | None, context: NetworkContext) -> date:
    """The day on which the night begins. Raises `CellError`."""
    if order:
        first, last = _span(text, order, context)
        if last - first not in (timedelta(), _ONE_DAY):
            raise cells.CellError(f"{quote(text)} is not one night, from a day to the next")
        return first
    found, errors = set(), []
    for each in DATE_ORDERS:
        try:
            found.add(read_night(text, each, context))
        except cells.CellError as error:
            errors.append(error)
    if len(found) > 1:
        one, other = (f"{day.day} {day:%B %Y}" for day in sorted(found))
        raise cells.AmbiguousDateError(
            f"{quote(text)} could be {one} or {other}; "
            "say whether the day or the month comes first, or write it as year-month-day"
        )
    if not found:
        if not is_night(text):
            cells.read_date(text)  # its error names no order
        raise errors[0]
    return found.pop()


def order_of(texts: Iterable[str], context: NetworkContext) -> cells.DateOrder | None:
    """The one order in which all these are nights, or else pass one of the protocol's tests."""
    found: dict[cells.DateOrder, dict[str, date]] = {order: {} for order in DATE_ORDERS}
    for text in set(texts):
        for order in DATE_ORDERS:
            with suppress(cells.CellError):
                found[order][text] = read_night(text, order, context)
    readable = {text for nights in found.values() for text in nights}
    orders = [order for order in DATE_ORDERS if len(found[order]) == len(readable)]
    for test in context.date_tests:
        orders = [order for order in orders if all(map(test, found[order].values()))] or orders
    return orders[0] if len(orders) == 1 else None


def _span(text: str, order: cells.DateOrder, context: NetworkContext) -> tuple[date, date]:
    found = _NIGHT.fullmatch(plain(cells.read_text(text)[:100]).casefold())
    if not found or not (found[2] or re.fullmatch(_NO_YEAR, found[1])):
        return cells.read_date_range(text, order)
    last = _day(found[2] or found[1], order, context)
    if found[2] and not re.fullmatch(_NO_YEAR, found[2]):
        context = NetworkContext(measurements_start=last, measurements_end=last)
    return _day(found[1], order, context), last


def _day(text: str, order: cells.DateOrder, context: NetworkContext) -> date:
    """With no year, in the year that puts it within or near the measurements."""
    if not re.fullmatch(_NO_YEAR, text):
        return cells.read_date(text, order)
    start, end = context.measurements_start, context.measurements_end
    if not (start and end):
        raise cells.CellError(
            f"{quote(text)} has no year; write it, or first set the dates of the measurements"
        )
    days = []
    for year in range(start.year - 1, end.year + 2):
        with suppress(cells.CellError):
            days.append(cells.read_date(f"{text.rstrip('.')} {year}", order))
    inside = [day for day in days if not context.days_outside_period(day)]
    near = inside or [day for day in days if context.days_outside_period(day) <= _FARTHEST_DAYS]
    if len(near) != 1:
        raise cells.CellError(
            f"{quote(text)}, read {order.replace('-', ' ')}, is not one day near the measurements, "
            f"{start} to {end}; write it as year-month-day"
        )
    return near[0]
