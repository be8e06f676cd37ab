from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from axe_playwright_python.sync_playwright import Axe
from lxml import html

from apps.reports.document.report import list_anchors
from apps.reports.render.html import PAGE, render_bundle, render_html, render_prose
from tests.processes import chromium
from tests.reports.documents import DRAFT_A, THREE, artefacts, case, report_of


@pytest.mark.parametrize("name", ["coomet-m-g-s1", "simulated-onsala"])
def test_the_bundle_is_complete_and_has_every_anchor_once(name):
    report = report_of(case(name)[0])
    bundle = render_bundle(report)
    page = html.fromstring(bundle[PAGE].decode())
    assert sorted(page.xpath("//@id")) == sorted({one.id for one in list_anchors(report)})
    targets = {*bundle, "data:,", *(f"#{anchor}" for anchor in page.xpath("//@id"))}
    assert set(page.xpath("//@href | //@src")) <= targets
    assert not page.xpath("//script[not(@src) and not(@type='application/json')] | //@style")
    # The site rewrites these when it serves the page.
    for spelling in (b"<body>", b'href="report.css"', b'src="report.js"', b'src="plotly.min.js"'):
        assert bundle[PAGE].count(spelling) == 1


def test_discrepant_results_are_shaded_and_those_outside_the_reference_starred():
    snapshot = artefacts(THREE | {"D": ("2.00", "0.20")}, method="lcs")
    page = html.fromstring(render_bundle(report_of(snapshot))[PAGE].decode())
    assert page.xpath("//td[contains(@class, 'shaded')]/text()") == ["0.97*", "0.24"]


def test_prose_has_no_raw_html_unsafe_link_or_remote_picture():
    source = (
        "<script>x</script> [a](javascript:alert(1)) [b](//example.org) [c](data:text/html,x) "
        '![d](https://example.org/d.png) [e](https://example.org/"onclick="x)'
    )
    fragment = html.fromstring(render_prose(source))
    assert [element.tag for element in fragment.iter()] == ["p", "a"]
    assert fragment.xpath("//a/@href") == ["https://example.org/%22onclick=%22x"]
    assert "<script>x</script>" in fragment.text_content()


class Strict(SimpleHTTPRequestHandler):
    def end_headers(self):
        policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:"
        if self.path.endswith(PAGE):
            self.send_header("Content-Security-Policy", policy)
        super().end_headers()

    def log_message(self, *arguments):
        pass


@pytest.mark.browser
def test_graphs_load_as_they_come_into_view_on_a_phone(tmp_path):
    report = report_of(artefacts(THREE | {"<b>D</b>": ("2", "0.2")}, points=range(1, 13)), DRAFT_A)
    for name, content in (render_bundle(report) | {"single.html": render_html(report)}).items():
        (tmp_path / name).write_bytes(content)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Strict, directory=tmp_path)) as server:
        Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            with chromium() as browser:
                for name in ("single.html", PAGE):
                    page = browser.new_page(viewport={"width": 380, "height": 700})
                    visit(page, f"http://127.0.0.1:{server.server_port}/{name}")
                assert Axe().run(page).response["violations"] == []
        finally:
            server.shutdown()


def visit(page, address):
    errors = []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto(address)
    assert page.locator(".js-plotly-plot").count() == 0
    last = page.locator("#figure_doe_ratio_12")
    last.scroll_into_view_if_needed()
    last.locator(".xtick").last.wait_for()
    assert last.locator(".xtick").last.text_content() == "<b>D</b>"
    assert page.locator("#figure_doe_ratio_1 .main-svg").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert errors == []
