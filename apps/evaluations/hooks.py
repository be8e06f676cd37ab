from collections.abc import Iterator, Sequence

from apps.comparisons import extensions
from apps.comparisons.extensions import Duty, Missing, Tab
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations import inputs, runs
from apps.evaluations.models import Run
from apps.evaluations.staleness import stale_among
from apps.jobs.kinds import KINDS
from apps.metrology.errors import InputError


def _duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    closed = [viewer.comparison for viewer in viewers if viewer.can(Action.EVALUATE)]
    evaluated = set(Run.objects.filter(comparison__in=closed).values_list("comparison", flat=True))
    for comparison in closed:
        if comparison.pk not in evaluated:
            yield Duty(comparison, "Evaluate the results", comparison.url("evaluations:index"))


def _missing(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    page = viewer.url("evaluations:index")
    if stage == Stage.EVALUATION and (fields := inputs.in_force(viewer)):
        try:  # an instrument or a series may have been renamed since
            inputs.check(viewer, **{field: inputs.value_of(viewer, field) for field in fields})
        except InputError as error:
            yield Missing(f"An input of the evaluation no longer fits. {error.messages[0]}", page)
    if stage == Stage.DRAFT_A and viewer.can(Action.SEE_EVALUATION):
        made = list(Run.objects.visible_to(viewer).with_inputs().defer("inputs__outline"))
        if len(stale_among(viewer, made)) == len(made):
            text = "Every run is stale. Evaluate again." if made else "Nothing is evaluated yet."
            yield Missing(text, page, blocks=True)


KINDS[runs.JOB.name] = runs.JOB
extensions.TABS.append(Tab(60, "Evaluation", "evaluations:index", Action.SEE_EVALUATION_INPUTS))
extensions.DUTIES.append(_duties)
extensions.STAGE_CHECKS.append(_missing)
extensions.VOUCHED.append(runs.vouched)
