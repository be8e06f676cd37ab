import pytest
from django.db import models

from apps.comparisons import audit, extensions
from apps.comparisons.models import AuditEntry
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.metrology.errors import InputError
from apps.records.base import ImmutableError
from apps.submissions import instruments, results
from apps.submissions.budgets import submitting
from apps.submissions.completeness import budget_gaps
from apps.submissions.deliveries import delivered_at
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Submission
from tests.cast import sent_mail
from tests.planning.steps import due_in
from tests.submissions import steps
from tests.submissions.browsing import GOOD
from tests.submissions.test_snapshot import snapshot_of


def test_a_replacement_is_a_new_version_of_which_the_organiser_is_not_told(cast, gravimeter):
    first = steps.submit(cast, "alpha")
    trail = list(AuditEntry.objects.visible_to(cast.viewer("organiser")))
    second = steps.submit(cast, "alpha", 3)

    assert list(gravimeter.submissions.current().filter(kind=Kind.RESULTS)) == [second]
    assert steps.submit(cast, "alpha").version == 3
    assert list(AuditEntry.objects.visible_to(cast.viewer("organiser"))) == trail
    assert delivered_at(Kind.RESULTS, [cast.comparison])[first.participant_id] == first.created_at
    with pytest.raises(ImmutableError):
        first.save()


def test_only_the_owner_submits_and_only_while_it_is_open(cast, gravimeter):
    with pytest.raises(Hidden):
        results.submit_results(cast.viewer("beta"), gravimeter, Entry(pasted=GOOD))
    cast.jump_to(Stage.REGISTRATION)
    with pytest.raises(WrongStage):
        steps.submit(cast, "alpha")


def test_late_is_marked_on_the_mailed_receipt(cast, gravimeter):
    due_in(cast, "annex_b", 1)
    assert not steps.submit(cast, "alpha").late
    due_in(cast, "annex_b", -2)
    sent_mail()

    late = steps.submit(cast, "alpha", 3)

    (letter,) = sent_mail()
    assert letter.to == ["alpha@example.org"]
    assert late.sha256 in letter.body
    assert "(late)" in letter.body
    assert "9796227" not in letter.body


def test_one_file_serves_two_instruments(cast, gravimeter):
    second = steps.register(cast, "alpha", "AG-2")
    entry = Entry(pasted=GOOD.replace("AG-A,B", "AG-2,B"))
    submission = results.submit_results(cast.viewer("alpha"), second, entry, acknowledged=True)

    assert [each.site for each in results.results_in(submission)] == ["B"]
    assert "rows of AG-A are left out" in submission.warnings[0]
    assert delivered_at(Kind.RESULTS, [cast.comparison])[second.participant_id] is None


def test_a_sealed_institute_changes_only_with_a_reason_that_is_printed(cast):
    steps.submit_all(cast)
    with pytest.raises(InputError, match="report will print"):
        steps.submit(cast, "pilot", 3)
    steps.submit(cast, "pilot", 3, reason="First\nslip.")
    cast.jump_to(Stage.EVALUATION)
    steps.submit(cast, "pilot", 4, reason="Second slip.")

    reasons = [note.partition("after sealing its results. ")[2] for note in snapshot_of(cast).notes]
    assert reasons == ["Its reason: First slip.", "Its reason: Second slip."]


def test_withdrawing_and_entering_again(cast):
    steps.submit_all(cast)
    alpha, gravimeter = cast.viewer("alpha"), steps.instrument(cast, "alpha")
    whole = snapshot_of(cast)

    cast.post("alpha", "submissions:withdraw", gravimeter.pk)

    assert {each.instrument for each in snapshot_of(cast).observations} == {"AG-P", "AG-B"}
    assert snapshot_of(cast).notes == ("Alpha withdrew AG-A before submissions closed.",)
    assert alpha.institute.pk not in delivered_at(Kind.RESULTS, [cast.comparison])
    with pytest.raises(InputError, match="is withdrawn"):
        steps.submit(cast, "alpha", 3)
    instruments.enter_again(alpha, gravimeter)
    assert snapshot_of(cast) == whole


def test_the_participant_is_told_of_an_incomplete_budget_in_time(cast):
    steps.submit_all(cast)
    cast.set(require_budget=True)
    alpha, gravimeter = cast.viewer("alpha"), steps.instrument(cast, "alpha")
    sent_mail()
    document = submitting.submit_budget(alpha, gravimeter, files=[("budget.pdf", b"%PDF-")])

    assert "stay out of the drafts" in sent_mail()[0].body
    assert any("Complete the budget" in duty.text for duty in extensions.duties_of([alpha]))
    assert delivered_at(Kind.BUDGET, [cast.comparison])[alpha.institute.pk]

    submitting.accept_as_document(cast.viewer("pilot"), document, "Signed and complete.")
    assert budget_gaps(Submission.objects.visible_to(alpha)) == {}
    assert snapshot_of(cast).budgets[0].accepted_as_document == "Signed and complete."
    submitting.submit_budget(alpha, gravimeter, files=[("budget.pdf", b"%PDF-2")])
    assert snapshot_of(cast).budgets == ()


@pytest.mark.parametrize(
    "change", [{"content": "[]"}, {"content": "x"}, {"late": True}, {"sha256": "0" * 64}]
)
def test_the_audit_finds_a_changed_row(cast, gravimeter, change):
    submission = steps.submit(cast, "alpha")
    assert list(audit.verify(cast.comparison)) == []
    models.QuerySet(Submission).filter(pk=submission.pk).update(**change)
    (finding,) = audit.verify(cast.comparison)
    assert "Results of AG-A, version 1 differs" in finding


def test_a_complete_budget_is_judged_again_when_the_protocol_asks_for_more(cast, gravimeter):
    cast.set(require_budget=True)
    steps.submit_budget(cast, "alpha")
    assert budget_gaps(gravimeter.submissions.all()) == {}
    cast.set(required_influences="Sunspots")
    assert "Sunspots" in budget_gaps(gravimeter.submissions.all())[gravimeter.pk]
