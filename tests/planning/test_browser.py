"""Planning, editing and publishing a timetable, in Chromium and with a real worker."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cast import PASSWORD
from tests.processes import chromium, launched

FILL = """
import django
django.setup()
from tests.cast import Cast
from tests.planning.steps import add_instrument
cast = Cast()
cast.jump_to("registration")
for who in ("pilot", "alpha", "beta"):
    add_instrument(cast, who, f"FG5-{who}")
"""


def _timetable_as(browser, site, who, errors):
    page = browser.new_context().new_page()
    page.set_default_timeout(120_000)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.goto(f"{site.url}/accounts/login/?next=/comparisons/test-k1/timetable/")
    page.fill("[name=login]", f"{who}@example.org")
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.get_by_text("No timetable is published yet").wait_for()
    return page


def _put(page, cell, instrument):
    cell.get_by_role("link").click()
    page.get_by_label("Instrument").select_option(instrument)
    page.get_by_role("button", name="Save").click()
    page.locator("form.slot").wait_for(state="detached")


@pytest.mark.browser
def test_an_organiser_plans_edits_and_publishes(tmp_path):
    errors = []
    with chromium() as browser, launched("serve", tmp_path) as site:
        own = {"KEYCOMP_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "apps.config.settings"}
        subprocess.run([sys.executable, "-c", FILL], env=site.environment | own, check=True)
        page = _timetable_as(browser, site, "organiser", errors)
        page.get_by_role("link", name="Define the sessions").click()
        page.get_by_role("link", name="Add a session").click()
        page.get_by_label("First night").fill(str(datetime.now(UTC).date() + timedelta(days=30)))
        page.get_by_label("Number of nights").fill("3")
        page.get_by_role("button", name="Save session").click()
        page.get_by_role("link", name="On to the draft").click()
        page.get_by_role("link", name="Optimise").click()
        page.get_by_role("button", name="Optimise").click()
        page.wait_for_url("**/draft/")
        expect(page.locator("#missing")).to_have_text("0")
        expect(page.locator("#squares")).to_have_text("27")

        first, second = (page.locator(".grid tbody td").nth(n) for n in (0, 1))
        _put(page, first, second.inner_text())
        expect(page.get_by_role("alert")).to_contain_text("occupies a site at most once")
        expect(page.locator(".grid td.conflict")).to_have_count(3)
        expect(first.get_by_role("link")).to_be_focused()
        found = Axe().run(page).response["violations"]
        assert [one["id"] for one in found if one["impact"] in ("serious", "critical")] == []
        _put(page, first, "")
        expect(page.locator("#conflicts")).to_have_text("0")

        participant = _timetable_as(browser, site, "alpha", errors)
        page.get_by_role("link", name="Publish", exact=True).click()
        page.get_by_role("button", name="Publish").click()
        page.get_by_text("Version 1 is published").wait_for()
        participant.reload()
        cells = participant.locator(".grid tbody td")
        expect(cells.filter(has_text="FG5")).to_have_count(8)
        expect(cells.first).to_have_text("–")
    assert errors == []
