from datetime import date

from apps.examples import CASES
from apps.planning.due import due_dates_of
from apps.planning.journey import journey
from tests.planning.cases import case, planned_case
from tests.planning.reading import recipients

WEEKS = {"route": "star", "shipping_weeks": 1, "measuring_weeks": 2, "monitoring_weeks": 2}


def _starts(cast):
    return [str(stay.expected.measure_from)[5:] for stay in journey(cast.comparison)]


def test_generating_goes_round_blocked_periods(star):
    assert _starts(star) == ["01-07", "01-28", "03-11"]
    period = {"participant": star.institute("beta").pk, "first": "2030-03-12", "last": "2030-03-13"}
    page = star.post("organiser", "planning:block", data=period, follow=True)
    assert "Measuring at Beta falls in the blocked period" in page.text
    data = WEEKS | {"start": "2030-01-07", "stops": "Pilot Lab\nalpha\nGamma"}
    assert "Line 3: “Gamma”" in star.post("organiser", "planning:generate", data=data).text
    data["stops"] = "Pilot Lab\nalpha\nBeta, measuring 3"
    star.post("organiser", "planning:generate", data=data)
    assert _starts(star) == ["01-07", "01-28", "03-18"]
    assert journey(star.comparison)[2].expected.measure_to == date(2030, 4, 7)
    assert recipients() == ["beta"]


def test_generating_again_starts_from_what_was_asked_before(star):
    data = WEEKS | {"route": "ring", "shipping_weeks": 2, "start": date(2030, 1, 7)}
    data["stops"] = "Pilot Lab\nBeta, shipping 0, measuring 3\nAlpha"
    star.post("organiser", "planning:generate", data=data)
    assert star.get("organiser", "planning:generate").context["form"].initial == data


def test_editing_a_visit_can_move_the_later_ones(star):
    visit = journey(star.comparison)[1].visit
    data = {name: getattr(visit, name) for name in visit.DATES} | {"move_later": "on"}
    page = star.post("pilot", "planning:visit", visit.pk, data=data | {"measure_to": "2030-01-01"})
    assert "is before the first day" in page.text
    star.post("pilot", "planning:visit", visit.pk, data=data | {"monitor_to": "2030-03-10"})
    assert _starts(star) == ["01-07", "01-28", "03-18"]


def test_the_real_circulation_goes_in_and_out_and_sets_each_due_date(db):
    cast = planned_case("ccauv-v-k5")
    table = (CASES / "ccauv-v-k5" / "circulation.csv").read_text()
    shorter = "\n".join(table.splitlines()[:3])
    page = cast.post("pilot", "planning:import_circulation", data={"pasted": shorter}, follow=True)
    assert "Not on the route: METAS" in page.text
    cast.post("pilot", "planning:import_circulation", data={"pasted": table})
    stays = journey(cast.comparison)
    assert tuple(stay.expected for stay in stays) == case("ccauv-v-k5").circulation
    exported = cast.get("alpha", "planning:circulation_file").content.decode("utf-8-sig")
    assert exported.splitlines() == table.splitlines()
    assert due_dates_of(cast.comparison).day(stays[1].laboratory, "annex_b") == date(2017, 6, 4)
