from datetime import date

import pytest

from apps.metrology.errors import InputError
from apps.planning.timetable import editing, sessions, slots
from apps.planning.timetable.review import review
from tests.cast import sent_mail
from tests.planning import steps
from tests.planning.reading import recipients

MONDAY = date(2030, 3, 4)


def _put(cast, night, site, **data):
    address = f"{cast.url('planning:slot')}?night={night}&site={site}"
    return cast.client("organiser").post(address, data, follow=True)


def test_a_conflict_shows_at_once_and_stops_publishing(network):
    steps.add_session(network, "1", MONDAY)
    _put(network, MONDAY, "A", instrument="A-1")
    assert "A-1 is on A and B on 2030-03-04" in _put(network, MONDAY, "B", instrument="A-1").text
    with pytest.raises(InputError, match="one site a night"):
        editing.publish(network.viewer("organiser"))
    assert _put(network, MONDAY, "Z").status_code == _put(network, "x", "A").status_code == 404


def test_past_and_pinned_slots_change_only_when_confirmed(network, clock):
    steps.publish_timetable(network, MONDAY)
    clock("2030-03-05 13:00")
    organiser = network.viewer("organiser")
    held = next(slot for slot in slots.draft(organiser) if slot.night.day == 6)
    _put(network, held.night, held.site, instrument=held.instrument, pinned="on")
    assert "is pinned to" in _put(network, held.night, held.site).text
    assert "has passed" in _put(network, MONDAY, "A").text
    with pytest.raises(InputError, match="4 of the past or pinned slots"):
        editing.replace_draft(organiser, [])
    assert review(organiser).removed == ()
    _put(network, MONDAY, "A", override="on")
    assert len(review(organiser).removed) == 1
    network.post("organiser", "planning:discard")
    assert review(organiser).removed == ()


def test_participants_see_only_published_versions(network):
    sent_mail()
    steps.publish_timetable(network, MONDAY)
    assert recipients() == ["alpha", "beta", "pilot"]
    organiser = network.viewer("organiser")
    with pytest.raises(InputError, match="the same as version 1"):
        editing.publish(organiser)
    first = network.get("beta", "planning:schedule_file").content
    gone = next(slot for slot in slots.draft(organiser) if slot.instrument == "B-1")
    _put(network, gone.night, gone.site)
    assert network.get("beta", "planning:schedule_file").content == first
    assert network.get("beta", "planning:draft").status_code == 404
    assert slots.draft(network.viewer("beta")) == {}

    assert "1 occupation short: B-1" in network.get("organiser", "planning:publish").text
    network.post("organiser", "planning:publish", data={"note": "One night less"})
    assert recipients() == ["beta", "pilot"]
    assert "One night less" in network.get("alpha", "planning:timetable").text
    assert network.get("beta", "planning:schedule_file", data={"version": 1}).content == first
    assert network.get("beta", "planning:timetable", data={"version": 3}).status_code == 404
    plan = network.get("beta", "planning:plan")
    assert [slot.instrument.name for slot in plan.context["slots"]] == ["B-1", "B-1"]
    others = {"institute": network.institute("alpha").pk}
    assert network.get("beta", "planning:plan", data=others).status_code == 404
    assert "A-2" in network.get("organiser", "planning:plan", data=others).text


def test_a_holiday_shifts_the_nights_and_their_slots(network):
    session = steps.add_session(network, "1", MONDAY)
    steps.optimise(network)
    data = {"name": "1", "first": MONDAY, "number": 3, "holidays": "2030-03-05"}
    network.post("organiser", "planning:session", session.pk, data=data)
    draft = review(network.viewer("organiser"))
    assert ({slot.night.day for slot in draft.slots}, draft.conflicts) == ({4, 6, 7}, ())
    assert 'value="2030-03-05"' in network.get("organiser", "planning:session", session.pk).text
    with pytest.raises(InputError, match="belongs to session 1"):
        steps.add_session(network, "2", date(2030, 3, 7))


def test_an_imported_grid_brings_its_sessions(network):
    def upload(table):
        data = {"pasted": table}
        return network.post("organiser", "planning:import_timetable", data=data, follow=True)

    table = "site,2030-03-04,2030-03-05,2030-03-11\nA,A-1,A-2,B-1\nB,A-2,A-1,\n"
    assert "row 2" in upload(table.replace("B-1", "Z-9")).text
    organiser = network.viewer("organiser")
    assert slots.draft(organiser) == {}
    upload(table)
    assert len(slots.draft(organiser)) == 5
    assert [len(session.nights) for session in sessions.sessions_of(organiser)] == [2, 1]
    assert review(organiser).conflicts == ()


def test_each_design_has_only_its_own_pages(cast, artefact_cast):
    for name in ("timetable", "draft", "sessions", "plan", "availability", "new_session"):
        assert cast.get("pilot", f"planning:{name}").status_code == 200
        assert artefact_cast.get("pilot", f"planning:{name}").status_code == 404
    for name in ("circulation", "generate", "block", "import_circulation"):
        assert cast.get("pilot", f"planning:{name}").status_code == 404
        assert artefact_cast.get("pilot", f"planning:{name}").status_code == 200
