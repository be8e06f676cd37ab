import pytest

from apps.comparisons import sealing
from apps.comparisons.stages import Stage
from apps.reports import readiness
from apps.reports.models import Kind
from tests.cast import Cast
from tests.evaluations.steps import evaluate
from tests.submissions import steps


@pytest.mark.parametrize("design", ["network", "artefact"])
def test_the_pilot_learns_before_draft_a_whom_a_budget_keeps_out(db, design):
    cast = Cast(design, require_budget=True)
    cast.jump_to(Stage.MEASUREMENT)
    for who in steps.MEASURING:
        steps.submit(cast, who)
    steps.submit_budget(cast, "pilot"), steps.submit_budget(cast, "alpha")
    sealing.seal(cast.viewer("pilot"))
    cast.jump_to(Stage.EVALUATION)
    [run] = evaluate(cast)

    [missing] = readiness.outlook(cast.viewer("pilot"), Kind.DRAFT_A).missing

    assert missing.text.endswith(f"stay out of the drafts: {steps.instrument(cast, 'beta')}.")
    assert not missing.blocks
    assert not missing.known_to_members
    for page in ("evaluations:run", "evaluations:methods"):
        assert "Not evaluated" in cast.get("pilot", page, run.pk).text
