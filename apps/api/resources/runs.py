from typing import Any

from rest_framework.fields import BooleanField, CharField, DateTimeField, IntegerField, UUIDField

from apps.api.designs import by_design
from apps.api.encoding import with_numbers
from apps.api.fields import Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.resources.jobs import JobShape
from apps.api.shapes import Shape, shape_of
from apps.comparisons import audit
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import runs
from apps.evaluations.models import Run
from apps.evaluations.staleness import changed_inputs
from apps.metrology.design import Method
from apps.metrology.evaluation import DESIGNS
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

routes = Routes("Evaluation")
_RUNS: dict[str, Any] = {"among": lambda viewer: Run.objects.visible_to(viewer).with_inputs()}


class _AboutShape(Shape):
    identifier = CharField()
    design = CharField()
    simulated = BooleanField()
    seed = IntegerField()


class _QuestionsShape(Shape):
    questions = Texts(help_text="Always empty: the site takes no submission while one is open.")


def _evaluation(key: str) -> type[Shape]:
    result: type = DESIGNS[key].result_type
    parts = (shape_of(result), _AboutShape, _QuestionsShape)
    return type(f"{key.capitalize()}Evaluation", parts, {})


EVALUATION = by_design("Evaluation", _evaluation)


class EvaluationStartShape(Shape):
    methods = Texts(default=list, help_text="Their keys. With none, the comparison's default.")


class RunShape(Shape):
    id = UUIDField()
    number = IntegerField()
    created_at = DateTimeField()
    author = name_of("author")
    method = CharField()
    seed = IntegerField()
    software_version = CharField()
    equivalences = IntegerField(help_text="How many degrees of equivalence it has.")
    not_equivalent = IntegerField(help_text="How many of them have |d| > U.")


class RunStateShape(RunShape):
    changed_inputs = Texts(help_text="What has changed since. With any, it cannot be released.")
    warnings = Texts(help_text="What may make its figures wrong, such as uncorrected drift.")


def as_evaluated(snapshot: Snapshot, result: Evaluation) -> object:
    """What `keycomp evaluate --json` prints."""
    return with_numbers(
        {key: getattr(snapshot, key) for key in _AboutShape().get_fields()}
        | vars(result)
        | {"questions": []}
    )


def _note_opening(viewer: Viewer) -> None:
    audit.record_opening(viewer, "the runs of the evaluation")


@routes.get("evaluation/methods/", Action.SEE_SETUP, gives=Page(shape_of(Method)))
def list_methods(viewer: Viewer) -> object:
    """The methods of this comparison's design."""
    return DESIGNS[viewer.comparison.design].all_methods


@routes.get("evaluation/runs/", Action.SEE_EVALUATION, gives=Page(RunShape))
def list_runs(viewer: Viewer) -> object:
    """The runs, newest first."""
    rows = Run.objects.visible_to(viewer).select_related("author")
    if rows.exists():
        _note_opening(viewer)
    return rows


@routes.post(
    "evaluation/runs/", Action.EVALUATE, takes=EvaluationStartShape, gives=JobShape, status=202
)
def start_evaluation(viewer: Viewer, methods: list[str]) -> object:
    """Evaluate the current submissions. The job makes one run for each method."""
    return runs.start_evaluation(viewer, methods)


@routes.get("evaluation/runs/{run_id}/", Action.SEE_EVALUATION, gives=RunStateShape, **_RUNS)
def get_run(viewer: Viewer, run: Any) -> object:
    """A run, and whether its inputs are still the current ones."""
    _note_opening(viewer)
    run.changed_inputs = changed_inputs(viewer, [run])[run.pk]
    return run


@routes.get("evaluation/runs/{run_id}/result/", Action.SEE_EVALUATION, gives=EVALUATION, **_RUNS)
def get_run_result(viewer: Viewer, run: Run) -> object:
    """A run's unrounded result, as `keycomp evaluate --json` prints it."""
    _note_opening(viewer)
    return as_evaluated(run.outline, run.result)
