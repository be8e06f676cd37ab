"""Reading the workbench's pages as a pilot would."""

import json

from bs4 import BeautifulSoup

from tests.cast import run_jobs


def soup(response):
    assert response.status_code == 200
    return BeautifulSoup(response.text, "html.parser")


def rows(page, label):
    """A table's cells as text, by the first of each row."""
    found = page.find(attrs={"aria-label": label}).select("tbody tr")
    cells = [
        [cell.get_text(" ", strip=True) for cell in row.find_all(["th", "td"])] for row in found
    ]
    return {row[0]: row[1:] for row in cells}


def number(text):
    return float(text.replace("−", "-").replace("\u202f", ""))


def link(page, label):
    return page.find("a", attrs={"aria-label": label})["href"]


def figure(page, name):
    return json.loads(page.find("script", id=name).string)


def after_job(client, response):
    """The page that a job leads to."""
    assert response.status_code == 302
    run_jobs()
    return soup(client.get(response.url, follow=True))
