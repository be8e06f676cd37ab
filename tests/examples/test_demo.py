"""`keycomp demo`, run once for real, and used as its accounts file says."""

import json
import re
import subprocess
from datetime import UTC, datetime

import pytest
import requests
from django.urls import reverse

from tests.processes import KEYCOMP, chromium, launched
from tests.tutorials import TUTORIALS, follow

STAGES = {
    "CCAUV.V-K5": "draft-b",
    "COOMET.M.G-S1": "draft-b",
    "SIMULATED-DRIFT": "draft-b",
    "SIMULATED-TMGO": "draft-a",
    "SIMULATED-ONSALA": "measurement",
    "SIMULATED-OPEN": "registration",
}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with launched("demo", tmp_path_factory.mktemp("demo")) as site:
        site.accounts = json.loads((site.data_dir / "demo-accounts.json").read_text())
        yield site


def account(demo, comparison, role, participant=None):
    wanted = {"comparison": comparison, "role": role, "participant": participant}
    return next(each for each in demo.accounts if wanted.items() <= each.items())


def post(session, url, **data):
    session.get(url)
    return session.post(url, {"csrfmiddlewaretoken": session.cookies["csrftoken"], **data})


def test_it_has_six_comparisons_and_an_account_for_every_role_and_institute(demo):
    keys = {"email", "password", "token", "comparison", "role", "participant"}
    assert all(
        set(each) == keys and each["email"].endswith("@example.org") for each in demo.accounts
    )
    assert len({each["password"] for each in demo.accounts}) == len(demo.accounts)
    institutes = dict(zip(STAGES, [14, 2, 6, 14, 19, 6], strict=True))
    for identifier, number in institutes.items():
        roles = [each["role"] for each in demo.accounts if each["comparison"] == identifier]
        assert sorted(roles) == ["organiser", *["participant"] * number, "pilot", "reviewer"]
    listed = requests.get(f"{demo.url}/api/v1/comparisons/").json()["results"]
    assert {each["identifier"]: each["stage"] for each in listed} == STAGES


def test_a_password_and_a_click_both_sign_in(demo):
    late = account(demo, "SIMULATED-ONSALA", "participant", "Laboratory 19")
    by_password = post(
        requests.Session(),
        f"{demo.url}/accounts/login/",
        login=late["email"],
        password=late["password"],
    )
    by_click = post(requests.Session(), f"{demo.url}/demo/", email=late["email"])
    for home in (by_password, by_click):
        assert "Submit your results" in home.text
    due = datetime.strptime(re.search(r"due (\d+ \w+ \d+)", by_click.text)[1] + " Z", "%d %b %Y %z")
    assert 0 < (due - datetime.now(UTC)).days <= 14


def test_the_drifting_comparison_is_public_linked_and_marked_as_simulated(demo):
    page = requests.get(f"{demo.url}/comparisons/simulated-drift/").text
    assert "simulated results" in page
    history = requests.get(f"{demo.url}{reverse('reports:history')}?institute=Laboratory 2").text
    assert "SIMULATED-EARLIER" in history


def test_loaded_results_are_not_late(demo):
    session, pilot = requests.Session(), account(demo, "SIMULATED-TMGO", "pilot")
    post(session, f"{demo.url}/demo/", email=pilot["email"])
    page = session.get(demo.url + reverse("submissions:receipts", args=["simulated-tmgo"])).text
    assert "Laboratory 12" in page
    assert ">late<" not in page


def test_its_audit_trails_verify(demo):
    command = [KEYCOMP, "audit", "--json", "--data-dir", str(demo.data_dir)]
    answer = subprocess.run(command, env=demo.environment, capture_output=True, check=True)
    assert {each["comparison"]: each["problems"] for each in json.loads(answer.stdout)} == {
        identifier: [] for identifier in STAGES
    }


# Last, since the tutorials change the demo.
@pytest.mark.browser
@pytest.mark.parametrize("name", TUTORIALS)
def test_a_tutorial_can_be_followed_word_for_word(demo, name):
    with chromium() as browser:
        follow(name, browser, demo)
    assert "Traceback" not in "".join(demo.output)
