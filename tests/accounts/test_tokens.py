import pytest

from apps.accounts.models import Token
from tests.accounts.steps import is_signed_in, later, script, signed_in
from tests.cast import PASSWORD, sent_mail

ME = "/api/v1/me/"


@pytest.mark.parametrize(("form", "days"), [({}, 90), ({"days": 7}, 7)])
def test_a_new_token_expires(cast, form, days):
    token = script(signed_in("alpha"), **form)
    with later(days=days - 1):
        assert token.get(ME).status_code == 200
    with later(days=days):
        answer = token.get(ME)
        assert (answer.status_code, "expired on" in answer.text) == (401, True)
        assert ">expired<" in signed_in("alpha").get("/accounts/tokens/").text


def test_one_from_before_there_were_expiries_goes_on(cast):
    token = script(signed_in("alpha"))
    Token.objects.update(expires_at=None)
    with later(days=5000):
        assert token.get(ME).status_code == 200


def test_a_read_only_token_reads_and_changes_nothing(cast):
    token, address = script(signed_in("pilot"), read_only="on"), f"/api/v1/comparisons/{cast.slug}/"
    assert token.get(f"{address}invitations/").status_code == 200
    answer = token.patch(f"{address}settings/", {"title": "Changed"}, "application/json")
    assert (answer.status_code, answer.json()["code"]) == (403, "forbidden")
    assert cast.comparison.title != "Changed"


@pytest.mark.parametrize("revoke", [True, False])
def test_a_password_change_ends_other_sessions_and_offers_to_revoke_tokens(cast, revoke):
    owner, other = signed_in("alpha"), signed_in("alpha")
    token, page, new = script(other), "/accounts/password/change/", "quite another phrase"
    assert "Revoke my API token" in owner.get(page).text
    form = {"oldpassword": PASSWORD, "password1": new, "password2": new}
    owner.post(page, form | ({"revoke_tokens": "on"} if revoke else {}))
    assert (is_signed_in(owner), is_signed_in(other)) == (True, False)
    assert token.get(ME).status_code == (401 if revoke else 200)
    assert "password was changed" in sent_mail()[-1].body
