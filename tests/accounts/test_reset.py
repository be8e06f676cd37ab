"""Resetting a lost authenticator."""

from allauth.mfa.models import Authenticator

from apps.accounts.models import User
from apps.comparisons import audit
from apps.config import installation
from apps.config.cli import main
from tests.accounts.steps import confirm, enrol, is_signed_in, later, script, signed_in
from tests.cast import sent_mail

REASON = {"reason": "I called the institute."}


def page(cast, who):
    return f"/administration/{cast.users[who].pk}/reset/"


def test_a_pilots_reset_is_recorded_and_told_and_lets_no_administrator_in(cast):
    pilot = cast.users["pilot"]
    enrol(pilot)
    session = signed_in("pilot")
    token = script(session)
    sent_mail()
    administrator = cast.client("administrator")
    assert administrator.post(page(cast, "pilot"), {"reason": " "}).status_code == 200
    assert Authenticator.objects.exists()
    answer = administrator.post(page(cast, "pilot"), REASON, follow=True)

    assert "/password/reset/key/" not in answer.text
    assert User.objects.get(pk=pilot.pk).password == pilot.password
    assert (is_signed_in(session), token.get("/api/v1/me/").status_code) == (False, 401)
    letters = {letter.to[0].partition("@")[0]: letter.body for letter in sent_mail()}
    assert letters.keys() == {"pilot", "alpha", "beta"}
    assert all(text in letters["pilot"] for text in (REASON["reason"], "Administrator account"))
    assert "reset the two-factor sign-in of Pilot account" in letters["alpha"]
    assert "reset the two-factor" in cast.get("reviewer", "comparisons:audit").text
    assert REASON["reason"] in signed_in("pilot").get("/accounts/log/").text
    assert list(audit.verify(cast.comparison)) == []


def test_only_an_administrator_does_it_with_a_fresh_code_and_never_to_itself(cast):
    for who in ("administrator", "alpha"):
        enrol(cast.users[who])
    assert cast.client("pilot").post(page(cast, "alpha"), REASON).status_code == 404
    session = signed_in("administrator")
    assert "Another administrator" in session.post(page(cast, "administrator"), REASON).text
    assert "has no two-factor" in session.post(page(cast, "beta"), REASON).text
    with later(minutes=6):
        asked = session.post(page(cast, "alpha"), REASON)
        assert Authenticator.objects.count() == 2
        confirm(session, asked)
    assert Authenticator.objects.get().user == cast.users["administrator"]


def test_the_command_line_does_it_on_the_record_too(cast, monkeypatch, capsys):
    monkeypatch.setattr(installation, "open_existing", lambda data_dir: None)
    enrol(cast.users["pilot"])
    assert main(["reset-second-factor", "nobody@example.org", "--reason", "In person."]) == 2
    assert main(["reset-second-factor", "Pilot@example.org", "--reason", "In person."]) == 0
    assert "Whoever runs the server reset" in cast.get("alpha", "comparisons:audit").text
