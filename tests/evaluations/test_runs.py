import pytest

from apps import __version__
from apps.comparisons import audit, extensions
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.evaluations import decisions
from apps.evaluations.models import ResultPart, Run, StoredSnapshot
from apps.evaluations.runs import start_evaluation
from apps.evaluations.snapshot import current_snapshot
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate as evaluate_snapshot
from apps.metrology.network.snapshot import Exclusion
from apps.records.base import ImmutableError
from tests.cast import Cast, run_jobs
from tests.evaluations.steps import evaluate, evaluated
from tests.submissions.steps import submit_all


@pytest.mark.parametrize(
    ("design", "methods"),
    [("network", ("unweighted", "correlated")), ("artefact", ("lcs", "median"))],
)
def test_runs_keep_their_inputs_and_the_exact_result(db, design, methods):
    cast = Cast(design)
    runs = evaluated(cast, *methods)
    snapshot = current_snapshot(cast.viewer("pilot"))
    assert [(run.number, run.method) for run in runs] == list(enumerate(methods, 1))
    assert StoredSnapshot.objects.count() == 1
    for run in runs:
        assert (run.snapshot, run.seed, run.software_version) == (snapshot, 1, __version__)
        assert run.result == evaluate_snapshot(snapshot, run.method)
    with pytest.raises(ImmutableError):
        runs[0].save()


def test_a_failure_names_its_cause_and_stores_nothing(cast):
    evaluated(cast)
    pilot = cast.viewer("pilot")
    for name in ("AG-P", "AG-A", "AG-B"):
        decisions.exclude(pilot, Exclusion(instrument=name, reason="A trial."))
    head = audit.head(cast.comparison)
    job = start_evaluation(pilot, ["weighted", "unweighted"])
    run_jobs()
    assert (Run.objects.count(), StoredSnapshot.objects.count()) == (1, 1)
    assert audit.head(cast.comparison) == head
    assert "No instrument is left" in cast.get("pilot", "jobs:job", job.pk).text
    assert cast.get("organiser", "jobs:job", job.pk).status_code == 404


def test_only_the_pilot_evaluates_after_closing_and_by_a_known_method(cast):
    submit_all(cast)
    with pytest.raises(WrongStage):
        start_evaluation(cast.viewer("pilot"))
    cast.jump_to(Stage.EVALUATION)
    with pytest.raises(Hidden):
        start_evaluation(cast.viewer("alpha"))
    with pytest.raises(InputError, match="not a method"):
        start_evaluation(cast.viewer("pilot"), ["lcs"])


def test_the_audit_finds_a_changed_result(cast):
    evaluated(cast)
    decision = decisions.exclude(cast.viewer("pilot"), Exclusion(instrument="AG-A", reason="Tilt."))
    decisions.revoke(cast.viewer("pilot"), decision)
    assert list(audit.verify(cast.comparison)) == []
    ResultPart._base_manager.update(content=b"other")
    [finding] = audit.verify(cast.comparison)
    assert finding.startswith("Run 1 differs")


def test_the_pilot_is_asked_to_evaluate_until_it_has(cast):
    def duties():
        return [duty.text for duty in extensions.duties_of([cast.viewer("pilot")])]

    submit_all(cast)
    assert "Evaluate the results" not in duties()
    cast.jump_to(Stage.EVALUATION)
    assert "Evaluate the results" in duties()
    evaluate(cast)
    assert "Evaluate the results" not in duties()
