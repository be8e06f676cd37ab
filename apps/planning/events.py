from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Event:
    """Whole days in a calendar. `key` stays the same when the event moves."""

    key: str
    summary: str
    first: date
    last: date
    url_name: str
    location: str = ""
