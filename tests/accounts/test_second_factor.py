"""A requirement asks that this session or token has passed, not that the account is enrolled."""

import pytest
from allauth.mfa.models import Authenticator
from django.forms import model_to_dict
from django.test import Client
from django.urls import reverse

from apps.accounts.models import Token
from apps.comparisons.forms import SettingsForm
from apps.comparisons.stages import Stage
from tests.accounts.steps import code, confirm, enrol, is_signed_in, later, script, signed_in
from tests.cast import PASSWORD
from tests.submissions import steps

ASKS = "/accounts/2fa/reauthenticate/"


@pytest.fixture
def guarded(cast):
    cast.set(pilot_needs_second_factor=True)
    return cast


def api(cast, path=""):
    return f"/api/v1/comparisons/{cast.slug}/{path}"


def settings_form(cast, **changes):
    values = model_to_dict(cast.comparison, SettingsForm.Meta.fields) | changes
    return {name: value for name, value in values.items() if value is not False}


def test_enrolling_elsewhere_gives_nothing_to_a_session_or_token_of_the_password(cast):
    cast.jump_to(Stage.EVALUATION)
    cast.set(pilot_needs_second_factor=True)
    page, runs = cast.url("evaluations:index"), api(cast, "evaluation/runs/")
    thief, owner = signed_in("pilot"), signed_in("pilot")
    stolen = script(thief)
    owner.post("/accounts/reauthenticate/", {"password": PASSWORD})
    secret = owner.get("/accounts/2fa/totp/activate/").context["form"].secret
    owner.post("/accounts/2fa/totp/activate/", {"code": code(secret)})

    assert owner.get(page).status_code == script(owner).get(runs).status_code == 200
    assert thief.get(page).url == f"{ASKS}?next={page.replace('/', '%2F')}"
    assert stolen.get(runs).status_code == 404
    assert "made without it" in stolen.get(runs).text
    assert stolen.get(api(cast)).status_code == 200
    assert thief.post("/accounts/tokens/", {"name": "another"}).status_code == 403
    assert Token.objects.count() == 2


@pytest.mark.parametrize(
    "name",
    [
        "account_change_password",
        "accounts:erase",
        "mfa_deactivate_totp",
        "mfa_download_recovery_codes",
        "mfa_generate_recovery_codes",
        "mfa_view_recovery_codes",
    ],
)
def test_the_password_alone_neither_reads_nor_removes_the_second_factor(cast, name):
    thief = signed_in("pilot")
    enrol(cast.users["pilot"])
    thief.post("/accounts/reauthenticate/", {"password": PASSWORD})
    assert thief.get(reverse(name)).url.startswith(ASKS)
    assert thief.post(reverse(name)).url.startswith(ASKS)
    assert Authenticator.objects.count() == 1


def test_a_code_lifts_its_own_session_and_no_copy_of_the_cookie(guarded):
    owner, copy, page = signed_in("pilot"), Client(), guarded.url("comparisons:settings")
    copy.cookies["sessionid"] = owner.cookies["sessionid"].value
    enrol(guarded.users["pilot"])
    assert owner.post(owner.get(page).url, {"code": code(), "next": page}).url == page
    assert owner.get(page).status_code == 200
    assert not is_signed_in(copy)


def test_a_new_authenticator_voids_what_passed_the_old_one(guarded):
    enrol(guarded.users["pilot"])
    session = signed_in("pilot")
    token, inputs = script(session), api(guarded, "evaluation/link/")
    assert "made without it" not in token.get(inputs).text
    Authenticator.objects.all().delete()
    enrol(guarded.users["pilot"])
    assert session.get(guarded.url("comparisons:settings")).url.startswith(ASKS)
    assert "made without it" in token.get(inputs).text


def test_making_a_token_asks_again_and_keeps_the_form(cast):
    enrol(cast.users["alpha"])
    session = signed_in("alpha")
    with later(minutes=6):
        asked = session.post("/accounts/tokens/", {"name": "nightly", "read_only": "on"})
        asked = confirm(session, asked, "000000x")
        assert "Incorrect code" in asked.text
        assert not Token.objects.exists()
        assert confirm(session, asked).context["secret"]
    assert Token.objects.values_list("name", "read_only").get() == ("nightly", True)


def test_codes_cannot_be_guessed_there(cast):
    session = signed_in("alpha")
    enrol(cast.users["alpha"])
    asked, right = session.post("/accounts/tokens/", {"name": "script"}), code()
    for _ in range(5):
        confirm(session, asked, "wrong")
    assert "Too many failed" in confirm(session, asked, right).text


@pytest.mark.parametrize(
    "weaker", [{"pilot_needs_second_factor": False}, {"organiser_receives_results": True}]
)
def test_weakening_a_comparison_asks_again_and_no_token_does_it(guarded, weaker):
    enrol(guarded.users["pilot"])
    session, page = signed_in("pilot"), guarded.url("comparisons:settings")
    token, [(name, weak)] = script(session), weaker.items()
    assert token.patch(api(guarded, "settings/"), weaker, "application/json").status_code == 403
    assert (
        token.patch(api(guarded, "settings/"), {"title": "New"}, "application/json").status_code
        == 200
    )
    with later(minutes=6):
        assert session.post(page, settings_form(guarded, title="Newer")).status_code == 302
        asked = session.post(page, settings_form(guarded, **weaker))
        assert getattr(guarded.comparison, name) != weak
        assert confirm(session, asked).status_code == 302
    assert getattr(guarded.comparison, name) == weak


def test_inviting_a_pilot_asks_again_only_under_the_requirement(cast):
    token = script(signed_in("pilot"))
    enrol(cast.users["pilot"])

    def invite(token, role):
        offer = {"email": "new@example.org", "role": role}
        return token.post(api(cast, "invitations/"), offer, "application/json").status_code

    assert invite(token, "pilot") == 201
    cast.set(pilot_needs_second_factor=True)
    token = script(signed_in("pilot"))
    assert (invite(token, "pilot"), invite(token, "reviewer")) == (403, 201)


def test_an_organiser_who_receives_results_is_covered_and_can_still_plan(cast):
    cast.set(organiser_receives_results=True)
    steps.submit_all(cast)
    cast.set(pilot_needs_second_factor=True)
    session = signed_in("organiser")
    listed = api(cast, "submissions/")
    assert script(session).get(listed).status_code == 404
    assert "use two-factor sign-in" in session.get(cast.url("planning:dates")).text
    enrol(cast.users["organiser"])
    assert script(signed_in("organiser")).get(listed).json()["count"] > 0


def test_a_site_can_require_it_of_administrators(cast, settings):
    session, people = signed_in("administrator"), api(cast, "members/")
    token = script(session)
    assert token.get(people).status_code == 200
    settings.ADMINISTRATORS_NEED_SECOND_FACTOR = True
    assert token.get(people).status_code == 404
    assert session.get(cast.url("comparisons:people")).status_code == 404
    assert session.get(session.get("/administration/").url).url == "/accounts/2fa/totp/activate/"
    enrol(cast.users["administrator"])
    for page in ("/administration/", "/open/"):
        assert session.get(session.get(page).url).url.startswith(ASKS)
        assert signed_in("administrator").get(page).status_code == 200
