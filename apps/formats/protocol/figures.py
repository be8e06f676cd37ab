"""What the pilot's tables of figures share: relative units, and columns that may be left out."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from apps.formats.records import Record
from apps.formats.tables import write_csv

_POWERS = {"%": 2, "percent": 2, "ppm": 6}
_RELATIVE = re.compile(r"%|\bpercent\b|\bppm\b", re.IGNORECASE)


def relative_power(record: Record, key: str, unit: str) -> int:
    """2 if the column's heading says percent, 6 for ppm, else 0; also 0 if that is the `unit`."""
    match = record.section.match(key)
    stated = _RELATIVE.search(match.aside) if match and not _RELATIVE.search(unit) else None
    return _POWERS[stated[0].lower()] if stated else 0


def write_rows(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], optional: Collection[str]
) -> bytes:
    """CSV, without those optional columns in which no row has anything."""
    table = [headings, *rows]
    kept = [
        index
        for index, heading in enumerate(headings)
        if heading not in optional or any(row[index] not in (None, "") for row in table[1:])
    ]
    return write_csv([[row[index] for index in kept] for row in table])
