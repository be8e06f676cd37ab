"""From nothing to an issued protocol with its timetable, in Chromium. All names are made up."""

import re
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from tests.processes import chromium, launched
from tests.test_whole_path import Person

GRAVIMETERS = [f"FG5-{number}" for number in range(901, 940)]
SITES = ["AG", "AH", "AI", "AJ", "AO", "AQ", "AS", "AT"]
START = date(2043, 8, 3)  # a Monday


def participants():
    yield "#\tCountry\tInstitution\tGravimeter(s)\tNMI or DI\tOperator(s)\tE-mail"
    for n in range(1, 31):
        own = " and ".join(GRAVIMETERS[n - 1 :: 30])
        people = f'"Operator {n}a\nOperator {n}b"\t{n}a@example.org {n}b@example.org'
        yield f"{n}\tCountry {n}\tLaboratory {n}\t{own}\t{'YES' if n <= 20 else 'NO'}\t{people}"


def timetable():
    yield "\t".join(["Date", "Pillar", *SITES])
    for week in range(5):
        yield f"Week {32 + week}"
        present = [*GRAVIMETERS, "-"][8 * week : 8 * week + 8]
        for night, shift in enumerate((0, 1, 3, 7)):
            day = START + timedelta(weeks=week, days=night)
            yield "\t".join([f"{day:%d.%m.%Y}", f"{day:%A}", *present[shift:], *present[:shift]])


def paste(pilot, lines):
    pilot.fill({"Or paste the table": "\n".join(lines)})


@pytest.mark.browser
def test_30_institutes_and_39_gravimeters_take_at_most_15_submissions(tmp_path):
    errors, posted = [], []
    with chromium() as browser, launched("serve", tmp_path) as site:
        pilot, operator = Person(browser, errors), Person(browser, errors)
        pilot.page.on("request", lambda sent: sent.method == "POST" and posted.append(sent.url))
        link = site.wait_for(r"administrator's account: (\S+)")[1]
        pilot.create_account(link, "Pilot", "Create account", **{"E-mail": "1a@example.org"})
        pilot.follow("Open a comparison")
        pilot.fill({"Identifier": "TRIAL-K2", "Title": "Absolute gravimeters"})
        pilot.fill({"Pilot laboratory": "Laboratory 1"})
        pilot.page.get_by_label("Network").check()
        pilot.press("Open comparison")

        pilot.follow("Edit station")
        pilot.fill({"Station": "Trial station", "Reference height": "1.25 m", "Altitude": "1683 m"})
        pilot.fill({"Latitude": "40° 07.86′ North", "Longitude": "105.2327 West"})
        pilot.press("Save station")
        pilot.follow("Upload sites")
        paste(pilot, ["site\tb", *(f"{name}\t-308.6" for name in SITES)])
        pilot.press("Read table")
        pilot.press("Save these gradients")
        pilot.follow("Edit settings")
        pilot.fill({"Required influence quantities": "· Laser frequency\n· Verticality"})
        pilot.press("Save settings")
        pilot.sees("Laser frequency; Verticality")

        pilot.tab("People")
        pilot.follow("Enter a table of participants")
        paste(pilot, participants())
        pilot.press("Read and preview")
        pilot.sees(
            re.compile(r"New institutes\s*29\s*New gravimeters\s*39\s*People to invite\s*59")
        )
        pilot.press("Enter this table")
        invitation = pilot.page.get_by_role("row").filter(has_text="30b@").get_by_role("cell")
        link = invitation.inner_text()

        pilot.tab("Deadlines")
        pilot.follow("Fill in the usual dates")
        pilot.fill({"Measurements start": f"{START}", "Measurements end": "2043-09-04"})
        pilot.page.locator("main form button").first.click()
        pilot.tab("Timetable")
        pilot.follow("Draft", "Import")
        paste(pilot, timetable())
        pilot.press("Import")
        pilot.page.locator("main").get_by_role("link", name="Publish", exact=True).click()
        pilot.page.locator("main form button").first.click()

        pilot.tab("Protocol")
        pilot.follow("Write it from the set-up")
        pilot.press("Make a preview")
        pilot.press("Issue the protocol")
        pilot.sees("The protocol is issued")
        assert len(posted) <= 15, posted

        operator.create_account(link, "Operator 30b", "Accept invitation")
        operator.tab("Reports")
        operator.follow("Technical protocol, version 1", "Read the protocol")
        for words in ("Laboratory 30", "Operator 30a, Operator 30b", "105.2327", "2043-10-16"):
            operator.sees(words)
        nights = operator.page.locator("#timetable")
        expect(nights.get_by_role("cell", name=re.compile("^FG5-9"))).to_have_count(39 * 4)
    assert errors == []
    assert "Traceback" not in "".join(site.output)
