"""Random requests, judged by a plain restatement of the rules and by exhaustive search."""

from dataclasses import replace
from itertools import combinations, permutations
from random import Random

import pytest

from apps.metrology.errors import InputError
from apps.metrology.timetable.optimiser import optimise
from apps.metrology.timetable.request import Closure
from apps.metrology.timetable.rules import conflicts, unplanned
from tests.metrology.timetable.requests import entrant, night, request_for, slot


def random_request(random, instruments, size):
    sites = "ABCDEFGH"[: random.randint(2, size)]
    nights = [random.randint(2, size) for _ in range(random.randint(1, 2))]
    sessions = [f"S{s}" for s in range(len(nights))]
    numbers = [10 * s + n for s, count in enumerate(nights) for n in range(count)]
    entrants = [
        entrant(
            f"I{i}",
            random.randint(1, min(len(sites), max(nights))),
            institute=random.choice(["", "P", "Q"]),
            session=random.choice([None, None, None, *sessions]),
            available=random.choice([None, None, (random.choice(sessions),)]),
        )
        for i in range(instruments)
    ]
    closures = [
        Closure(site=random.choice(sites), nights=(night(random.choice(numbers)),))
        for _ in range(random.randint(0, size))
    ]
    if random.random() < 0.1:
        closures.append(Closure(site=sites[0]))
    fixed = [
        slot(e.name, random.choice(numbers), random.choice(sites))
        for e in entrants
        if random.random() < 0.15
    ]
    return request_for(
        *entrants, sites=sites, nights=nights, closures=tuple(closures), fixed=tuple(fixed)
    )


def changed(random, request, plan):
    """Time passes, a site closes for a night, and an instrument drops out or needs more."""
    nights = sorted(request.session_of_night)
    closure = Closure(site=random.choice(request.sites), nights=(random.choice(nights),))
    request = replace(
        request,
        previous=plan.slots,
        plan_from=random.choice(nights[:3]),
        closures=(*request.closures, closure),
    )
    first, *others = request.instruments
    if random.random() < 0.4:
        return request.without(first.name)
    more = replace(first, occupations=first.occupations + random.choice([-1, 0, 1, 1]) or 1)
    return replace(request, instruments=(more, *others))


def itinerary_is_legal(request, instrument, own):
    past = {s for s in request.previous if s.night < request.plan_from}
    needed = {s for s in (*request.fixed, *past) if s.instrument == instrument.name}
    wanted = [instrument.session] if instrument.session else instrument.available
    return (
        len(own) == len({s.site for s in own}) == len({s.night for s in own})
        and len(own) == instrument.occupations
        and needed <= set(own)
        and any(
            {s.night for s in own} <= set(session.nights)
            for session in request.sessions
            if wanted is None or session.name in wanted
        )
        and all(
            s in needed
            if s.night < request.plan_from
            else not any(
                c.site == s.site and s.night in (c.nights or [s.night]) for c in request.closures
            )
            for s in own
        )
    )


def assert_legal(request, slots):
    assert len({(s.night, s.site) for s in slots}) == len(slots)
    for instrument in request.instruments:
        own = [s for s in slots if s.instrument == instrument.name]
        assert itinerary_is_legal(request, instrument, own)
    assert not conflicts(request, slots)
    assert not unplanned(request, slots)


def every_timetable(request):
    grids = [()]
    for instrument in request.instruments:
        itineraries = [
            tuple(
                slot(instrument.name, (n - night(0)).days, k) for n, k in zip(ns, ks, strict=True)
            )
            for session in request.sessions
            for ns in combinations(session.nights, instrument.occupations)
            for ks in permutations(request.sites, instrument.occupations)
        ]
        legal = [own for own in itineraries if itinerary_is_legal(request, instrument, own)]
        grids = [
            grid + own
            for grid in grids
            for own in legal
            if not any(a.night == b.night and a.site == b.site for a in grid for b in own)
        ]
    return grids


def upheaval(request, slots):
    institutes = {e.name: e.institute for e in request.instruments}
    gone = [s for s in request.previous if s.instrument in institutes and s not in slots]
    visits = {(institutes[s.instrument], request.session_of_night[s.night]) for s in slots}
    return len(gone), sum(bool(institute) for institute, _ in visits)


def check_against_exhaustive_search(request):
    grids = every_timetable(request)
    if not grids:
        with pytest.raises(InputError, match=", but "):
            optimise(request)
        return None
    plan = optimise(request)
    assert_legal(request, plan.slots)
    assert upheaval(request, plan.slots) == min(upheaval(request, grid) for grid in grids)
    assert len(plan.moved) == upheaval(request, plan.slots)[0]
    return plan


@pytest.mark.parametrize("seed", range(120))
def test_only_the_impossible_is_refused_and_the_least_is_moved(seed):
    random = Random(seed)
    request = random_request(random, instruments=3, size=3)
    if plan := check_against_exhaustive_search(request):
        check_against_exhaustive_search(changed(random, request, plan))


def test_larger_plans_and_their_revisions_obey_the_hard_rules():
    revised = 0
    for seed in range(60):
        random = Random(seed)
        request = random_request(random, instruments=random.randint(4, 8), size=6)
        try:
            plan = optimise(request)
            assert_legal(request, plan.slots)
            request = changed(random, request, plan)
            assert_legal(request, optimise(request).slots)
        except InputError:
            continue
        revised += 1
    assert revised >= 10
