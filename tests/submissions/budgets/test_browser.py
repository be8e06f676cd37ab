import pytest
from playwright.sync_api import expect

from tests.cast import PASSWORD, Cast
from tests.processes import chromium
from tests.submissions.budgets.pages import Operator


@pytest.mark.browser
def test_the_totals_follow_the_typing(live_server):
    address = live_server.url + Operator(Cast()).url("budget")
    with chromium() as browser:
        page, errors = browser.new_page(), []
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error))
        expect.set_options(timeout=30_000)
        page.goto(address)
        page.fill("[name=login]", "alpha@example.org")
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        page.get_by_text("Start from a blank budget").click()
        page.wait_for_load_state()

        for row, name, size in (("b0-0", "Laser", "3"), ("b1-0", "Tides", "4")):
            page.fill(f"[name={row}-name]", name)
            page.fill(f"[name={row}-type_a]", size)
        expect(page.locator("#b0-totals dd").first).to_have_text("3.00")
        expect(page.locator("#b1-totals dd").first).to_have_text("5.00")
        expect(page.locator("#standing")).to_contain_text("Complete.")
        page.keyboard.type("x")
        expect(page.locator("#b1-0-outcome")).to_contain_text("“4x” is not a number")
        expect(page.locator("#b1-totals dd")).to_have_count(0)
        expect(page.locator("[name=b1-0-type_a]")).to_be_focused()
        assert errors == []
