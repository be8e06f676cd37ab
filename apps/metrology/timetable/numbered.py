"""A request from numbers alone, for a design that has no dates or names yet."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import count

from apps.metrology.timetable.request import Entrant, Request, Session


def numbered_request(
    sites: Sequence[str], groups: Sequence[int], occupations: int, nights: int, seed: int = 0
) -> Request:
    """Sessions "1", "2", … hold groups of the given sizes, of instruments AG-1, AG-2, …"""
    days = (date.min + timedelta(days=n) for n in count())
    sessions = tuple(
        Session(name=str(number), nights=tuple(next(days) for _ in range(nights)))
        for number in range(1, len(groups) + 1)
    )
    seats = (s.name for s, size in zip(sessions, groups, strict=True) for _ in range(size))
    instruments = tuple(
        Entrant(name=f"AG-{number}", occupations=occupations, session=session)
        for number, session in enumerate(seats, start=1)
    )
    return Request(sites=tuple(sites), sessions=sessions, instruments=instruments, seed=seed)
