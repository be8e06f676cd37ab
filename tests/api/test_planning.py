from apps.comparisons.stages import Stage
from tests.api.calling import Caller, upload
from tests.planning.steps import add_instrument


def test_deadlines_extensions_and_progress(cast):
    organiser, alpha, beta = Caller.of(cast, "organiser", "alpha", "beta")

    def results_due(caller):
        return next(each for each in caller.list_deadlines() if each["milestone"] == "annex_b")

    organiser.fill_usual_deadlines(start="2100-03-01", end="2100-03-10")
    assert results_due(alpha)["day"] == "2100-04-21"
    organiser.set_deadlines(dates={"measurements_end": "2100-03-11"}, move_later=True)
    owner = str(cast.institute("alpha").pk)
    extension = organiser.give_extension(
        participant_id=owner, milestone="annex_b", day="2100-05-01"
    )
    assert (results_due(alpha)["own_day"], results_due(beta)["own_day"]) == (
        "2100-05-01",
        "2100-04-22",
    )
    assert (alpha.list_extensions(), beta.list_extensions()) == ([extension], [])
    organiser.take_back_extension(extension)
    assert results_due(alpha)["own_end"] == "2100-04-23T12:00:00Z"
    organiser.set_reminders(days_before=[2], days_after=[])
    assert alpha.get_reminders() == {"days_before": [2], "days_after": []}
    cast.jump_to(Stage.REGISTRATION)
    assert {each["participant"] for each in alpha.list_progress()} == {"Alpha"}
    assert alpha.get_me()["duties"]
    organiser.nudge(owner)
    organiser.nudge(owner, expect=400)
    organiser.set_deadlines(dates={"annex_a": "2020-01-01"})
    assert organiser.nudge_overdue()["nudged"] == ["Pilot Lab", "Beta"]


def test_a_timetable_from_availability_to_publication(cast):
    organiser, alpha = Caller.of(cast, "organiser", "alpha")
    first, _ = add_instrument(cast, "alpha", "AG-A"), add_instrument(cast, "beta", "AG-B")
    organiser.remove_session(organiser.add_session(name="0", nights=["2100-01-01"]))
    session = organiser.add_session(name="1", nights=["2100-03-01"])
    organiser.change_session(session, name="1", nights=["2100-03-01", "2100-03-02", "2100-03-03"])
    assert len(alpha.list_sessions()[0]["nights"]) == 3
    answer = alpha.state_availability(**alpha.get_weeks())
    assert organiser.list_availability() == [answer]
    closure = organiser.close_site(site_id=organiser.list_sites()[0]["id"])
    assert alpha.list_closures() == [closure]
    organiser.reopen_site(closure)
    organiser.set_occupations(occupations=2)
    assert organiser.get_occupations() == {"occupations": 2}
    organiser.set_entrant(first.pk, session_id=session["id"], occupations=3)
    assert organiser.list_entrants()[0]["session_id"] == session["id"]
    organiser.finish(organiser.optimise_timetable())
    slots = organiser.get_draft_timetable()["slots"]
    assert len(slots) == 5
    version = organiser.publish_timetable(note="Welcome")
    assert alpha.list_timetables() == [version]
    assert alpha.get_timetable(version)["slots"] == slots
    assert organiser.set_slot(**slots[0] | {"instrument": ""})["removed"] == slots[:1]
    assert organiser.replace_draft_timetable(slots=slots[:2])["slots"] == slots[:2]
    organiser.import_timetable(file=upload("s.csv", "date,site,instrument\n2100-03-01,A,AG-A\n"))
    assert len(organiser.get_draft_timetable()["slots"]) == 1
    organiser.discard_draft_timetable()
    assert organiser.get_draft_timetable()["slots"] == slots


def test_a_circulation_and_its_shipments(artefact_cast):
    organiser, alpha, beta = Caller.of(artefact_cast, "organiser", "alpha", "beta")
    period = organiser.block_period(first="2020-12-24", last="2020-12-31")
    assert alpha.list_blocked_periods() == [period]
    organiser.unblock_period(period)
    stops = [{"participant": "Alpha", "measuring_weeks": 3}, {"participant": "Beta"}]
    organiser.generate_circulation(stops=stops, start="2020-03-02")
    visit, _ = alpha.list_visits()
    arrival = {"step": "arrived", "day": visit["planned"]["measure_from"]}
    beta.confirm_shipment(visit, **arrival, expect=404)
    alpha.confirm_shipment(visit, **arrival)
    assert [each["step"] for each in beta.list_shipments() if each["confirmation"]] == ["arrived"]
    alpha.retract_shipment(visit, step="arrived")
    organiser.change_visit(visit, ship_out=None)
    assert alpha.list_visits()[0]["planned"] == visit["planned"] | {"ship_out": None}
    table = "participant,measure_from,measure_to\nBeta,2020-05-01,2020-05-20\n"
    organiser.import_circulation(file=upload("c.csv", table))
    assert [each["participant"] for each in alpha.list_visits()] == ["Beta"]
    organiser.set_visits(visits=[visit["planned"]])
    assert [each["planned"] for each in alpha.list_visits()] == [visit["planned"]]


def test_logistics(cast):
    organiser, alpha, beta = Caller.of(cast, "organiser", "alpha", "beta")
    organiser.write_logistics_notes(text="230 V")
    assert alpha.get_logistics_notes() == {"text": "230 V"}
    document = organiser.add_document(file=upload("map.pdf", "A map"))
    assert alpha.download_document(document) == b"A map"
    organiser.remove_document(document)
    assert alpha.list_documents() == []
    needs = alpha.state_needs(site_access=True)
    assert needs["site_access"]
    assert (organiser.list_needs(), beta.list_needs()) == ([needs], [])
