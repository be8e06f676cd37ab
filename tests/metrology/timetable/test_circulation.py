import csv
from dataclasses import replace
from datetime import date, timedelta

import pytest

from apps.examples import CASES
from apps.metrology.artefact.snapshot import Visit
from apps.metrology.errors import InputError
from apps.metrology.timetable.circulation import (
    Circulation,
    Route,
    Stop,
    plan_circulation,
    results_due,
)
from apps.metrology.timetable.delays import Blocked, after_arrival, after_dispatch

with (CASES / "ccauv-v-k5" / "circulation.csv").open() as file:
    REAL = tuple(
        Visit(
            participant=row.pop("participant"),
            **{key: date.fromisoformat(text) if text else None for key, text in row.items()},
        )
        for row in csv.DictReader(file)
    )


def day(number):
    return date(2027, 1, 4) + timedelta(days=number)


def days(visits):
    fields = ("ship_out", "measure_from", "measure_to", "ship_back", "monitor_from", "monitor_to")
    dates = ([getattr(visit, field) for field in fields] for visit in visits)
    return [tuple(d and (d - day(0)).days for d in row) for row in dates]


STAR = Circulation(pilot="P", stops=tuple(Stop(participant=name) for name in "PAB"), start=day(0))
RING = replace(STAR, route=Route.RING)


def test_the_regular_part_of_ccauv_v_k5():
    stops = [Stop(participant=visit.participant) for visit in REAL[6:]]
    stops[0] = replace(stops[0], measuring_weeks=3)
    circulation = Circulation(pilot="PTB", stops=tuple(stops), start=date(2018, 1, 29))
    assert plan_circulation(circulation) == REAL[6:]


def test_a_ring_returns_to_the_pilot_only_at_the_end():
    assert days(plan_circulation(RING)) == [
        (None, 0, 13, 14, None, None),
        (14, 21, 34, 35, None, None),
        (35, 42, 55, 56, 63, 76),
    ]


def test_blocked_periods_postpone_those_concerned_by_whole_weeks():
    blocked = (
        Blocked(first=day(63), last=day(63), participant="P"),
        Blocked(first=day(34), last=day(36)),
        Blocked(first=day(0), last=day(70), participant="B"),
    )
    assert days(plan_circulation(replace(STAR, blocked=blocked))) == [
        (None, 0, 13, None, None, None),
        (35, 42, 55, 56, 70, 83),
        (84, 91, 104, 105, 112, 125),
    ]


def test_a_late_arrival_shifts_the_later_visits_and_due_dates():
    late = after_arrival(plan_circulation(STAR), 1, day(24))
    assert days(late[1:]) == [(14, 24, 37, 38, 45, 58), (59, 66, 79, 80, 87, 100)]
    assert [results_due(visit) for visit in late] == [day(55), day(79), day(121)]
    assert after_arrival(late, 1, day(24)) == late


def test_a_late_dispatch_leaves_the_own_due_date():
    late = after_dispatch(plan_circulation(RING), 1, day(37))
    assert days(late[1:]) == [(14, 21, 34, 37, None, None), (37, 44, 57, 58, 65, 78)]


def test_a_delay_steps_over_a_blocked_period():
    blocked = [Blocked(first=day(56), last=day(60), participant="B")]
    assert after_dispatch(plan_circulation(RING), 1, day(36), blocked)[2].measure_from == day(64)


def test_being_early_changes_nothing():
    visits = plan_circulation(STAR)
    assert after_arrival(visits, 1, day(18)) == after_dispatch(visits, 1, day(30)) == visits


def test_idle_weeks_of_a_real_circulation_absorb_a_delay():
    late = after_arrival(REAL, 1, REAL[1].measure_from + timedelta(days=10))
    delays = [(a.measure_to - b.measure_to).days for a, b in zip(late, REAL, strict=True)]
    assert delays == [0, 10, 10, 10, 10, 3] + [0] * 8


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stops": ()}, "no laboratories"),
        ({"stops": STAR.stops * 2}, "A is listed 2 times"),
        ({"measuring_weeks": 0}, "Measuring must take from 1"),
        ({"blocked": (Blocked(first=day(0), last=day(1), participant="Q"),)}, "Q has a blocked"),
        ({"blocked": (Blocked(first=day(0), last=date.max),)}, "end of the calendar"),
    ],
)
def test_a_bad_circulation_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        plan_circulation(replace(STAR, **change))
