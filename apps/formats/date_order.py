"""Whether a file writes the day or the month first, from evidence and never by custom."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date

from apps.formats.cells import CellError, DateOrder, read_date_range
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.sections import Section
from apps.formats.units import squash

DateTest = Callable[[date], bool]

_TIME_OF_DAY = re.compile(r"(?:,? |T)\d{1,2}:.*")
_YEAR_FIRST = re.compile(r"\d{4}\D")
_MOST_DATES = 2_000


def settle_date_order(
    sections: Sequence[Section],
    keys: Sequence[str],
    answer: DateOrder | None,
    tests: Sequence[DateTest] = (),
) -> None:
    """Set each section's order: the user's answer, else its heading's, else what its dates show."""
    for section in sections:
        matches = (section.match(key) for key in keys)
        hint = " ".join(match.aside for match in matches if match)
        texts = (text for key in keys for text in section.texts(key))
        section.date_order = answer or _stated(hint) or order_shown(texts, tests)
    for section in sections:
        if section.date_order is None:
            orders = {s.date_order for s in sections if s.table.file == section.table.file} - {None}
            section.date_order = orders.pop() if len(orders) == 1 else None


def order_shown(texts: Iterable[str], tests: Sequence[DateTest] = ()) -> DateOrder | None:
    """The one order in which all the dates are dates, or else pass one of the protocol's tests."""
    days = dict.fromkeys(_TIME_OF_DAY.sub("", t) for t in texts if not _YEAR_FIRST.match(t))
    found: dict[DateOrder, dict[str, date]] = {order: {} for order in DATE_ORDERS}
    for text in list(days)[:_MOST_DATES]:
        for order in DATE_ORDERS:
            with suppress(CellError):
                found[order][text] = read_date_range(text, order)[0]
    readable = {text for dates in found.values() for text in dates}
    orders = [order for order in DATE_ORDERS if len(found[order]) == len(readable)]
    for test in tests:
        if len(orders) > 1:
            orders = [o for o in orders if all(map(test, found[o].values()))] or orders
    return orders[0] if len(orders) == 1 else None


def _stated(hint: str) -> DateOrder | None:
    if re.search("(?<!y)(ddmm+yy|dmy)", squash(hint)):
        return "day-first"
    return "month-first" if re.search("mmddyy|mdy", squash(hint)) else None
