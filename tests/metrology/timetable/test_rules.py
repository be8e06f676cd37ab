from dataclasses import replace

import pytest

from apps.metrology.timetable.request import Closure
from apps.metrology.timetable.rules import Rule, conflicts, unplanned
from tests.metrology.timetable.requests import entrant, night, request_for, slot

REQUEST = request_for(
    entrant("X"),
    entrant("Y", available=("S0",)),
    nights=(3, 3),
    closures=(Closure(site="C", nights=(night(1),)),),
)


@pytest.mark.parametrize(
    ("rule", "slots"),
    [
        (Rule.SITE_ONCE, (slot("X", 0, "A"), slot("X", 1, "A"))),
        (Rule.ONE_SITE_A_NIGHT, (slot("X", 0, "A"), slot("X", 0, "B"))),
        (Rule.ONE_INSTRUMENT_A_NIGHT, (slot("X", 0, "A"), slot("Y", 0, "A"))),
        (Rule.WITHIN_SESSION, (slot("X", 5, "A"),)),
        (Rule.WITHIN_SESSION, (slot("Y", 10, "A"),)),
        (Rule.SITE_OPEN, (slot("X", 1, "C"),)),
        (Rule.KNOWN_NAMES, (slot("Q", 0, "A"),)),
        (Rule.KNOWN_NAMES, (slot("X", 0, "Q"),)),
    ],
)
def test_a_conflict_names_its_rule_and_slots(rule, slots):
    (conflict,) = conflicts(REQUEST, slots)
    assert (conflict.rule, conflict.slots) == (rule, slots)
    for s in slots:
        assert all(part in conflict.message for part in (s.instrument, s.site, str(s.night)))


def test_the_slot_outside_the_session_is_the_odd_one():
    (conflict,) = conflicts(REQUEST, [slot("X", 0, "A"), slot("X", 10, "B"), slot("X", 11, "C")])
    assert conflict.slots == (slot("X", 0, "A"),)


def test_a_closure_does_not_undo_the_past():
    assert not conflicts(replace(REQUEST, plan_from=night(2)), [slot("X", 1, "C")])


def test_an_unfinished_grid_has_no_conflict_but_lacks_occupations():
    grid = [slot("X", 0, "A")]
    assert not conflicts(REQUEST, grid)
    assert unplanned(REQUEST, grid) == {"X": 1, "Y": 2}
