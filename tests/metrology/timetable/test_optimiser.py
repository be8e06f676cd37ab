from collections import Counter
from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.timetable.numbered import numbered_request
from apps.metrology.timetable.optimiser import optimise
from apps.metrology.timetable.request import Closure
from apps.metrology.timetable.rules import conflicts
from tests.metrology.timetable.requests import entrant, night, request_for, slot


@pytest.mark.parametrize(
    ("sites", "groups", "target"),
    [("ABCDEFGH", (8, 6), 336), ("ABCDEFGHIJ", (7, 9, 8, 8, 7), 2180)],
)
def test_the_requests_of_real_comparisons(sites, groups, target):
    request = numbered_request(sites, groups, 4, 4)
    plan = optimise(request)
    assert len(plan.slots) == 4 * sum(groups)
    assert not conflicts(request, plan.slots)
    assert not plan.overlaps.missing_pairs
    assert plan.overlaps.sum_of_squares <= target


def test_seven_instruments_on_seven_sites_make_the_fano_plane():
    plan = optimise(numbered_request("ABCDEFG", [7], 3, 3))
    assert (plan.overlaps.missing_pairs, plan.overlaps.sum_of_squares) == ((), 21)


def test_missing_pairs_come_before_squares():
    # With two occupations each, nobody misses anybody only in a star or a triangle of sites.
    plan = optimise(numbered_request("ABCDEFGH", [2] * 10, 2, 2))
    assert not plan.overlaps.missing_pairs


def test_the_seed_decides_the_plan():
    plans = [optimise(numbered_request("ABCDEF", [4, 3], 3, 3, seed)) for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]


def test_progress_rises_to_one():
    shares = []
    optimise(numbered_request("ABCDEF", [4, 3], 3, 3), shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


def test_groups_are_even_and_institutes_together():
    instruments = [entrant(f"I{i}", institute=f"L{i // 2}") for i in range(6)]
    late = entrant("late", available=("S1",), institute="L0")
    plan = optimise(request_for(*instruments, late, sites="ABCDEF", nights=(3, 3)))
    assert sorted(Counter(plan.sessions.values()).values()) == [3, 4]
    assert plan.sessions["I0"] == plan.sessions["I1"] == "S1"
    assert not plan.split_institutes


def test_an_institute_that_fits_in_no_session_is_split():
    instruments = [entrant(name, institute="L") for name in "XYZ"]
    plan = optimise(request_for(*instruments, sites="AB", nights=(2, 2)))
    assert plan.split_institutes == ("L",)


def test_a_withdrawal_keeps_the_past_and_moves_nobody_else():
    request = request_for(*(entrant(name, 3) for name in "XYZ"))
    before = optimise(request).slots
    after = optimise(replace(request, previous=before, plan_from=night(1)).without("X"))
    assert after.slots == tuple(s for s in before if s.instrument != "X" or s.night == night(0))


def test_another_night_moves_only_what_is_in_the_way():
    previous = (slot("X", 0, "A"), slot("Y", 1, "B"))
    request = request_for(
        entrant("X"),
        entrant("Y", 1),
        sites="AB",
        nights=(2,),
        previous=previous,
        fixed=previous[:1],
    )
    assert optimise(request).moved == (slot("Y", 1, "B"),)


CLOSED = (Closure(site="A"), Closure(site="B", nights=(night(0),)))


@pytest.mark.parametrize(
    ("impossible", "message"),
    [
        (request_for(), "no instruments"),
        (request_for(*map(entrant, "RSTUVWXYZ"), nights=(3, 3)), "session, but no grouping .* 18"),
        (request_for(entrant("X", 4), nights=(5,)), "at most once, but X needs 4"),
        (request_for(entrant("X", 3), nights=(2,)), "one site a night, but X needs 3"),
        (request_for(entrant("X", available=())), "session, but X is available for none"),
        (request_for(entrant("X", 3), closures=CLOSED), "leave room for 2"),
        (request_for(*map(entrant, "VWXYZ")), "a night, but .* need 10 slots and 9 are free"),
        (request_for(entrant("X"), closures=CLOSED, fixed=(slot("X", 0, "A"),)), "is closed"),
        (
            request_for(entrant("X", 1), fixed=(slot("X", 0, "A"), slot("X", 1, "B"))),
            "X has 2 and asks for 1",
        ),
        (
            request_for(
                *(entrant(name, session="S0") for name in "XY"),
                entrant("Z", session="S1"),
                sites="AB",
                nights=(3, 2),
                closures=(Closure(site="A", nights=(night(0), night(1))),),
            ),
            "a night, but X, Y cannot .* of session S0",
        ),
    ],
)
def test_an_impossible_request_names_the_rule(impossible, message):
    with pytest.raises(InputError, match=message):
        optimise(impossible)
