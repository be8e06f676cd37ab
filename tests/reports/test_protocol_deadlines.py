"""The protocol prints the deadlines that the site enforces."""

import re
from datetime import date

from apps.comparisons import setup
from apps.planning.circulation import visits
from apps.planning.due import due_dates_of
from apps.reports import protocol
from tests.planning.steps import Stop, set_dates
from tests.reports import steps


def printed(version):
    return " ".join(re.sub("<[^>]+>", " ", steps.page_of(version)).split())


def test_each_laboratory_has_the_date_that_the_site_holds_it_to(artefact_cast):
    cast, pilot = artefact_cast, artefact_cast.viewer("pilot")
    set_dates(cast, annex_b=date(2031, 12, 24))
    stops = [Stop(participant=name) for name in ("Pilot Lab", "Alpha")]
    visits.generate(pilot, stops, date(2031, 3, 3))
    preview = steps.finish(protocol.preview(pilot))

    page, dates = printed(preview), due_dates_of(cast.comparison)
    due = {one.name: dates.day(one, "annex_b") for one in cast.comparison.participants.all()}
    assert len(set(due.values())) == 3
    assert "Due " + " ".join(f"{name} {day}" for name, day in due.items()) in page
    assert page.count("2031-12-24") == 1  # Beta's, which has no visit
    assert "has ended everywhere on Earth" in page

    setup.change_settings(pilot, time_zone="Europe/Paris", keep_draft_b_to_members=True)
    assert not protocol.is_current(cast.viewer("pilot"), preview)
    page = printed(steps.finish(protocol.preview(cast.viewer("pilot"))))
    assert "in the time zone Europe/Paris" in page
    assert "become public with the final report" in page
