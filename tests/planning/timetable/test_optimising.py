from datetime import date

import pytest

from apps.comparisons.models import Instrument, Site
from apps.metrology.errors import InputError
from apps.planning.timetable import editing, grid, optimising, sessions, slots
from apps.planning.timetable.review import review
from tests.planning import steps
from tests.planning.cases import planned_case

MONDAY, NEXT_MONDAY = date(2030, 3, 4), date(2030, 3, 11)


def _draft(cast):
    return set(slots.draft(cast.viewer("organiser")))


def test_the_site_improves_on_the_published_sim_timetable(db, clock):
    clock("2016-09-01")
    cast = planned_case("simulated-tmgo")
    organiser = cast.viewer("organiser")
    assert review(organiser).conflicts == ()
    assert cast.get("alpha", "planning:timetable").context["quality"].overlaps.sum_of_squares == 352
    first, second = sessions.sessions_of(organiser)
    for n, instrument in enumerate(Instrument.objects.all()):
        sessions.set_entrant(organiser, instrument, session=first if n < 8 else second)
    assert steps.optimise(cast, afresh=True).causes == []
    overlaps = grid.quality(organiser, review(organiser).slots).overlaps
    assert (overlaps.missing_pairs, overlaps.sum_of_squares) == ((), 336)


def test_availability_decides_the_session(network):
    steps.add_session(network, "1", MONDAY)
    steps.add_session(network, "2", NEXT_MONDAY)
    assert "Say in which weeks" in network.client("alpha").get("/").text
    network.post("alpha", "planning:availability", data={"weeks": [NEXT_MONDAY], "remarks": "Visa"})
    assert "Say in which weeks" not in network.client("alpha").get("/").text
    assert "Visa" not in network.get("pilot", "planning:availability").text
    assert "Visa" in network.get("organiser", "planning:sessions").text
    steps.optimise(network)
    assert {s.night.day for s in _draft(network) if s.instrument != "B-1"} == {11, 12, 13}

    network.post("alpha", "planning:availability", data={})
    before, job = _draft(network), steps.optimise(network)
    assert "A-1" in job.causes[0]
    assert _draft(network) == before


def test_an_impossible_request_names_its_rule(network):
    with pytest.raises(InputError, match="no measurement session"):
        steps.optimise(network)
    steps.add_session(network, "1", MONDAY)
    network.post("organiser", "planning:close_site", data={"site": Site.objects.first().pk})
    job = steps.optimise(network)
    assert job.state == "failed"
    assert "site" in network.get("organiser", "jobs:job", job.pk).text
    assert job.causes[0].startswith("An instrument occupies a site at most once")


def test_replanning_keeps_the_past_and_the_pins(network, clock):
    steps.publish_timetable(network, MONDAY)
    clock("2030-03-05 13:00")
    organiser, before = network.viewer("organiser"), _draft(network)
    pin = next(s for s in before if s.instrument == "A-1" and s.night.day == 6)
    editing.set_slot(organiser, pin.night, pin.site, "A-1", pinned=True)
    dropped = Instrument.objects.get(name="B-1")
    network.post("organiser", "planning:entrant", dropped.pk, data={"dropped_out": "on"})
    assert steps.optimise(network, plan_from=date(2030, 1, 1)).causes == []
    assert _draft(network) == {s for s in before if s.instrument != "B-1" or s.night == MONDAY}
    assert steps.optimise(network, afresh=True, seed=5).causes == []
    assert _draft(network) >= {pin, *(s for s in before if s.night == MONDAY)}
    assert slots.draft(organiser)[pin]
    assert review(organiser).warnings == []


def test_a_lost_night_is_made_up_with_nothing_else_moved(network, clock):
    steps.publish_timetable(network, MONDAY)
    clock("2030-03-05 13:00")
    organiser, before = network.viewer("organiser"), _draft(network)
    lost = next(s for s in before if s.night == MONDAY)
    editing.set_slot(organiser, MONDAY, lost.site, "", override=True)
    (session,) = sessions.sessions_of(organiser)
    sessions.save_session(organiser, session, "1", sessions.nights_from(MONDAY, 4))
    assert steps.optimise(network).causes == []
    (new,) = _draft(network) - before
    assert (new.instrument, new.site, new.night.day) == (lost.instrument, lost.site, 7)
    assert before - _draft(network) == {lost}


def test_slots_outside_any_session_are_planned_again(network):
    first = steps.add_session(network, "1", MONDAY)
    steps.optimise(network)
    network.post("organiser", "planning:remove_session", first.pk)
    steps.add_session(network, "2", NEXT_MONDAY)
    assert "Other nights" in network.get("organiser", "planning:draft").text
    assert steps.optimise(network).causes == []
    assert {slot.night.day for slot in _draft(network)} == {11, 12, 13}


def test_an_edit_made_while_the_optimiser_runs_is_not_lost(network):
    steps.add_session(network, "1", MONDAY)
    organiser = network.viewer("organiser")
    job = optimising.start(organiser, afresh=True)
    store = optimising.KIND.work(organiser, job.arguments, lambda share, doing: None)
    editing.set_slot(organiser, MONDAY, "A", "B-1")
    with pytest.raises(InputError, match="changed meanwhile"):
        store(organiser)


def test_an_impossible_request_says_what_to_change_and_leads_back(network):
    steps.add_session(network, "1", date(2030, 3, 4), 1)
    steps.add_instrument(network, "beta", "B-2")
    page = network.get("organiser", "jobs:job", steps.optimise(network).pk).text
    assert "you can add nights or a session" in page
    assert f'href="{network.url("planning:draft")}"' in page
