import pytest

from apps.comparisons.stages import Stage


@pytest.mark.parametrize("goes_out", [True, False])
def test_pages_promise_e_mail_only_where_it_goes_out(cast, client, settings, goes_out):
    settings.MAIL_GOES_OUT = goes_out
    cast.set(open_to_applications=True)
    applied = cast.post("outsider", "comparisons:apply", data={"name": "Gamma"}, follow=True)
    assert ("answer by e-mail" in applied.text) == goes_out
    cast.jump_to(Stage.MEASUREMENT)
    alpha = {"institute": cast.institute("alpha").pk}
    nudged = cast.post("organiser", "planning:nudge", data=alpha, follow=True)
    assert ("is reminded of what it owes" in nudged.text) == goes_out
    cast.jump_to(Stage.EVALUATION)
    for page in (
        client.post("/accounts/password/reset/", {"email": "alpha@example.org"}, follow=True),
        cast.get("organiser", "planning:deadlines"),
        cast.get("pilot", "submissions:notices"),
    ):
        assert ("sends no e-mail" in page.text) != goes_out
