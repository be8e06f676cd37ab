import pytest
from django.apps import apps
from django.db.models import QuerySet

from apps.accounts.models import User
from apps.comparisons import audit, invitations
from apps.comparisons.models import AuditEntry, Role
from apps.comparisons.stages import Stage
from apps.planning import feeds
from apps.reports import comments
from tests.accounts.steps import enrol, is_signed_in, script, signed_in
from tests.cast import PASSWORD, Cast, person, sent_mail
from tests.reports import steps as reports
from tests.submissions import steps


def erase(client, who, page="/accounts/erase/", password=PASSWORD):
    return client.post(page, {"email": f"{who}@example.org", "password": password})


def tables_with(text):
    return {
        model._meta.label
        for model in apps.get_models()
        if text in str(list(QuerySet(model).values_list()))
    }


def test_the_person_goes_and_the_record_still_verifies(cast):
    alpha, pilot = cast.users["alpha"], cast.viewer("pilot")
    elsewhere = Cast("artefact", "TEST-K2")
    invitations.invite(elsewhere.viewer("pilot"), alpha.email, Role.REVIEWER)
    invitations.invite(pilot, f"not.{alpha.email}", Role.REVIEWER)
    invitations.accept(invitations.invite(pilot, alpha.email, Role.REVIEWER), alpha)
    steps.submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    draft = reports.release_draft_a(cast)
    thread = comments.comment(cast.viewer("alpha"), draft, "", "Why this method?")
    calendar = feeds.issue(alpha)
    enrol(alpha)
    session, other = signed_in("alpha"), signed_in("alpha")
    token = script(session)
    hashes = set(AuditEntry.objects.values_list("sha256", flat=True))
    sent_mail()

    assert erase(session, "alpha").url == "/"
    letters = [f"{letter.to[0]}: {letter.body}" for letter in sent_mail()]
    assert any(text.startswith(f"{alpha.email}: Your account") for text in letters)
    told = "pilot@example.org: An account was erased. Its role as participant (Alpha) and reviewer"
    assert any(text.startswith(told) for text in letters)
    for start in (" ", "<", "'", ":"):
        assert tables_with(start + alpha.email) == set()
    assert tables_with(alpha.name) == {"submissions.Submission"}  # its receipt
    assert not is_signed_in(other)
    assert (token.get("/api/v1/me/").status_code, feeds.owner_of(calendar)) == (401, None)

    assert hashes < set(AuditEntry.objects.values_list("sha256", flat=True))
    assert list(audit.verify(cast.comparison)) == list(audit.verify(elsewhere.comparison)) == []
    assert audit.has_link(cast.comparison, draft.audit_head)
    trail = cast.get("pilot", "comparisons:audit").text
    assert all(text in trail for text in ("An erased account", f"not.{alpha.email}"))
    assert "[erased " not in trail
    assert "Erased account" in cast.get("beta", "reports:thread", thread.pk).text
    assert person("alpha").pk != alpha.pk


def test_an_entrys_person_can_be_neither_replaced_nor_erased_in_secret(cast):
    entry = AuditEntry.objects.exclude(actor_id=None).first()
    row = QuerySet(AuditEntry).filter(pk=entry.pk)
    row.update(actor="Other <o@example.org>", mentions={"Other <o@example.org>": "salt"})
    assert list(audit.verify(cast.comparison)) == [f"Entry {entry.number} was changed."]
    row.update(actor=entry.without(entry.actor, entry.mentions), mentions={})
    [finding] = audit.verify(cast.comparison)
    assert "though no account was erased" in finding


@pytest.mark.parametrize(
    ("who", "typed", "password", "cause"),
    [
        ("pilot", "pilot", PASSWORD, "only pilot of TEST-K1"),
        ("administrator", "administrator", PASSWORD, "needs an administrator"),
        ("alpha", "alpha", "wrong", "not your password"),
        ("alpha", "beta", PASSWORD, "To confirm, type alpha@example.org"),
    ],
)
def test_a_refusal_erases_nothing(cast, who, typed, password, cause):
    session, head = signed_in(who), audit.head(cast.comparison)
    assert cause in erase(session, typed, password=password).text
    assert (is_signed_in(session), audit.head(cast.comparison)) == (True, head)


def test_an_administrator_erases_on_request_and_cannot_bring_the_account_back(cast):
    session, page = signed_in("administrator"), f"/administration/{cast.users['beta'].pk}/"
    assert erase(signed_in("pilot"), "beta", f"{page}erase/").status_code == 404
    assert erase(session, "beta", f"{page}erase/").url == "/administration/"
    assert session.post(page, {"is_active": "on"}).status_code == 404
    assert not User.objects.get(pk=cast.users["beta"].pk).is_active
    assert AuditEntry.objects.first().actor.startswith("Administrator account")
