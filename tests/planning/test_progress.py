from dataclasses import replace
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.comparisons import setup
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import viewers_of
from apps.planning import progress
from apps.planning.duties import duties
from apps.planning.snapshot import adopt
from tests.cast import INSTITUTES, Cast
from tests.planning import steps


def _states(cast, who="organiser"):
    rows = progress.matrix(cast.viewer(who)).rows
    states = {row.participant.name: row.cells[0].state for row in rows}
    return [states[name] for name in INSTITUTES.values() if name in states]


@pytest.mark.parametrize(
    ("zone", "in_time", "too_late"),
    [
        ("", "2030-04-01 11:59:59", "2030-04-01 12:00"),
        ("Europe/Paris", "2030-03-31 21:59:59", "2030-03-31 22:00"),  # summer time began that day
        ("Asia/Tokyo", "2030-03-31 14:59:59", "2030-03-31 15:00"),
    ],
)
def test_the_matrix_follows_the_clock(owing, clock, zone, in_time, too_late):
    owing.set(time_zone=zone)
    steps.set_dates(owing, protocol_approval=date(2030, 3, 31))
    assert _states(owing) == ["not yet"] * 3
    clock(in_time)
    owing.approve("pilot")
    assert _states(owing) == ["done", "due soon", "due soon"]
    clock(too_late)
    owing.approve("alpha")
    assert _states(owing) == ["done", "late", "overdue"]
    assert _states(owing, "beta") == ["overdue"]
    steps.extend(owing, "alpha", "protocol_approval", date(2030, 4, 2))
    assert _states(owing) == ["done", "done", "overdue"]
    assert progress.matrix(owing.viewer("reviewer")).totals == ["2 of 3"]


def test_what_never_came_is_no_longer_awaited_at_draft_b(owing):
    owing.approve("alpha")
    owing.jump_to(Stage.DRAFT_B)
    rows = progress.matrix(owing.viewer("organiser")).rows
    assert sorted(row.cells[0].label for row in rows) == ["done", "not given", "not given"]


def test_what_came_with_an_import_is_not_late(owing, clock):
    owing.approve("alpha")
    pilot = owing.viewer("pilot")
    adopt(
        pilot,
        replace(setup.setup_snapshot(pilot), deadlines={"protocol_approval": date(2016, 8, 15)}),
    )
    clock("2030-01-08")
    owing.approve("beta")
    assert _states(owing) == ["overdue", "done", "late"]


def _duties(cast, who):
    return {(duty.text, duty.due, duty.overdue) for duty in duties(viewers_of(cast.users[who]))}


def test_each_person_sees_what_they_owe(owing):
    assert _duties(owing, "organiser") == {("Set the deadlines", None, False)}
    past, coming = date(2030, 1, 1), date(2030, 2, 1)
    steps.set_dates(owing, protocol_approval=past, measurements_start=coming)
    owing.approve("beta")
    assert _duties(owing, "alpha") == {("Approve the protocol", past, True)}
    assert "overdue since 1 Jan 2030" in owing.client("alpha").get("/").text
    assert _duties(owing, "beta") == _duties(owing, "reviewer") == set()
    assert _duties(owing, "organiser") == {("Publish the timetable", coming, False)}
    owing.jump_to(Stage.EVALUATION)
    assert _duties(owing, "organiser") == set()


def _queries(act):
    with CaptureQueriesContext(connection) as queries:
        act()
    return len(queries)


def test_queries_do_not_grow_with_comparisons_or_institutes(cast, artefact_cast):
    def add(one):
        one.jump_to(Stage.REGISTRATION)
        if one.comparison.design == "artefact":
            steps.plan_circulation(one, date(2030, 1, 7))

    def counts():
        pages = [(cast, name) for name in ("deadlines", "draft", "sessions", "logistics")]
        pages.append((artefact_cast, "circulation"))
        return [
            _queries(lambda: _duties(cast, "pilot")),
            *(_queries(lambda p=p: p[0].get("organiser", f"planning:{p[1]}")) for p in pages),
        ]

    add(cast), add(artefact_cast)
    steps.add_instrument(cast, "alpha", "A-1")
    steps.add_session(cast, "1", date(2030, 1, 7))
    steps.optimise(cast)
    few = counts()
    add(Cast("network", "MORE-1")), add(Cast("artefact", "MORE-2"))
    for one in (cast, artefact_cast):
        setup.save_participant(one.viewer("pilot"), name="Gamma")
    steps.add_instrument(cast, "beta", "B-1")
    steps.add_session(cast, "2", date(2030, 1, 14))
    steps.optimise(cast)
    assert counts() == few
