"""Small requests, written briefly."""

from datetime import date, timedelta

from apps.metrology.network.snapshot import Slot
from apps.metrology.timetable.request import Entrant, Request, Session


def night(number):
    return date(2027, 3, 1) + timedelta(days=number)


def slot(instrument, number, site):
    return Slot(instrument=instrument, night=night(number), site=site)


def entrant(name, occupations=2, **others):
    return Entrant(name=name, occupations=occupations, **others)


def request_for(*instruments, sites="ABC", nights=(3,), **others):
    """Session S0 starts on night 0, S1 on night 10, and so on."""
    sessions = tuple(
        Session(name=f"S{s}", nights=tuple(night(10 * s + n) for n in range(count)))
        for s, count in enumerate(nights)
    )
    return Request(sites=tuple(sites), sessions=sessions, instruments=instruments, **others)
