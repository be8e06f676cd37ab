from django.test import Client

from apps.accounts import tasks
from apps.accounts.models import AccountEvent, Token
from apps.comparisons import invitations, people, setup
from apps.comparisons.models import Role
from tests.accounts.steps import enrol, later, script, signed_in
from tests.cast import PASSWORD


def lines(client):
    return [str(event) for event in client.get("/accounts/log/").context["page"]][::-1]


def test_each_person_reads_their_own_sign_ins_tokens_and_rights(cast):
    user, pilot = cast.users["outsider"], cast.viewer("pilot")
    stranger = Client(REMOTE_ADDR="192.0.2.7", HTTP_USER_AGENT="<b>Mozilla Firefox/140")
    stranger.post("/accounts/login/", {"login": "Outsider@example.org", "password": "wrong"})
    enrol(user)
    stranger.post("/accounts/login/", {"login": user.email, "password": PASSWORD})
    stranger.post("/accounts/2fa/authenticate/", {"code": "wrong"})
    session = signed_in("outsider")
    script(session, read_only="on", days=7)
    until = Token.objects.get().expires_at.date()
    session.post(f"/accounts/tokens/{Token.objects.get().pk}/revoke/")
    people.remove(
        pilot, invitations.accept(invitations.invite(pilot, user.email, Role.REVIEWER), user)
    )
    rights = {"is_active": "on", "may_open_comparisons": "on"}
    cast.client("administrator").post(f"/administration/{user.pk}/", rights)

    assert lines(session) == [
        "A wrong password was given.",
        "A wrong code was given for the second factor.",
        "Gave a code from the authenticator.",
        "Signed in.",
        f"The read-only token “script” was made, to last until {until}.",
        "The token “script” was revoked.",
        "Became reviewer in TEST-K1.",
        "The role of reviewer in TEST-K1 was ended.",
        "The account may now open comparisons.",
    ]
    page = session.get("/accounts/log/").text
    assert all(text in page for text in ("192.0.2.7", ">Firefox<", "Administrator account"))
    assert "<b>" not in page
    assert not AccountEvent.objects.exclude(by=None).exclude(address="").exists()
    assert set(lines(cast.client("administrator"))) == {"Signed in."}


def test_a_role_that_ends_with_its_institute_is_logged(cast):
    setup.remove_participant(cast.viewer("pilot"), cast.institute("beta"))
    assert "ended with the institute" in lines(cast.client("beta"))[0]


def test_lines_are_kept_for_a_year(cast):
    signed_in("alpha")
    for days, kept in [(364, True), (366, False)]:
        with later(days=days):
            tasks.forget_old()
        assert cast.users["alpha"].events.exists() == kept
