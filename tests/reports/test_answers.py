import pytest

from apps.comparisons.models import Role
from apps.comparisons.viewer import Hidden
from apps.metrology.errors import InputError
from apps.reports import answers
from apps.reports.models import Answer, Kind
from tests.cast import sent_mail
from tests.reports import steps


def test_an_institute_has_one_vote_which_a_colleague_can_change(cast):
    draft = steps.release_draft_a(cast, steps.evaluated(cast, "correlated", "weighted"))
    cast.join("colleague", Role.PARTICIPANT, cast.institute("alpha"))
    answers.vote(cast.viewer("alpha"), draft, "correlated")
    answers.vote(cast.viewer("colleague"), draft, "weighted")
    poll = answers.poll(cast.viewer("pilot"), draft)
    assert [votes for _, votes in poll.tally] == [0, 1]
    assert poll.leading == ["weighted"]
    assert [institute.name for institute in poll.silent] == ["Pilot Lab", "Beta"]

    with pytest.raises(InputError, match="no answer to Draft A"):
        answers.vote(cast.viewer("beta"), draft, "unweighted")
    for who in ("organiser", "reviewer", "administrator", "outsider"):
        with pytest.raises(Hidden):
            answers.vote(cast.viewer(who), draft, "weighted")
        with pytest.raises(Hidden):
            answers.poll(cast.viewer(who), draft)


def test_each_version_asks_afresh_and_the_matrix_follows(cast):
    def delivered(kind):
        found = answers.answered(kind, [cast.comparison])
        return sorted(when is not None for when in found.values())

    assert delivered(Kind.DRAFT_A) == []
    first = steps.release_draft_a(cast)
    steps.answer_all(cast, ["alpha"])
    assert delivered(Kind.DRAFT_A) == [False, False, True]
    steps.release_draft_a(cast, [first.run], note="Again")
    assert delivered(Kind.DRAFT_A) == [False] * 3
    with pytest.raises(InputError, match="newer draft"):
        answers.vote(cast.viewer("beta"), first, first.method)
    steps.answer_all(cast, ["beta"])
    steps.release(cast, Kind.FOR_APPROVAL, [first.run])
    assert delivered(Kind.DRAFT_A) == [True]
    assert delivered(Kind.FOR_APPROVAL) == [False] * 3


def test_an_objection_needs_a_reason_and_the_pilot_hears_of_it(cast):
    draft, beta = steps.circulate(cast), cast.viewer("beta")
    with pytest.raises(InputError, match="what must change"):
        answers.answer(beta, draft, Answer.OBJECT)
    sent_mail()
    answers.answer(beta, draft, Answer.OBJECT, "Our d is 4.2")
    [letter] = sent_mail()
    assert letter.to == ["pilot@example.org"]
    assert "4.2" not in letter.body
    steps.answer_all(cast)
    steps.answer_all(cast)
    assert ["every institute has answered" in letter.subject for letter in sent_mail()] == [True]
