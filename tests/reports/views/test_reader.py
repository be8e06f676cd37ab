import pytest
from lxml import html
from playwright.sync_api import expect

from tests.cast import Cast
from tests.processes import chromium
from tests.reports import steps


@pytest.mark.browser
def test_a_participant_comments_on_a_result_while_reading_the_frozen_page(live_server):
    cast = Cast()
    address = live_server.url + cast.url("reports:read", steps.release_draft_a(cast).pk)
    session = cast.client("alpha").cookies["sessionid"].value
    with chromium() as browser:
        page, errors = browser.new_page(), []
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(address)
        page.locator(".graph").first.scroll_into_view_if_needed()
        expect(page.locator(".graph svg").first).to_be_visible(timeout=30_000)

        page.get_by_role("link", name="Comment on AG-A").first.click()
        page.get_by_role("textbox", name="Comment").fill("Is this ours?")
        page.get_by_role("button", name="Post comment").click()
        page.get_by_role("link", name="Back to this place").click()
        expect(page.locator("tr:target").get_by_role("link", name="1 comment on")).to_be_visible()
    assert errors == []


def test_a_released_page_loads_nothing_but_its_own_frozen_files(cast):
    version = steps.release_draft_a(cast)
    loaded = html.fromstring(steps.page_of(version)).xpath("//link/@href | //@src")
    assets = version.files.filter(format="asset").values_list("file__name", flat=True)
    assert {"reader.css", "reader.js"} <= set(assets)
    assert set(loaded) == {"data:,", *(f"?asset={name}" for name in assets)}
