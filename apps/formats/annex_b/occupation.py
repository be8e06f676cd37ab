"""When an occupation began and ended."""

import re
from datetime import UTC, date, datetime, time, timedelta

from apps.formats import cells
from apps.formats.problems import quote
from apps.formats.records import Record
from apps.formats.sections import Section

TIME_KEYS = frozenset({"date", "time", "start", "end", "end_date"})

OTHER_ZONE = re.compile(
    r"local|\b(?:lt|[a-z]{1,2}[sd]t|[cew]et|msk|mes?z)\b|(?:utc?|gmt) ?[-+−] ?0?[1-9]",
    re.IGNORECASE,
)
_NEVER = datetime(2000, 1, 1, tzinfo=UTC)
_DAY = timedelta(days=1)


def time_problems(section: Section) -> list[tuple[int, str]]:
    """What is wrong with the headings of the dates and times, by position."""
    problems = [
        (section.positions[key], f"times must be in UTC, not {quote(match.aside)}")
        for key in sorted(TIME_KEYS)
        if (match := section.match(key)) and OTHER_ZONE.search(match.aside)
    ]
    if "start" in section.positions and not {"end", "time"} & section.keys:
        problems.append((section.positions["start"], "the column “End” is missing"))
    return problems


def read_occupation(record: Record) -> tuple[datetime, datetime]:
    """An end at or before the start is on the next day, unless a range of dates says otherwise."""
    section, order = record.section, record.section.date_order
    if "date" not in section.positions:
        start, end = (
            record.read(key, lambda text: cells.read_moment(_with_time(text), order), _NEVER)
            for key in ("start", "end")
        )
    else:
        unread = (_NEVER.date(), _NEVER.date())
        first, last = record.read("date", lambda text: cells.read_date_range(text, order), unread)
        if "time" in section.positions:
            since, until = record.read("time", cells.read_time_range, (_DAY, _DAY))
        else:
            since, until = (record.read(k, cells.read_time_of_day, _DAY) for k in ("start", "end"))
        stated_end = record.optional_day("end_date")
        start, end = _midnight(first) + since, _midnight(stated_end or last) + until
        if end <= start and first == last and not stated_end:
            end += _DAY
    if end <= start and not record.failed & TIME_KEYS:
        record.error(
            "time" if "time" in section.positions else "end", "the end is not after the start"
        )
    return start, end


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
