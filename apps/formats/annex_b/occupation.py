"""When an occupation began and ended."""

import re
from datetime import UTC, date, datetime, time, timedelta

from apps.formats import cells
from apps.formats.annex_b.zones import OTHER_ZONE, TIME_KEYS, offset_of
from apps.formats.mapped.sections import MappedRecord

__all__ = ["OTHER_ZONE", "TIME_KEYS", "read_occupation", "write_occupation"]

_NEVER = datetime(2000, 1, 1, tzinfo=UTC)
_DAY = timedelta(days=1)
_YEARS = range(1950, 2200)  # those that `read_date` takes
_WRITTEN_RANGE = re.compile(r"(\d{4}-\d\d-\d\d) to (\d{4}-\d\d-\d\d)")


def read_occupation(record: MappedRecord) -> tuple[datetime, datetime]:
    """An end at or before the start is on the next day, unless a range of dates says otherwise."""
    section, order = record.section, record.section.date_order
    if "date" not in section.positions:
        start, end = (
            record.read(key, lambda text: cells.read_moment(_with_time(text), order), _NEVER)
            for key in ("start", "end")
        )
    else:
        unread = (_NEVER.date(), _NEVER.date())
        first, last = record.read("date", lambda text: _days(text, order), unread)
        if "time" in section.positions:
            since, until = record.read("time", cells.read_time_range, (_DAY, _DAY))
        else:
            since, until = (record.read(k, cells.read_time_of_day, _DAY) for k in ("start", "end"))
        stated_end = record.optional_day("end_date")
        start, end = _midnight(first) + since, _midnight(stated_end or last) + until
        if end <= start and first == last and not stated_end:
            end += _DAY
    if start.year in _YEARS and end.year in _YEARS and (offset := offset_of(record)):
        start, end = start - offset, end - offset
    if start.year not in _YEARS or end.year not in _YEARS:
        if not record.failed & TIME_KEYS:
            record.error("date" if "date" in section.keys else "start", "check the year")
    elif end <= start and not record.failed & TIME_KEYS:
        record.error(
            "time" if "time" in section.positions else "end", "the end is not after the start"
        )
    return start, end


def _days(text: str, order: cells.DateOrder | None) -> tuple[date, date]:
    """A range as KeyComp writes it may be of any length."""
    if written := _WRITTEN_RANGE.fullmatch(text):
        return cells.read_date(written[1]), cells.read_date(written[2])
    return cells.read_date_range(text, order)


def _with_time(text: str) -> str:
    if ":" not in cells.read_text(text):
        raise cells.CellError("a date and a time are needed here, like 2016-10-23 16:30")
    return text


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)


def write_occupation(start: datetime, end: datetime) -> tuple[str, str]:
    """The cells of the date and the time."""
    start, end = start.astimezone(UTC), end.astimezone(UTC)
    days = str(start.date()) if end - start <= _DAY else f"{start.date()} to {end.date()}"
    first, last = (
        moment.time().isoformat("auto" if moment.second or moment.microsecond else "minutes")
        for moment in (start, end)
    )
    return days, f"{first} - {last}"
