from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from apps.comparisons.models import AuditEntry
from apps.metrology.errors import InputError
from apps.reports import answers, comments, readiness, releases
from apps.reports.models import Answer, Kind
from tests.planning.steps import due_in, extend
from tests.reports import steps


def missing(cast, kind, method=""):
    change = readiness.outlook(cast.viewer("pilot"), kind, method)
    return {item.text: item.blocks for item in change.missing}


def in_days(days):
    return time_machine.travel(timezone.now() + timedelta(days=days))


def test_the_pilot_waits_for_the_votes_until_the_deadline_and_going_on_is_recorded(cast):
    draft = steps.release_draft_a(cast)
    due_in(cast, "draft_a_comments", 5)
    steps.answer_all(cast, ["pilot", "alpha"])
    with pytest.raises(InputError, match=r"No vote on Draft A, version 1 from Beta.*not passed"):
        steps.release(cast, Kind.FOR_APPROVAL, [draft.run])
    with in_days(7):
        steps.release(cast, Kind.FOR_APPROVAL, [draft.run])
    assert cast.comparison.stage == "draft-a"
    entry = AuditEntry.objects.visible_to(cast.viewer("alpha")).filter(event="went-on").first()
    assert "from Beta" in entry.text
    assert "has passed" in entry.text


def test_all_answers_lift_the_deadline_and_an_extension_prolongs_it(cast):
    steps.release_draft_a(cast)
    day = due_in(cast, "draft_a_comments", 5)
    extend(cast, "beta", "draft_a_comments", day + timedelta(days=10))
    with in_days(7):
        blocking = [text for text, blocks in missing(cast, Kind.FOR_APPROVAL).items() if blocks]
    assert ["from Beta." in text for text in blocking] == [True]
    steps.answer_all(cast)
    assert missing(cast, Kind.FOR_APPROVAL) == {}


def test_no_deadline_or_an_earlier_one_is_said_and_does_not_block(cast):
    steps.release_draft_a(cast)
    assert missing(cast, Kind.FOR_APPROVAL) == {
        "No vote on Draft A, version 1 from Pilot Lab, Alpha and Beta. No deadline is set.": False
    }
    due_in(cast, "draft_a_comments", -5)
    [(text, blocks)] = missing(cast, Kind.FOR_APPROVAL).items()
    assert "had passed before this draft went out" in text
    assert not blocks


def test_an_outvoted_method_and_open_comments_are_pointed_out(cast):
    draft = steps.release_draft_a(cast, steps.evaluated(cast, "correlated", "weighted"))
    steps.answer_all(cast)
    assert missing(cast, Kind.FOR_APPROVAL, "correlated") == {}
    assert "had more votes" in str(missing(cast, Kind.FOR_APPROVAL, "weighted"))
    assert "did not show" in str(missing(cast, Kind.FOR_APPROVAL, "unweighted"))
    comments.comment(cast.viewer("alpha"), draft, "", "Why?")
    assert missing(cast, Kind.FOR_APPROVAL) == {"Not resolved: one comment.": False}


def test_publication_needs_the_latest_release_to_be_a_circulated_draft_b(cast):
    draft = steps.circulate(cast)
    steps.answer_all(cast)
    steps.release_draft_a(cast, [draft.run])
    with pytest.raises(InputError, match="Circulate Draft B"):
        releases.release(cast.viewer("pilot"), Kind.DRAFT_B)
    assert missing(cast, Kind.DRAFT_B) == {
        "Draft B has not been circulated for the participants' approval.": True
    }


def test_an_objection_holds_publication_until_the_deadline(cast):
    draft = steps.circulate(cast)
    due_in(cast, "draft_b", 5)
    steps.answer_all(cast)
    answers.answer(cast.viewer("beta"), draft, Answer.OBJECT, "Table 3 is wrong")
    with pytest.raises(InputError, match="Beta did not approve Draft B for approval, version 1"):
        releases.release(cast.viewer("pilot"), Kind.DRAFT_B)
    with in_days(7):
        assert list(missing(cast, Kind.DRAFT_B).values()) == [False]
