import re
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons import applications, invitations, people
from apps.comparisons.models import Application, Membership, Role
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from tests.cast import PASSWORD, sent_mail

NEW_ACCOUNT = {"name": "Operator 2", "password": PASSWORD, "again": PASSWORD}


def invite(cast, email="new@example.org", by="pilot", role=Role.PARTICIPANT, institute="alpha"):
    return invitations.invite(cast.viewer(by), email, role, institute and cast.institute(institute))


def test_an_invitation_creates_an_account_once_and_tells_the_institute(cast, client):
    data = {"email": "New@Example.org", "role": "participant"}
    data["participant"] = cast.institute("alpha").pk
    page = cast.post("pilot", "comparisons:invite", data=data, follow=True)
    (letter,) = sent_mail()
    link = re.search(r"/invitations/\w+/", letter.body)[0]
    assert letter.to == ["new@example.org"]
    assert link in page.text, "with no mail server, the inviter can copy the link"

    assert client.post(link, NEW_ACCOUNT).url == cast.url("comparisons:overview")
    assert Membership.objects.get(user__email="new@example.org").participant.name == "Alpha"
    assert client.get(cast.url("comparisons:setup")).status_code == 200
    assert [letter.to for letter in sent_mail()] == [["alpha@example.org"]]
    assert client.get(link).status_code == 404


def test_with_a_mail_server_the_inviter_does_not_see_the_link(cast, settings):
    settings.MAIL_GOES_OUT = True
    data = {"email": "new@example.org", "role": "reviewer"}
    page = cast.post("pilot", "comparisons:invite", data=data, follow=True)
    assert re.search(r"/invitations/\w+/", sent_mail()[0].body)[0] not in page.text


def test_an_invitation_expires_and_can_be_replaced_or_revoked(cast):
    first = invite(cast)
    with time_machine.travel(timezone.now() + timedelta(days=14, minutes=1)):
        assert invitations.find(first) is None
    second = invite(cast)
    assert invitations.find(first) is None
    cast.post("pilot", "comparisons:revoke", invitations.find(second).pk)
    with pytest.raises(InputError, match="revoked"):
        invitations.accept_with_new_account(second, "Operator 2", PASSWORD)
    assert not User.objects.filter(email="new@example.org").exists()


def test_a_link_never_opens_an_account_that_exists(cast, client):
    link = f"/invitations/{invite(cast, 'outsider@example.org')}/"
    assert client.post(link, NEW_ACCOUNT).url.startswith("/accounts/login/")
    assert cast.client("pilot").post(link).status_code == 403
    assert cast.viewer("outsider").participant is None
    cast.client("outsider").post(link)
    assert cast.viewer("outsider").participant.name == "Alpha"


def test_somebody_else_at_the_browser_signs_out_and_is_back_at_the_invitation(cast):
    link, browser = f"/invitations/{invite(cast)}/", cast.client("pilot")
    assert f'name="next" value="{link}"' in browser.get(link).text
    assert (
        "Accept invitation" in browser.post("/accounts/logout/", {"next": link}, follow=True).text
    )


def test_a_participant_manages_only_its_own_colleagues(cast):
    assert not invitations.find(invite(cast, by="alpha")).by_administrator
    for role, institute in [
        (Role.PARTICIPANT, "beta"),
        (Role.ORGANISER, "alpha"),
        (Role.PILOT, None),
    ]:
        with pytest.raises(Hidden):
            invite(cast, by="alpha", role=role, institute=institute)
    other = cast.comparison.memberships.get(user=cast.users["beta"])
    assert cast.post("alpha", "comparisons:remove_member", other.pk).status_code == 404


def test_nobody_acts_for_two_institutes(cast):
    for email in ("pilot@example.org", "beta@example.org"):
        with pytest.raises(InputError, match=r"belongs or belonged to|here already"):
            invite(cast, email)


def test_leaving_one_institute_does_not_open_another_while_results_are_blind(cast):
    cast.set(stage=Stage.MEASUREMENT, holds_results=True)
    people.remove(cast.viewer("pilot"), cast.comparison.memberships.get(user=cast.users["beta"]))
    with pytest.raises(InputError, match="belonged to Beta"):
        invite(cast, "beta@example.org")


def test_an_organiser_who_saw_results_cannot_join_an_unsealed_institute(cast):
    cast.set(stage=Stage.MEASUREMENT, holds_results=True, organiser_receives_results=True)
    with pytest.raises(InputError, match="could see others' results"):
        invite(cast, "organiser@example.org")


def test_a_role_from_an_administrator_is_shown_to_pilot_and_participants(cast):
    secret = invite(cast, "administrator@example.org", "administrator", Role.PILOT, None)
    sent_mail()
    invitations.accept(secret, cast.users["administrator"])
    told = {letter.to[0].partition("@")[0] for letter in sent_mail()}
    assert told == {"pilot", "alpha", "beta"}
    assert "granted by an administrator" in cast.get("beta", "comparisons:people").text
    assert "administrator granted the role" in cast.get("beta", "comparisons:audit").text


def test_removal_takes_effect_at_once_and_voids_the_persons_invitations(cast):
    session, way_back = cast.client("alpha"), invite(cast, by="alpha")
    membership = cast.comparison.memberships.get(user=cast.users["alpha"])
    cast.post("pilot", "comparisons:remove_member", membership.pk)
    assert session.get(cast.url("comparisons:setup")).status_code == 404
    assert invitations.find(way_back) is None
    assert sent_mail()[-1].to == ["alpha@example.org"]


def test_the_last_pilot_stays(cast):
    with pytest.raises(InputError, match="needs a pilot"):
        people.remove(cast.viewer("pilot"), cast.comparison.memberships.get(role=Role.PILOT))


def test_an_application_is_accepted(cast):
    data = {"name": "Gamma", "message": "We have an FG5."}
    assert "by invitation only" in cast.post("outsider", "comparisons:apply", data=data).text
    cast.set(open_to_applications=True)
    cast.post("outsider", "comparisons:apply", data=data)
    assert "We have an FG5." in cast.get("pilot", "comparisons:people").text
    assert "Gamma" not in cast.get("alpha", "comparisons:people").text
    cast.post("pilot", "comparisons:accept", Application.objects.get().pk)
    assert cast.viewer("outsider").participant.name == "Gamma"
    assert "accepted" in sent_mail()[-1].subject


def test_an_application_cannot_join_an_institute_that_is_there(cast):
    cast.set(open_to_applications=True)
    application = applications.apply(cast.viewer("outsider"), name="alpha")
    with pytest.raises(InputError, match="takes part already"):
        applications.accept(cast.viewer("pilot"), application)
    cast.post("pilot", "comparisons:decline", application.pk, data={"reason": "Ask a colleague."})
    assert "Ask a colleague." in sent_mail()[-1].body
    assert not cast.viewer("outsider").roles


def test_the_link_to_pass_on_stands_apart_for_copying(cast):
    data = {"email": "new@example.org", "role": "reviewer"}
    page = cast.post("pilot", "comparisons:invite", data=data, follow=True)
    link = re.search(r"\S+/invitations/\w+/", sent_mail()[0].body)[0]
    assert f"<code>{link}</code>" in page.text
