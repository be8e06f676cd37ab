"""The grid in Chromium, by mouse and by keyboard."""

import re
from html import unescape

import pytest
from playwright.sync_api import expect

from apps.comparisons import sealing
from apps.comparisons.stages import Stage
from tests.cast import Cast
from tests.pages.test_accessibility import WIDTH, Inspector
from tests.processes import chromium
from tests.reports import steps as reports
from tests.shared_data import shared
from tests.submissions import steps
from tests.submissions.mapping.sheets import BANDS, UNKNOWN, large

pytestmark = pytest.mark.browser


@pytest.fixture
def inspector(live_server, monkeypatch):
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright's loop runs in this thread
    expect.set_options(timeout=30_000)
    with chromium() as browser:
        inspector = Inspector(browser.new_page(), live_server.url)
        inspector.page.on("dialog", lambda dialog: dialog.accept())
        yield inspector
    assert inspector.faults == []


@pytest.fixture
def cast(transactional_db):
    cast = Cast("artefact")
    cast.jump_to(Stage.MEASUREMENT)
    return cast


def send(inspector, cast, who, file):
    inspector.act_as(cast.client(who))
    page = inspector.page
    page.goto(inspector.origin + cast.url("submissions:budget", steps.instrument(cast, who).pk))
    page.set_input_files("[name=uploads]", {"name": file[0], "mimeType": "", "buffer": file[1]})
    with page.expect_navigation():
        page.get_by_role("button", name="Preview").click()
    return page


def submit(page):
    if page.locator("#acknowledged").count():
        page.check("#acknowledged")
    page.get_by_role("button", name="Submit", exact=True).click()
    expect(page.get_by_text("Received.")).to_be_visible()


def nmia():
    path = shared("budgets/as-written/NMIA-magnitude.csv")
    return (path.name, path.read_bytes()), ["0.21", "0.29", "0.34", "0.44", "0.83", "1.36"]


@pytest.mark.parametrize("sheet", [nmia, lambda: (BANDS, ["0.26", "0.52", "0.78"])])
def test_the_released_report_prints_each_laboratorys_own_totals(sheet, cast, inspector):
    file, expanded = sheet()
    for who in steps.MEASURING:
        steps.submit(cast, who)
    page = send(inspector, cast, "alpha", file)
    expect(page.locator("#progress")).to_contain_text("no open questions")
    inspector.inspect()
    submit(page)

    page.set_viewport_size({"width": WIDTH, "height": 800})
    send(inspector, cast, "beta", UNKNOWN)
    expect(page.locator("#questions")).to_be_visible()
    expect(page.get_by_role("button", name="Submit", exact=True)).to_have_count(0)
    inspector.inspect()
    for row, role in ((5, "total-dof"), (6, "total-U")):
        menu = page.get_by_label(f"Role of row {row}")
        expect(menu).not_to_have_value(role)
        with page.expect_response("**/draft/"):
            menu.select_option(role)
    expect(page.locator("#progress")).to_contain_text("stated U 1.04, recomputed 1.02 %")
    for answer in page.locator("#answer-1").all():  # whether column B holds the contributions
        answer.click()
    expect(page.locator("#progress")).to_contain_text("no open questions")
    inspector.inspect()
    submit(page)

    sealing.seal(cast.viewer("pilot"))
    cast.jump_to(Stage.EVALUATION)
    text = unescape(re.sub("<[^>]+>", " ", reports.page_of(reports.release_draft_a(cast))))
    annex = text[text.rindex("Uncertainty budgets") :]
    alpha, _, beta = annex.partition("Beta")
    assert all(figure in alpha.split() for figure in expanded)
    assert "1.04" in beta.split()


def test_a_change_by_keyboard_keeps_the_focus_and_the_place(cast, inspector):
    steps.submit(cast, "pilot")
    sealing.seal(cast.viewer("pilot"))
    page = send(inspector, cast, "pilot", large(rows=60, bands=3))
    expect(page.locator("#reason")).to_be_empty()  # required, and no hindrance to a change
    total, role = page.locator("#progress .total").first, page.get_by_label("Role of row 50")
    before = total.inner_text()
    role.focus()
    top = role.bounding_box()["y"]
    page.keyboard.type("Not")
    expect(total).not_to_have_text(before, use_inner_text=True)
    expect(role).to_be_focused()
    expect(role).to_have_value("unused")
    assert role.bounding_box()["y"] == pytest.approx(top, abs=2)
    expect(page.locator("#announcer")).to_contain_text("recomputed u")

    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#t1-51-name")).to_be_focused()
    page.keyboard.type("Renamed")
    page.keyboard.press("Enter")
    expect(page.locator(".options", has_text="Renamed")).to_be_visible()
    expect(page.locator("#t1-51-name")).to_be_focused()


def test_a_change_that_does_not_arrive_is_not_hidden(cast, inspector):
    page = send(inspector, cast, "alpha", BANDS)
    page.route("**/draft/", lambda route: route.fulfill(body="Sign in"), times=1)
    page.get_by_label("Role of row 6").select_option("unused")
    expect(page.locator("#preview")).to_have_attribute("data-stale", "")
    page.click("#update")
    expect(page.locator("#progress")).to_contain_text("differs")
