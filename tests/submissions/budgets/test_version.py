from apps.comparisons import sealing
from apps.comparisons.stages import Stage
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.completeness import budget_gaps
from apps.submissions.models import Submission
from tests.cast import EVERYONE
from tests.submissions import steps
from tests.submissions.budgets.pages import Operator


def who_opens(cast, name, *arguments):
    codes = {who: cast.get(who, f"submissions:{name}", *arguments).status_code for who in EVERYONE}
    return {who for who, code in codes.items() if code == 200}


def test_only_its_institute_and_the_sighted_pilot_open_a_budget(cast):
    alpha = Operator(cast)
    steps.submit(cast, "pilot")
    budget = steps.submit_budget(cast, "alpha")
    assert who_opens(cast, "budget_view", budget.pk) == {"alpha"}
    openings = cast.comparison.audit_entries.filter(event="opened")
    assert not openings.exists()
    sealing.seal(cast.viewer("pilot"))
    for name in ("budget_view", "budget_csv"):
        assert who_opens(cast, name, budget.pk) == {"alpha", "pilot"}
    assert [entry.text for entry in openings.all()] == ["Opened the uncertainty budget of AG-A."]
    for name in ("budget", "budget_draft"):
        assert who_opens(cast, name, alpha.instrument.pk) == {"alpha"}
    alpha.edit("blank")
    for name in ("budget_draft", "budget_totals"):
        assert cast.client("pilot").post(alpha.url(name), alpha.fields).status_code == 404


def test_an_organiser_does_not_learn_that_a_budget_was_replaced(cast):
    cast.set(organiser_receives_results=True)
    alpha = Operator(cast)
    first = steps.submit_budget(cast, "alpha")
    second = submit_budget(
        cast.viewer("alpha"), alpha.instrument, alpha.budgets[:1], acknowledged=True
    )
    assert cast.get("organiser", "submissions:budget_view", first.pk).status_code == 404
    seen = cast.get("organiser", "submissions:budget_view", second.pk).text
    assert "Glass wedges" in seen
    assert "Version" not in seen
    assert "Earth tide" not in seen
    assert "Version 2" in cast.get("alpha", "submissions:budget_view", second.pk).text
    assert "does not count" in cast.get("alpha", "submissions:budget_view", first.pk).text


def test_the_pilot_accepts_a_document_and_takes_that_back(cast):
    steps.submit_all(cast)
    cast.set(require_budget=True)
    instrument = steps.instrument(cast, "alpha")
    budget = submit_budget(cast.viewer("alpha"), instrument, files=[("b.pdf", b"%PDF-")])

    def decide(who, **data):
        return cast.post(who, "submissions:budget_accept", budget.pk, data=data, follow=True)

    assert "Accept as a document" in cast.get("pilot", "submissions:budget_view", budget.pk).text
    assert cast.get("alpha", "submissions:budget_csv", budget.pk).status_code == 404
    assert decide("alpha", reason="Ours is fine").status_code == 404
    assert "Give a reason." in decide("pilot", reason=" ").text
    assert "Accepted as a document." in decide("pilot", reason="Read in full").text
    assert instrument.pk not in budget_gaps(Submission.objects.all())
    assert "stay out of the drafts" in decide("pilot", revoke="").text
    assert instrument.pk in budget_gaps(Submission.objects.all())


def test_replacing_is_offered_only_while_submissions_are_open(cast):
    cast.jump_to(Stage.MEASUREMENT)
    budget = steps.submit_budget(cast, "alpha")
    assert "Replace it" in cast.get("alpha", "submissions:budget_view", budget.pk).text
    cast.jump_to(Stage.EVALUATION)
    assert "Replace it" not in cast.get("alpha", "submissions:budget_view", budget.pk).text
