from datetime import date

import pytest

from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from apps.metrology.timetable.circulation import Route
from apps.planning.circulation import shipments, visits
from apps.planning.due import due_dates_of
from apps.planning.journey import journey
from tests.planning import steps
from tests.planning.reading import recipients


def _confirm(cast, who, position, step, day):
    visit = journey(cast.comparison)[position].visit
    shipments.confirm(cast.viewer(who), visit, step, date.fromisoformat(f"2030-{day}"))


def _due(cast):
    dates = due_dates_of(cast.comparison)
    return [str(dates.day(cast.institute(who), "annex_b"))[5:] for who in ("alpha", "beta")]


@pytest.mark.parametrize(
    ("who", "step", "day", "due"),
    [
        ("alpha", "arrived", "01-25", ["03-24", "05-05"]),  # early
        ("pilot", "sent", "01-24", ["03-27", "05-08"]),
        ("alpha", "arrived", "01-31", ["03-27", "05-08"]),
        ("alpha", "dispatched", "02-14", ["03-24", "05-08"]),
        ("pilot", "returned", "02-21", ["03-24", "05-08"]),
    ],
)
def test_a_delay_shifts_the_later_slots_and_due_dates(star, clock, who, step, day, due):
    clock("2030-03-01")
    _confirm(star, who, 1, step, day)
    assert _due(star) == due
    assert ("beta" in recipients()) == (due[1] != "05-05")
    shipments.withdraw(star.viewer(who), journey(star.comparison)[1].visit, step)
    assert _due(star) == ["03-24", "05-05"]


def test_everybody_sees_where_the_artefacts_are(star, clock):
    clock("2030-01-21 12:00")
    assert "Send the artefacts to Alpha" in star.client("pilot").get("/").text
    address = star.url("planning:confirm", journey(star.comparison)[1].visit.pk)
    data = {"day": "2030-01-21", "condition": "good", "tracking": "PARCEL 123"}
    star.client("pilot").post(f"{address}?step=sent", data)
    assert recipients() == ["alpha", "organiser"]
    for name in ("planning:circulation", "comparisons:overview"):
        page = star.get("beta", name).text
        assert "on their way from the pilot laboratory to Alpha" in page
        assert "PARCEL 123" in page
    assert "PARCEL" not in star.get("public", "comparisons:overview").text
    assert "have arrived at Alpha" in star.client("alpha").get("/").text
    assert "have arrived" not in star.client("beta").get("/").text
    star.client("alpha").post(f"{address}?step=arrived", data | {"condition": "damaged"})
    assert "damaged or incomplete" in star.get("beta", "planning:circulation").text


def test_confirmations_are_checked(star, clock):
    clock("2030-01-30")
    for who, step in (("beta", "arrived"), ("alpha", "sent"), ("alpha", "lost")):
        with pytest.raises(Hidden):
            _confirm(star, who, 1, step, "01-28")
    with pytest.raises(InputError, match="has not come yet"):
        _confirm(star, "alpha", 1, "arrived", "01-31")
    _confirm(star, "alpha", 1, "arrived", "01-28")
    with pytest.raises(InputError, match="at Alpha from 2030-01-28, so this cannot be earlier"):
        _confirm(star, "alpha", 1, "dispatched", "01-27")
    with pytest.raises(InputError, match="visit to Alpha, so it must stay"):
        visits.set_visits(star.viewer("pilot"), [])
    steps.plan_circulation(star, date(2030, 1, 7), measuring_weeks=3)
    assert list(journey(star.comparison)[1].confirmed) == ["arrived"]


def test_a_ring_hands_the_artefacts_from_one_laboratory_to_the_next(star):
    steps.plan_circulation(star, date(2030, 1, 7), route=Route.RING)
    assert [step.place for step in shipments.handovers(journey(star.comparison))] == [
        "on their way from Pilot Lab to Alpha",
        "at Alpha",
        "on their way from Alpha to Beta",
        "at Beta",
        "on their way from Beta to the pilot laboratory",
        "at the pilot laboratory",
    ]


def test_closing_points_out_shipments_that_are_not_confirmed(star, clock):
    def missing():
        return [one.text for one in shipments.missing_for(star.viewer("pilot"), Stage.EVALUATION)]

    clock("2030-06-01")
    _confirm(star, "pilot", 1, "returned", "02-18")
    assert missing()[0].startswith("The shipments of Beta are not all confirmed")
    _confirm(star, "pilot", 2, "returned", "04-01")
    assert missing() == []
