"""The manual as the site serves it, and the way to it from each page."""

from pathlib import Path
from urllib.parse import urlsplit

import pytest
from bs4 import BeautifulSoup
from django.contrib.staticfiles import finders

from apps.comparisons.stages import Stage
from apps.pages import help as helping
from apps.pages import manual
from tests.blindness.routes import all_routes

pytestmark = pytest.mark.django_db


def parsed(response):
    assert response.status_code == 200
    return BeautifulSoup(response.text, "html.parser")


def test_it_holds_every_page_and_every_link_leads_to_a_section(client, settings):
    assert {path.stem for path in settings.MANUAL_DIR.glob("*.md")} == set(manual.PAGES)
    pages = {url: parsed(client.get(url)) for url in map(manual.address, manual.PAGES)}
    places = {*pages, *(f"{url}#{one['id']}" for url in pages for one in pages[url].select("[id]"))}
    links = {
        url * link["href"].startswith("#") + link["href"]
        for url, page in pages.items()
        for link in page.select(".manual a")
        if not urlsplit(link["href"]).netloc
    }
    assert "/manual/participants/#checking-your-sheet" in links
    assert (links | set(map(manual.address, helping.SECTIONS))) - places == set()
    assert not any(page.select(".manual script") for page in pages.values())


def test_every_picture_is_described_and_served_and_none_is_left_over(client):
    pages = [parsed(client.get(url)) for url in map(manual.address, manual.PAGES)]
    pictures = [picture for page in pages for picture in page.select(".manual img")]
    assert all(picture["alt"] for picture in pictures)
    stored = {f"/static/manual/{path.name}" for path in Path(finders.find("manual")).iterdir()}
    assert {picture["src"] for picture in pictures} == stored
    assert {client.get(url)["Content-Type"] for url in stored} == {"image/png"}


def test_no_other_file_is_served(client):
    assert client.get("/manual/").url == "/manual/start/"
    assert client.get("/manual/screenshot/").status_code == 404


def test_help_names_only_routes_that_exist_and_each_once():
    names = {route.name for route in all_routes()}
    namespaces = {name.partition(":")[0] + ":" for name in names if ":" in name}
    listed = " ".join(helping.SECTIONS.values()).split()
    assert len(listed) == len(set(listed))
    assert set(listed) - names - namespaces == set()
    assert namespaces - set(listed) == {"manual:", "probes:"}


@pytest.mark.parametrize(
    ("who", "route", "section"),
    [
        ("pilot", "submissions:seal", "/manual/pilots/#sealing"),
        ("alpha", "submissions:index", "/manual/participants/#submitting"),
        ("public", "comparisons:overview", "/manual/start/#the-stages"),
    ],
)
def test_a_page_links_to_its_section(cast, who, route, section):
    cast.jump_to(Stage.MEASUREMENT)
    assert parsed(cast.get(who, route)).find("a", string="Help")["href"] == section


def test_a_hidden_page_offers_the_same_help_as_an_absent_one(cast):
    hidden = cast.get("alpha", "evaluations:index")
    absent = cast.client("alpha").get("/absent/")
    assert (hidden.status_code, absent.status_code) == (404, 404)
    assert 'href="/manual/start/">Help' in hidden.text
    assert 'href="/manual/start/">Help' in absent.text
