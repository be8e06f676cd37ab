import pytest
from playwright.sync_api import expect

from tests.cast import PASSWORD, Cast
from tests.evaluations.steps import evaluated
from tests.processes import chromium


@pytest.mark.browser
def test_a_graph_keeps_to_its_place_when_the_window_changes(live_server):
    cast = Cast()
    [run] = evaluated(cast)
    address = live_server.url + cast.url("evaluations:run", run.pk)
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 900})
        expect.set_options(timeout=30_000)
        page.goto(address)
        page.fill("[name=login]", "pilot@example.org")
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        place, drawing = page.locator(".plot").first, page.locator(".plot .main-svg").first
        expect(drawing).to_have_attribute("width", "960")
        height = drawing.get_attribute("height")

        page.set_viewport_size({"width": 390, "height": 900})

        expect(drawing).not_to_have_attribute("width", "960")
        expect(drawing).to_have_attribute("height", height)
        assert drawing.bounding_box() == pytest.approx(place.bounding_box(), abs=1)

        # Graphs are drawn as they come into view, and all of them for paper.
        undrawn = page.locator(".plot:not(.js-plotly-plot)")
        page.set_viewport_size({"width": 390, "height": 100})
        page.reload()
        assert undrawn.count()
        page.pdf()
        expect(undrawn).to_have_count(0)
