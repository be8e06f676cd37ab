"""Starting an evaluation, and the job that makes its runs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from apps import __version__
from apps.comparisons import audit
from apps.comparisons.extensions import Vouched
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.designs import RULES
from apps.evaluations.models import Decision, Input, ResultPart, Revocation, Run, StoredSnapshot
from apps.evaluations.snapshot import candidate_methods, current_snapshot
from apps.evaluations.staleness import delivery_mark
from apps.formats.stored import dump_result, dump_snapshot
from apps.jobs import queue
from apps.jobs.kinds import JobKind, Store
from apps.jobs.models import Job
from apps.metrology.design import Progress
from apps.metrology.evaluation import DESIGNS, evaluate
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

_LONGEST_ADDRESS = 400  # that a job can hold
# Called in the transaction that stores new runs. Filled by hooks.py further down the layers.
AFTER_RUNS: list[Callable[[Viewer], None]] = []


def start_evaluation(
    viewer: Viewer, methods: Sequence[str] = (), *, against: Run | None = None, **place: str
) -> Job:
    """Evaluate by each method, or by the default one.

    With `against`, the job leads to that run and the new one side by side, opened at `place`.
    """
    design = DESIGNS[viewer.comparison.design]
    chosen = dict.fromkeys(methods or [viewer.comparison.method])
    keys = [design.method(key).key for key in chosen]
    beside = {"first": str(against.pk), **place} if against else {}
    return queue.start(viewer, JOB.name, methods=keys, beside=beside)


def start_candidates(viewer: Viewer) -> Job:
    """Evaluate by each candidate. One that the results rule out, as too few do, is passed over."""
    methods = candidate_methods(viewer)
    return queue.start(viewer, JOB.name, methods=methods, beside={}, only_usable=True)


def _work(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    progress(0.0, "Reading the submissions")
    mark = delivery_mark(viewer)  # first, so that a change during the reading is noticed later
    snapshot = current_snapshot(viewer)
    methods = arguments["methods"]
    if arguments.get("only_usable"):
        usable = {method.key for method in DESIGNS[snapshot.design].methods_for(snapshot)}
        methods = [key for key in methods if key in usable] or methods
    made = []
    for done, method in enumerate(methods):
        label = DESIGNS[snapshot.design].method(method).label

        def within(share: float, doing: str, done: int = done, label: str = label) -> None:
            progress((done + share) / len(methods), f"{label}: {doing[:1].lower()}{doing[1:]}")

        made.append(_unsaved_run(snapshot, evaluate(snapshot, method, within)))
    inputs = StoredSnapshot(
        content=encoding.pack(dump_snapshot(snapshot)),
        outline=encoding.pack(dump_snapshot(replace(snapshot, **RULES[snapshot.design].bulk))),
        digests=encoding.digests(snapshot),
        layout=encoding.layout(snapshot.design),
        delivery_mark=mark,
    )

    def store(viewer: Viewer) -> str:
        inputs.save()
        subject = (inputs.pk, inputs.digest())
        text = "Froze the inputs of an evaluation."
        audit.record(viewer, "evaluated", text, Audience.PILOT, subject=subject)
        for run, parts in made:
            _save(viewer, inputs, run, parts)
        for follow in AFTER_RUNS:
            follow(viewer)
        first = next((r for r, _ in made if r.method == viewer.comparison.method), made[0][0])
        if beside := arguments["beside"]:
            address = f"{viewer.url('evaluations:compare')}?second={first.pk}&{urlencode(beside)}"
            if len(address) <= _LONGEST_ADDRESS:
                return address
        return viewer.url("evaluations:methods" if len(made) > 1 else "evaluations:run", first.pk)

    return store


def _unsaved_run(snapshot: Snapshot, result: Evaluation) -> tuple[Run, list[ResultPart]]:
    rules = RULES[snapshot.design]
    verdicts = [each.equivalent for each in rules.equivalences(result)]
    run = Run(
        method=result.method,
        seed=snapshot.seed,
        software_version=__version__,
        equivalences=len(verdicts),
        not_equivalent=verdicts.count(False),
    )
    parts = [
        ResultPart(
            run=run,
            position=position,
            key=key,
            start=start,
            content=encoding.pack(dump_result(part)),
        )
        for position, (key, start, part) in enumerate(rules.split(result))
    ]
    return run, parts


def _save(viewer: Viewer, inputs: StoredSnapshot, run: Run, parts: list[ResultPart]) -> None:
    run.comparison, run.inputs, run.author = viewer.comparison, inputs, viewer.person
    run.number = viewer.comparison.runs.count() + 1
    run.save()
    ResultPart.objects.bulk_create(parts)
    text = f"Made run {run.number}: {run.method_label}."
    audit.record(viewer, "evaluated", text, Audience.PILOT, subject=(run.pk, run.digest(parts)))


JOB = JobKind("evaluation", "Evaluation", Action.EVALUATE, Action.SEE_EVALUATION, _work)


def vouched(comparison: Comparison) -> Iterator[Vouched]:
    for version in Input.objects.filter(comparison=comparison).select_related("file").iterator(1):
        files = [version.file] if version.file else []
        yield Vouched(version.pk, str(version), version.digest(), files)
    for decision in Decision.objects.filter(comparison=comparison):
        yield Vouched(decision.pk, str(decision), decision.digest())
    for revocation in Revocation.objects.filter(decision__comparison=comparison):
        yield Vouched(revocation.pk, str(revocation), revocation.digest())
    seen = set()
    for run in comparison.runs.order_by("number").iterator():
        yield Vouched(run.pk, str(run), run.digest(run.parts.all()))
        if run.inputs_id not in seen:
            seen.add(run.inputs_id)
            yield Vouched(run.inputs_id, f"The inputs of run {run.number}", run.inputs.digest())
