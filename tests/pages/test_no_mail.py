import pytest
from bs4 import BeautifulSoup

from apps.comparisons.stages import Stage


@pytest.mark.parametrize("goes_out", [True, False])
def test_one_notice_says_that_no_e_mail_goes_out(cast, settings, goes_out):
    settings.MAIL_GOES_OUT = goes_out
    cast.set(open_to_applications=True)
    applied = cast.post("outsider", "comparisons:apply", data={"name": "Gamma"}, follow=True)
    cast.jump_to(Stage.EVALUATION)
    for response in (
        applied,
        cast.client("alpha").get("/"),
        cast.client("administrator").get("/administration/"),
        cast.get("alpha", "reports:list"),
        cast.get("organiser", "planning:deadlines"),
        cast.get("pilot", "submissions:notices"),
    ):
        page = BeautifulSoup(response.text, "html.parser")
        assert response.status_code == 200
        assert ("sends no e-mail" in page.header.text) != goes_out
        assert "sends no e-mail" not in page.main.text
        assert "will get" not in page.main.text


@pytest.mark.parametrize("goes_out", [True, False])
def test_a_step_that_is_only_a_letter_says_what_to_do_instead(cast, client, settings, goes_out):
    settings.MAIL_GOES_OUT = goes_out
    cast.jump_to(Stage.MEASUREMENT)
    alpha = {"institute": cast.institute("alpha").pk}
    nudged = cast.post("organiser", "planning:nudge", data=alpha, follow=True)
    assert ("is reminded of what it owes" in nudged.text) == goes_out
    assert ("Write to Alpha yourself" in nudged.text) != goes_out
    reset = client.post("/accounts/password/reset/", {"email": "alpha@example.org"}, follow=True)
    assert ("sends no e-mail" in reset.text) != goes_out
