import re
import time

import pytest
from allauth.mfa.adapter import get_adapter
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.test import Client
from django.urls import reverse

from apps.accounts import administration, tokens
from apps.accounts.models import Token, User
from apps.metrology.errors import InputError
from tests.cast import PASSWORD, person, sent_mail

pytestmark = pytest.mark.django_db


def sign_in(client, password=PASSWORD, email="Alpha@example.org"):
    return client.post("/accounts/login/", {"login": email, "password": password})


def is_signed_in(client):
    return client.get("/accounts/").status_code == 200


def set_password(letter, password):
    client = Client()
    form = client.get(re.search(r"/accounts/password/reset/key/\S+", letter.body)[0]).url
    client.post(form, {"password1": password, "password2": password})


def test_repeated_wrong_passwords_lock_the_sign_in(client):
    person("alpha")
    for _ in range(5):
        sign_in(client, "wrong")
    assert "Too many failed" in sign_in(client).text
    assert not is_signed_in(client)


def test_changing_a_password_needs_the_current_one(client):
    client.force_login(person("alpha"))
    address, new = reverse("account_change_password"), "quite another phrase"
    back = re.search(r'name="next" value="(.*?)"', client.get(address).text)[1]
    data = {"oldpassword": "wrong", "password1": new, "password2": new, "next": back}
    assert "type your current password" in client.post(address, data).text
    assert client.post(address, data | {"oldpassword": PASSWORD}).url == "/accounts/"
    sign_in(other := Client(), new)
    assert is_signed_in(other)


def test_a_password_is_reset_by_mail_and_that_revokes_tokens(client):
    token = tokens.issue_token(person("alpha"), "made by whoever knew the old password")
    for email in ("alpha@example.org", "nobody@example.org"):
        assert client.post("/accounts/password/reset/", {"email": email}).status_code == 302
    (letter,) = sent_mail()
    set_password(letter, "another long password")
    assert tokens.user_of_token(token) is None
    sign_in(client, "another long password")
    assert is_signed_in(client)


def test_a_second_factor_is_set_up_and_then_asked_for(client):
    def code(secret):
        return format_hotp_value(hotp_value(secret, int(time.time()) // 30))

    person("alpha")
    sign_in(client)
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    secret = client.get("/accounts/2fa/totp/activate/").context["form"].secret
    client.post("/accounts/2fa/totp/activate/", {"code": code(secret)})
    assert get_adapter().decrypt(Authenticator.objects.get(type="totp").data["secret"]) == secret

    again = Client()
    assert sign_in(again).url == "/accounts/2fa/authenticate/"
    again.post("/accounts/2fa/authenticate/", {"code": "abcdef"})
    assert not is_signed_in(again)
    again.post("/accounts/2fa/authenticate/", {"code": code(secret)})
    assert is_signed_in(again)


def test_nobody_signs_up_or_changes_their_address(client):
    client.force_login(person("alpha"))
    assert client.get("/accounts/signup/").status_code == 404
    assert client.get("/accounts/email/").status_code == 404


def test_the_first_run_page_needs_its_secret_and_works_once(client):
    page = f"/first-run/{administration.first_run_secret()}/"
    data = {"name": "Administrator", "email": "a@example.org", "password": PASSWORD}
    assert client.get("/first-run/guess/").status_code == 404
    assert "passwords differ" in client.post(page, data | {"again": "other"}).text
    client.post(page, data | {"again": PASSWORD})
    assert client.get("/administration/").status_code == 200
    assert Client().get(page).status_code == 404
    assert "has been created" in Client().get(page).text
    assert "has been created" not in Client().get("/first-run/guess/").text


def test_the_sign_in_page_of_a_new_site_says_how_to_begin(client):
    assert "no administrator yet" in client.get("/accounts/login/").text
    person("administrator", is_administrator=True)
    assert "no administrator yet" not in client.get("/accounts/login/").text


def test_an_administrator_adds_and_disables_an_account(client):
    administrator = person("administrator", is_administrator=True)
    client.force_login(administrator)
    data = {"name": "Pilot", "email": "alpha@example.org", "may_open_comparisons": "on"}
    client.post("/administration/new/", data)
    set_password(sent_mail()[0], PASSWORD)
    pilot = Client()
    sign_in(pilot)
    assert pilot.get("/open/").status_code == 200
    assert pilot.get("/administration/").status_code == 404

    user = User.objects.get(email="alpha@example.org")
    token = tokens.issue_token(user, "script")
    client.post(f"/administration/{user.pk}/", {})
    assert not is_signed_in(pilot)
    assert "administrator can let it sign in" in pilot.get(sign_in(pilot).url).text
    assert tokens.user_of_token(token) is None
    with pytest.raises(InputError, match="lock yourself out"):
        administration.change_account(
            administrator, administrator, is_active=True, is_administrator=False
        )


def test_a_token_is_shown_once_stored_hashed_and_revoked_only_by_its_owner(client):
    client.force_login(person("alpha"))
    secret = client.post("/accounts/tokens/", {"name": "script"}).context["secret"]
    assert tokens.user_of_token(secret).email == "alpha@example.org"
    assert secret not in str(Token.objects.values().get()) + client.get("/accounts/tokens/").text

    revoke = f"/accounts/tokens/{Token.objects.get().pk}/revoke/"
    other = Client()
    other.force_login(person("beta"))
    assert other.post(revoke).status_code == 404
    client.post(revoke)
    assert tokens.user_of_token(secret) is None
