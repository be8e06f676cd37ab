import pytest

from apps.comparisons.setup import setup_snapshot
from apps.metrology.evaluation import evaluate
from apps.submissions.snapshot import add_submissions
from tests.cast import Cast
from tests.submissions import steps


def snapshot_of(cast):
    pilot = cast.viewer("pilot")
    return add_submissions(pilot, setup_snapshot(pilot))


@pytest.mark.django_db
@pytest.mark.parametrize("design", ["network", "artefact"])
def test_what_was_submitted_can_be_evaluated(design):
    cast = Cast(design, require_budget=True)
    steps.submit_all(cast)

    snapshot = snapshot_of(cast)
    assert len(snapshot.budgets) == 3
    assert evaluate(snapshot).left_out == ()
