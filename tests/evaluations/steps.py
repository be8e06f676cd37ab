"""Short ways to an evaluated comparison, for any app's tests."""

from apps.comparisons.stages import Stage
from apps.evaluations.models import Run
from apps.evaluations.runs import start_evaluation
from apps.jobs import queue
from tests.submissions.steps import submit_all


def evaluate(cast, *methods):
    """Evaluate as the pilot, at the Evaluation or Draft A stage. Returns a run for each method."""
    job = queue.run_now(start_evaluation(cast.viewer("pilot"), methods))
    assert job.state == "done", job.causes
    return list(Run.objects.filter(comparison_id=cast.id)[: len(methods) or 1])[::-1]


def evaluated(cast, *methods):
    """From a fresh cast: everybody submits, submissions close, and the pilot evaluates."""
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    return evaluate(cast, *methods)
