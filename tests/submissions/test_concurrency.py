import threading

import pytest

from apps.comparisons import audit, transitions
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import WrongStage, writing
from apps.submissions import results
from apps.submissions.entry import Entry
from apps.submissions.models import Kind
from tests.planning.racing import together
from tests.submissions import steps

pytestmark = pytest.mark.django_db(transaction=True)


def submitter(cast, gravimeter, offset):
    viewer, entry = cast.viewer("alpha"), Entry(rows=steps.rows(cast, "alpha", offset))
    return lambda: results.submit_results(viewer, gravimeter, entry)


def test_simultaneous_submissions_get_a_version_each(cast, gravimeter):
    done = together(*(submitter(cast, gravimeter, offset) for offset in range(4)))

    assert sorted(each.version for each in done) == [1, 2, 3, 4]
    assert gravimeter.submissions.current().get(kind=Kind.RESULTS).version == 4
    assert list(audit.verify(cast.comparison)) == []


def test_a_simultaneous_double_click_makes_one_version(cast, gravimeter):
    first, second = together(submitter(cast, gravimeter, 1), submitter(cast, gravimeter, 1))
    assert first == second == gravimeter.submissions.get(kind=Kind.RESULTS)


@pytest.mark.parametrize("closing_is_first", [True, False])
def test_a_submission_against_the_closing(cast, gravimeter, closing_is_first):
    pilot, submit = cast.viewer("pilot"), submitter(cast, gravimeter, 1)
    acts = [submit, lambda: transitions.change_stage(pilot, Stage.EVALUATION)]
    leader, follower = reversed(acts) if closing_is_first else acts
    locked, finished = threading.Event(), threading.Event()

    def lead():
        with writing(pilot, Action.CHANGE_STAGE):
            leader()
            locked.set()
            assert not finished.wait(0.3), "the other did not wait for the lock"

    def follow():
        locked.wait(30)
        try:
            return follower()
        finally:
            finished.set()

    _, outcome = together(lead, follow)

    assert cast.comparison.stage == Stage.EVALUATION
    assert isinstance(outcome, WrongStage) == closing_is_first
    assert gravimeter.submissions.filter(kind=Kind.RESULTS).count() == (not closing_is_first)
    assert cast.comparison.audit_entries.first().event == "stage"
    assert list(audit.verify(cast.comparison)) == []
