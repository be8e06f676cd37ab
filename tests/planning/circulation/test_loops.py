"""Two artefacts, each with a circulation of its own."""

from datetime import date

import pytest

from apps.comparisons.designs.artefact import save_series
from apps.comparisons.extensions import duties_of
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.stages import Stage
from apps.planning.circulation import shipments, visits
from apps.planning.due import due_dates_of
from apps.planning.journey import by_loop, journey
from apps.planning.snapshot import add_plans
from tests.planning.circulation.test_visits import WEEKS

A, B = ("Accelerometer 1",), ("Accelerometer 2",)


def generate(cast, artefacts, stops, start):
    data = WEEKS | {"artefacts": artefacts, "stops": stops, "start": start}
    return cast.post("organiser", "planning:generate", data=data, follow=True)


def starts(cast):
    return {
        artefacts: [(stay.laboratory.name, str(stay.expected.measure_from)) for stay in loop]
        for artefacts, loop in by_loop(journey(cast.comparison)).items()
    }


@pytest.fixture
def loops(artefact_cast):
    cast = artefact_cast
    save_series(cast.viewer("pilot"), key="twin", artefact=B[0], quantity="phase")
    cast.jump_to(Stage.MEASUREMENT)
    page = generate(cast, A, "Alpha\nBeta", "2020-01-06")
    assert "No circulation is planned for Accelerometer 2" in page.text
    page = generate(cast, B, "Beta\nPilot Lab", "2020-01-06")
    assert page.context["warnings"] == []
    return cast


def test_each_loop_has_its_own_dates_and_results_are_due_after_the_last(loops):
    assert starts(loops) == {
        A: [("Alpha", "2020-01-13"), ("Beta", "2020-02-24")],
        B: [("Beta", "2020-01-13"), ("Pilot Lab", "2020-02-17")],
    }
    assert due_dates_of(loops.comparison).day(loops.institute("beta"), "annex_b") == date(
        2020, 4, 19
    )
    pilot = loops.viewer("pilot")
    assert [v.artefacts for v in add_plans(pilot, setup_snapshot(pilot)).circulation] == [
        A,
        A,
        B,
        B,
    ]
    tasks = [duty.text for duty in duties_of([pilot]) if duty.text.startswith("Send")]
    assert sorted(tasks) == [
        "Send the artefacts (Accelerometer 1) to Alpha, and confirm it",
        "Send the artefacts (Accelerometer 2) to Beta, and confirm it",
    ]


def test_a_delay_or_an_edit_in_one_loop_moves_no_other(loops):
    before, organiser = starts(loops), loops.viewer("organiser")
    first, _, other, _ = (stay.visit for stay in journey(loops.comparison))
    shipments.confirm(organiser, first, "arrived", date(2020, 1, 27))
    shipments.confirm(organiser, other, "arrived", date(2020, 1, 13))
    assert starts(loops) == before | {A: [("Alpha", "2020-01-27"), ("Beta", "2020-03-09")]}
    visits.change_visit(organiser, first, {"monitor_to": date(2020, 4, 5)}, move_later=True)
    assert starts(loops)[B] == before[B]
    overview = loops.get("alpha", "comparisons:overview").text
    assert "(Accelerometer 1) are <strong>at Alpha" in overview
    assert "(Accelerometer 2) are <strong>at Beta" in overview


def test_loops_go_out_and_in_as_a_table_and_can_be_joined_again(loops):
    before, table = starts(loops), loops.get("alpha", "planning:circulation_file").text
    generate(loops, [], "Alpha", "2020-01-06")
    assert starts(loops) == {(): [("Alpha", "2020-01-13")]}
    generate(loops, B, "Beta", "2020-01-06")
    assert starts(loops) == {A: [("Alpha", "2020-01-13")], B: [("Beta", "2020-01-13")]}
    loops.post("organiser", "planning:import_circulation", data={"pasted": table})
    assert starts(loops) == before
