from decimal import Decimal

import pytest

from apps.comparisons import audit
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import WrongStage
from apps.metrology.errors import InputError
from apps.submissions import duties, instruments, proposals, readiness
from apps.submissions.snapshot import fingerprint
from tests.submissions import steps
from tests.submissions.browsing import text_of
from tests.submissions.test_snapshot import snapshot_of


@pytest.fixture
def proposal(closed):
    closed.jump_to(Stage.DRAFT_A)
    return steps.submit(closed, "alpha", 5, reason="A slip in the height.")


def alphas_g(cast):
    return [each.g for each in snapshot_of(cast).observations if each.instrument == "AG-A"][:1]


def test_a_change_counts_once_everybody_has_agreed(closed, proposal):
    before = fingerprint(closed.viewer("pilot"))
    assert "979622705.50" in text_of(closed.get("beta", "submissions:proposal", proposal.pk))
    assert len(list(duties.proposals_to_answer([closed.viewer("beta")]))) == 1
    closed.post("beta", "submissions:proposal", proposal.pk, data={"answer": "agree"})
    assert list(duties.proposals_to_answer([closed.viewer("beta")])) == []
    assert alphas_g(closed) == [Decimal("979622701.50")]
    assert fingerprint(closed.viewer("pilot")) == before
    assert snapshot_of(closed).notes == ()

    proposals.answer(closed.viewer("pilot"), proposal, agrees=True)

    assert alphas_g(closed) == [Decimal("979622705.50")]
    assert fingerprint(closed.viewer("pilot")) != before
    (note,) = snapshot_of(closed).notes
    assert note.startswith("Alpha changed the results of AG-A")
    assert note.endswith("agreement of all participants. Its reason: A slip in the height.")
    assert "9796227" not in text_of(closed.get("beta", "submissions:proposal", proposal.pk))
    assert list(audit.verify(closed.comparison)) == []


def test_one_objection_ends_it(closed, proposal):
    proposals.answer(closed.viewer("beta"), proposal, agrees=False)
    with pytest.raises(InputError, match="answered already"):
        proposals.answer(closed.viewer("beta"), proposal, agrees=True)
    with pytest.raises(InputError, match="no longer open"):
        proposals.answer(closed.viewer("pilot"), proposal, agrees=True)
    assert alphas_g(closed) == [Decimal("979622701.50")]


def test_only_its_author_takes_it_back_and_nobody_answers_their_own(closed, proposal):
    with pytest.raises(InputError, match="own proposal"):
        proposals.answer(closed.viewer("alpha"), proposal, agrees=True)
    with pytest.raises(InputError, match="still open"):
        steps.submit(closed, "alpha", 6, reason="Another")
    assert closed.post("beta", "submissions:retract", proposal.pk).status_code == 404
    assert closed.get("organiser", "submissions:proposal", proposal.pk).status_code == 404

    closed.post("alpha", "submissions:retract", proposal.pk)

    assert steps.submit(closed, "alpha", 6, reason="Another").version == 3
    assert alphas_g(closed) == [Decimal("979622701.50")]


def test_a_withdrawal_needs_agreement_too(closed):
    closed.jump_to(Stage.DRAFT_A)
    alpha, gravimeter = closed.viewer("alpha"), steps.instrument(closed, "alpha")
    proposal = instruments.withdraw(alpha, gravimeter, "The laser was faulty.")
    assert alphas_g(closed)
    for who in ("beta", "pilot"):
        proposals.answer(closed.viewer(who), proposal, agrees=True)
    assert alphas_g(closed) == []
    assert snapshot_of(closed).notes[0].startswith("Alpha withdrew AG-A on")


def test_an_open_proposal_lapses_with_draft_b(closed, proposal):
    (missing,) = readiness.missing_for(closed.viewer("pilot"), Stage.DRAFT_B)
    assert "lapses" in missing.text
    closed.jump_to(Stage.DRAFT_B)
    with pytest.raises(WrongStage):
        proposals.answer(closed.viewer("beta"), proposal, agrees=True)
    assert "lapsed" in text_of(closed.get("beta", "submissions:proposals"))
