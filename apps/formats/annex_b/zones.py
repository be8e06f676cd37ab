"""Times that a sheet gives in another zone than UTC."""

import re
from datetime import timedelta

from apps.formats import cells
from apps.formats.cells.text import plain
from apps.formats.mapped.sections import MappedRecord, MappedSection
from apps.formats.problems import quote

OTHER_ZONE = re.compile(
    r"local|\b(?:lt|[a-z]{1,2}[sd]t|[cew]et|msk|mes?z)\b|(?:utc?|gmt) ?[-+−] ?0?[1-9]",
    re.IGNORECASE,
)
TIME_KEYS = frozenset({"date", "time", "start", "end", "end_date"})

_OFFSET = r"(?P<sign>[-+]?) ?(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?(?: ?h)?"
_ZONE = re.compile(rf"(?:(?:utc?|gmt|z) ?)?(?:{_OFFSET})?", re.IGNORECASE)
_IN_TEXT = re.compile(r"\b(?:utc?|gmt) ?[-+] ?\d[\d:.,]*(?<![.,:])", re.IGNORECASE)
_UTC = re.compile(r"(?<![a-z])(?:utc?|gmt)(?![a-z]| ?[-+−] ?0?[1-9])|\dz$", re.IGNORECASE)
_OWN_OFFSET = re.compile(r"\d[ T]\d\d?:[\d:.]+ ?[-+]\d\d(?::?\d\d)?$")
_FARTHEST = timedelta(hours=14)


def read_zone(text: str) -> timedelta:
    """How far `UTC`, `UTC+8` or `−03:30` is ahead of UTC. Names such as CST are ambiguous."""
    cleaned = plain(cells.read_text(text))
    found = _ZONE.fullmatch(named[0] if (named := _IN_TEXT.search(cleaned)) else cleaned)
    if found and cleaned:
        offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
        if offset <= _FARTHEST:
            return -offset if found["sign"] == "-" else offset
    raise cells.CellError(f"times must be in UTC, or in a zone like UTC+8, not {quote(text)}")


def zone_in(text: str) -> str:
    """The zone other than UTC that a heading or a note names."""
    found = _IN_TEXT.search(plain(text)) or OTHER_ZONE.search(text)
    return found[0] if found else ""


def stated_zone(section: MappedSection) -> tuple[int, str] | None:
    """The first field of dates or times that names a zone, and that zone."""
    for position in section.with_role(*TIME_KEYS):
        if zone := section.uses[position].unit or zone_in(section.headings[position]):
            return position, zone
    return None


def offset_of(record: MappedRecord) -> timedelta | None:
    """What to take off the record's times. None: its table says nothing of a zone."""
    section, stated = record.section, stated_zone(record.section)
    times = [record.raw(key) for key in ("time", "start", "end")]
    if any(_UTC.search(text) or _OWN_OFFSET.search(text) for text in times):
        return timedelta(0)
    if record.raw("zone") or ("zone" in section.keys and not stated and any(section.texts("zone"))):
        offset = record.read("zone", read_zone, timedelta(0))
        headings = (section.headings[at] for at in section.with_role(*TIME_KEYS))
        if offset and any(map(_UTC.search, headings)):
            cause = "the heading of the times says UTC; confirm that they are in this zone instead"
            section.ask(
                record.reading, section.positions["zone"], f"{cause}, or mark it “not used”"
            )
        return offset
    try:
        return read_zone(stated[1]) if stated else None
    except cells.CellError as error:
        record.failed.add("time")
        record.reading.error(section.problem(str(error), stated and stated[0]))
        return None
