"""Every page in Chromium, at a phone's width: axe, the console, and the page's own width."""

import re

import pytest
import time_machine
from axe_playwright_python.base import AXE_SCRIPT
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import connections
from django.shortcuts import render
from django.urls import path, reverse

from apps.accounts import administration
from apps.config import urls as site
from apps.examples.company import Account, write_accounts
from apps.pages.routes import Site, site_page
from tests.accounts.steps import code, later
from tests.cast import PASSWORD, Cast, sent_mail
from tests.pages.life import NOW, Life
from tests.pages.tour import Tour
from tests.processes import chromium

pytestmark = pytest.mark.browser

WIDTH = 390
# A graph is drawn only once it comes near the window, so the window is a tall one.
HEIGHT = 4000
_DRAWN = """() => [...document.querySelectorAll(".plot[data-figure]")].every(plot =>
    plot.querySelector("svg") || !plot.offsetWidth
    || plot.getBoundingClientRect().top > innerHeight)"""
_FAULTS = """async () => {
    const {violations} = await axe.run({resultTypes: ["violations"], preload: false});
    const faults = violations.filter(one => ["serious", "critical"].includes(one.impact))
        .map(one => `${one.id} at ${one.nodes[0].html.slice(0, 200)}`);
    const {scrollWidth, clientWidth} = document.documentElement;
    return scrollWidth > clientWidth ? [...faults, `it is ${scrollWidth} px wide`] : faults;
}"""


class Inspector:
    def __init__(self, page, origin):
        self.page, self.origin, self.faults, self._errors = page, origin, [], []
        page.set_default_timeout(120_000)
        page.add_init_script(AXE_SCRIPT)
        page.on("console", self._hear)
        page.on("pageerror", lambda error: self._errors.append(str(error)))

    def act_as(self, client):
        self.page.context.clear_cookies()
        self.page.context.add_cookies(
            [{"name": k, "value": v.value, "url": self.origin} for k, v in client.cookies.items()]
        )

    def open(self, url, status=200):
        answer = self.page.goto(self.origin + url)
        assert answer.status == status, url
        self.inspect()

    def send(self, **fields):
        for name, text in fields.items():
            self.page.fill(f"[name={name}]", text)
        with self.page.expect_navigation():
            self.page.press(f"[name={name}]", "Enter")
        self.inspect()

    def inspect(self):
        self.page.wait_for_function(_DRAWN)
        found = [*self.page.evaluate(_FAULTS), *self._errors]
        self.faults += [f"{self.address}: {fault}" for fault in found]
        self._errors.clear()

    @property
    def address(self):
        return self.page.url.removeprefix(self.origin)

    def _hear(self, message):
        # Chromium reports an error page's own status, which `open` has checked.
        is_status = message.text.startswith("Failed to load resource")
        if message.type == "error" and not (is_status and message.location["url"] == self.page.url):
            self._errors.append(message.text)


@pytest.fixture
def inspector(live_server, monkeypatch):
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright runs a loop in this thread
    with chromium() as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        yield Inspector(page, live_server.url)
        connections.close_all()  # under that loop, Django has opened a connection of its own


def test_every_page_of_both_designs(inspector):
    """Each route once, and again wherever it shows a template that has not been seen."""
    seen = set()
    with time_machine.travel(NOW):
        for design in ("network", "artefact"):
            tour = Tour(Life(design, 1), with_api=False)
            for visit in tour:
                parts = {visit.route.name, *(each.name for each in visit.response.templates)}
                if visit.is_page and not parts <= seen:
                    seen |= parts
                    inspector.act_as(tour.clients[visit.who])
                    inspector.open(visit.url)
    assert {"reports:read", "evaluations:point", "evaluations:diagnostics"} <= seen
    assert not inspector.faults, "\n".join(inspector.faults)


def test_the_first_run_and_the_demo(inspector, settings):
    inspector.open(reverse("accounts:first_run", args=[administration.first_run_secret()]))
    Cast()
    settings.DEMO = True
    write_accounts([Account("alpha@example.org", "", "", "TEST-K1", "participant", "Alpha")])
    inspector.open(reverse("examples:roles"))
    assert not inspector.faults, "\n".join(inspector.faults)


def test_signing_in_with_two_factors_and_resetting_a_password(inspector):
    cast, page = Cast(), inspector.page
    inspector.act_as(cast.client("alpha"))
    inspector.open(reverse("account_reauthenticate") + "?next=/accounts/2fa/totp/activate/")
    inspector.send(password=PASSWORD)
    secret = page.locator("#authenticator_secret").input_value()
    with later():
        inspector.send(code=code(secret))
    assert inspector.address == reverse("mfa_view_recovery_codes")
    for name in ("index", "deactivate_totp", "generate_recovery_codes", "reauthenticate"):
        inspector.open(reverse(f"mfa_{name}"))
        assert inspector.address == reverse(f"mfa_{name}")

    page.context.clear_cookies()
    inspector.open(reverse("account_login"))
    inspector.send(login="alpha@example.org", password="not the password")
    inspector.send(password=PASSWORD)
    assert inspector.address == reverse("mfa_authenticate")

    page.context.clear_cookies()
    inspector.open(reverse("account_reset_password"))
    inspector.send(email="beta@example.org")
    inspector.open(re.search(r"/accounts/password/reset/key/\S+", sent_mail()[-1].body)[0])
    assert page.locator("[name=password1]").count() == 1
    assert not inspector.faults, "\n".join(inspector.faults)


@site_page(Site.PUBLIC)
def fail(request, status):
    if status == 429:
        return render(request, "429.html", status=status)
    raise {400: BadRequest, 403: PermissionDenied, 500: RuntimeError}[status]


urlpatterns = [path("fail/<int:status>/", fail), *site.urlpatterns]
handler400, handler403 = site.handler400, site.handler403
handler404, handler500 = site.handler404, site.handler500


@pytest.mark.urls(__name__)
def test_error_pages(inspector):
    cast = Cast()
    inspector.act_as(cast.client("alpha"))
    for status in (400, 403, 429, 500):
        inspector.open(f"/fail/{status}/", status)
    inspector.open("/absent/", 404)
    inspector.open(cast.url("submissions:register"), 409)
    assert not inspector.faults, "\n".join(inspector.faults)


def test_the_inspector_finds_each_kind_of_fault(inspector):
    inspector.page.goto("data:text/html,")
    inspector.page.set_content(
        '<html lang="en"><title>Bad</title><img style="width: 500px; height: 9px">'
        '<script>console.error("Broken")</script>'
    )
    inspector.inspect()
    found = " ".join(inspector.faults)
    assert all(fault in found for fault in ("image-alt", "px wide", "Broken"))
