"""Times of day, ranges of them, and moments. All are UTC."""

import re
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta

from apps.formats.cells.dates import DateOrder, read_date
from apps.formats.cells.text import CellError, StoredNumber, value_text
from apps.formats.problems import quote

_TIME = re.compile(
    r"(?P<hour>[0-9]{1,2})"
    r"(?: ?[:h.] ?(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]{1,6}))?)?"
    r"| ?h|(?= ?[ap]))(?: ?h)?(?: ?(?P<half>[ap])\.?m\.?)?"
)
_UTC = re.compile(r" ?\(?(?:(?<![a-z])(?:utc|ut|gmt)|(?<=[0-9])z|\+00:?00)\)?(?![a-z])")
_RANGE_MARK = re.compile(r" ?(?:-+>?|÷|~|〜|→|\.\.+|…|/|\bto\b|\buntil\b) ?")
_MOMENT = re.compile(
    r"(?P<date>.+?)(?:,? |t)(?P<time>[0-9]{1,2}:[0-9:.,]+(?: ?[ap]\.?m\.?)?)"
    r"(?: ?(?P<sign>[+-])(?P<hours>0[0-9]|1[0-4])(?::?(?P<minutes>[0-5][0-9]))?)?"
)


def read_time(text: str) -> time:
    """Read `16:30`, `16:30:05`, `16h30`, `16.30` or `4:30 pm`. `24:00` is midnight."""
    return (datetime.min + read_time_of_day(text)).time()  # noqa: DTZ901


def read_time_of_day(text: str) -> timedelta:
    """The time since the day began, which tells 24:00 from 00:00."""
    if isinstance(text, StoredNumber):
        raise CellError(f"{quote(text)} is a number, not a time; write it like 16:30")
    elapsed = _elapsed(_without_zone(text, "a time"))
    if elapsed is None:
        raise CellError(f"{quote(text)} is not a time in UTC; write it like 16:30")
    return elapsed


def read_time_range(text: str) -> tuple[timedelta, timedelta]:
    """Read `16:30 – 10:20` or `16:30÷10:20`, as times since the day began."""
    ends = _RANGE_MARK.split(_without_zone(text, "a range of times").removeprefix("from "))
    # In 4:30 - 10:20 pm, the first time could be in either half of the day.
    if len(ends) == 2 and ("m" in ends[0]) == ("m" in ends[1]):
        start, end = map(_elapsed, ends)
        if start is not None and end is not None:
            return start, end
    raise CellError(f"{quote(text)} is not a range of times in UTC; write it like 16:30 - 10:20")


def read_moment(text: str, order: DateOrder | None = None) -> datetime:
    """A date with a time, in UTC unless it states an offset. A date alone is its midnight."""
    cleaned = _without_zone(text, "a date and time")
    if re.match("(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}[ t][0-9]{2}:", cleaned):
        with suppress(ValueError):  # the quick way, for long series
            moment = datetime.fromisoformat(cleaned)
            return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    match = _MOMENT.fullmatch(cleaned)
    if not match:
        return datetime.combine(read_date(text, order), time(), UTC)
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    midnight = datetime.combine(read_date(match["date"], order), time(), UTC)
    return (
        midnight + read_time_of_day(match["time"]) + (offset if match["sign"] == "-" else -offset)
    )


def _without_zone(text: str, what: str) -> str:
    return _UTC.sub("", value_text(text, what).casefold().replace("ʰ", "h")).strip()


def _elapsed(text: str) -> timedelta | None:
    match = _TIME.fullmatch(re.sub("^([0-9]{2})([0-9]{2})$", r"\1:\2", text))
    if not match:
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    microseconds = int((match["fraction"] or "").ljust(6, "0"))
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds)
    return elapsed if minute < 60 and second < 60 and elapsed <= timedelta(days=1) else None
