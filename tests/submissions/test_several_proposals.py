import pytest

from apps.comparisons import audit
from apps.comparisons.stages import Stage
from apps.submissions import duties, proposals
from apps.submissions.models import Consent, Outcome
from tests.api.calling import Caller, causes
from tests.reports import steps as reports
from tests.submissions import steps
from tests.submissions.browsing import text_of

PAGE = "submissions:answer_proposals"


@pytest.fixture
def changes(closed):
    closed.jump_to(Stage.DRAFT_A)
    return [
        steps.submit(closed, "alpha", 5, reason="A slip in the height."),
        steps.submit_budget(closed, "alpha", reason="To go with it."),
    ]


def test_each_institute_answers_all_changes_in_one_step(closed, changes):
    page = text_of(closed.get("beta", PAGE))
    assert all(words in page for words in ("979622705.50", "A slip in the", "To go with it."))
    assert "No change waits" in text_of(closed.get("alpha", PAGE))
    [duty] = duties.proposals_to_answer([closed.viewer("beta")])
    assert (duty.text, duty.url) == ("Agree or object to 2 proposed changes", closed.url(PAGE))

    ids = [str(change.pk) for change in changes]
    unread = steps.submit(closed, "pilot", 2, reason="Made after the page was opened.")
    closed.post("beta", PAGE, data={"changes": ids, "answer": "agree"})
    assert list(proposals.awaiting_answer(closed.viewer("beta"))) == [unread]
    Caller.of(closed, "pilot").answer_proposals(proposal_ids=ids, agrees=True)

    assert list(Outcome.objects.values_list("result", flat=True)) == ["agreed", "agreed"]
    assert list(audit.verify(closed.comparison)) == []


def test_if_one_cannot_be_answered_none_is(closed, changes):
    proposals.retract(closed.viewer("alpha"), changes[1])
    ids = [str(change.pk) for change in changes]
    page = closed.post("beta", PAGE, data={"changes": ids, "answer": "agree"})
    assert "closed meanwhile" in text_of(page)
    refusal = Caller.of(closed, "beta").answer_proposals(proposal_ids=ids, agrees=True, expect=400)
    assert "no longer open" in causes(refusal)
    assert not Consent.objects.exists()


def test_a_change_that_lapsed_with_draft_b_can_be_proposed_again(cast):
    reports.circulate(cast)
    steps.submit(cast, "alpha", 5, reason="A slip.")
    reports.publish(cast)
    assert list(duties.proposals_to_answer([cast.viewer("beta")])) == []
    again = steps.submit(cast, "alpha", 5, reason="The same slip.")
    assert list(proposals.awaiting_answer(cast.viewer("beta"))) == [again]
    page = text_of(cast.get("beta", "submissions:proposals"))
    assert (page.count("waits for agreement"), page.count("lapsed")) == (1, 1)
