"""When an occupation began and ended."""

import re
from datetime import UTC, date, datetime, time, timedelta

from apps.formats import cells
from apps.formats.annex_b.columns import MEAN
from apps.formats.annex_b.zones import OTHER_ZONE, TIME_KEYS, offset_of
from apps.formats.mapped.sections import MappedRecord
from apps.formats.sections import Section

__all__ = ["OTHER_ZONE", "TIME_KEYS", "read_occupation", "time_problems", "write_occupation"]

_NEVER = datetime(2000, 1, 1, tzinfo=UTC)
_DAY = timedelta(days=1)
_YEARS = range(1950, 2200)  # those that `read_date` takes
_CLOCK = re.compile(r"\W*\d\d?[:h]\d\d.{0,12}")
_DURATION = re.compile(r"duration|\bhours\b|length", re.IGNORECASE)
_WRITTEN_RANGE = re.compile(r"(\d{4}-\d\d-\d\d) to (\d{4}-\d\d-\d\d)")


def time_problems(section: Section) -> list[tuple[int, str]]:
    """What is wrong with the headings of the dates and times, by position."""
    if "start" in section.keys and not {"end", "time"} & section.keys:
        return [(section.positions["start"], "the column “End” is missing")]
    return []


def read_occupation(record: MappedRecord) -> tuple[datetime, datetime]:
    """An end at or before the start is on the next day, unless a range of dates says otherwise.

    A single time is the mean of the observations', and is given as both the start and the end.
    """
    section, order = record.section, record.section.date_order
    mean_time = _mean_time(record)
    if mean_time is not None:
        start = end = _mean_moment(record, mean_time)
    elif "date" not in section.positions:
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
            record.error(
                "date" if "date" in section.keys else "start",
                "the year is before 1950 or after 2199; check the year",
            )
    elif end <= start and mean_time is None and not record.failed & TIME_KEYS:
        record.error(
            "time" if "time" in section.positions else "end",
            "the end is not after the start; check the dates and times",
        )
    return start, end


def _mean_time(record: MappedRecord) -> timedelta | None:
    if not {"date", "time"} <= record.section.positions.keys():
        return None
    try:
        single = cells.read_time_of_day(record.raw("time"))
    except cells.CellError:
        return None
    section = record.section
    beside = section.view.own(record.index, section.positions["time"] + 1)
    has_length = any(_DURATION.search(heading) for heading in section.headings)
    if not is_headed_mean_time(section) and (
        record.raw("start") or record.raw("end") or _CLOCK.fullmatch(beside) or has_length
    ):
        record.error(
            "time",
            "this row has another time or a duration, so this may not be the mean time: write the "
            "range like 16:30 - 10:20, or head the column “Mean time”",
        )
    return single


def is_headed_mean_time(section: Section) -> bool:
    at = section.positions.get("time")
    return at is not None and bool(re.search(MEAN, section.headings[at], re.IGNORECASE))


def _mean_moment(record: MappedRecord, mean_time: timedelta) -> datetime:
    order, unread = record.section.date_order, (_NEVER.date(), _NEVER.date())
    first, last = record.read("date", lambda text: _days(text, order), unread)
    if (record.optional_day("end_date") or last) != first and "date" not in record.failed:
        record.error("date", "a single mean time needs a single date: give the day that it is on")
    return _midnight(first) + mean_time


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
    return days, first if start == end else f"{first} - {last}"
