"""The list of runs, and the pages of a run that both designs have."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from apps.comparisons import audit, extensions
from apps.comparisons.models import Participant
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.stages import PUBLISHED, Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations import differences, inputs, runs
from apps.evaluations.display.addresses import query
from apps.evaluations.models import Decision, Run
from apps.evaluations.snapshot import candidate_methods, obstacles
from apps.evaluations.staleness import changed_inputs, stale_among
from apps.evaluations.views.designs import workbench_of
from apps.evaluations.views.frame import open_run, page_of, run_page, tab_page
from apps.formats.tables import write_csv
from apps.jobs.models import Job
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.pages.forms import refusals_as_messages
from apps.records.downloads import attachment
from apps.submissions.models import Notice

_MOST_DIFFERENCES = 200


@page(Action.SEE_EVALUATION_INPUTS)
def index(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    listed = Paginator(Run.objects.visible_to(viewer).with_inputs(), 30).get_page(
        request.GET.get("page")
    )
    if shown := list(listed):
        audit.record_opening(viewer, "the runs of the evaluation")
    stale = stale_among(viewer, shown) if shown else set()
    jobs = Job.objects.visible_to(viewer).filter(kind=runs.JOB.name).select_related("comparison")
    setup, design = setup_snapshot(viewer), DESIGNS[viewer.comparison.design]
    methods = design.all_methods
    ruled_out = obstacles(viewer, setup) if viewer.can(Action.EVALUATE) else {}
    usable = [method for method in methods if method.key not in ruled_out]
    return tab_page(
        request,
        viewer,
        "index",
        page=listed,
        runs=shown,
        stale=stale,
        jobs=[job for job in jobs[:1] if job.state != Job.State.DONE],
        methods=methods,
        usable=design.by_purpose(usable),
        candidates=[each.label for each in usable if each.key in design.candidates(setup)],
        unusable=[(each.label, ruled_out[each.key]) for each in methods if each.key in ruled_out],
        ticked=[m for m in usable if m.key == viewer.comparison.method] or usable[:1],
        warnings=shown[0].warnings if shown and shown[0].pk not in stale else (),
        inputs=inputs.in_force(viewer),
        decisions=Decision.objects.visible_to(viewer).in_force().count(),
        inputs_template=f"evaluations/{viewer.comparison.design}/_inputs.html",
        release=_release_page(viewer),
        is_published=viewer.comparison.stage in PUBLISHED,
        **workbench_of(viewer).inputs_context(setup),
    )


def _release_page(viewer: Viewer) -> str:
    name = extensions.RELEASE_PAGES.get(Stage.DRAFT_A)
    return viewer.url(name) if name and viewer.can(Action.EVALUATE) else ""


@page(Action.EVALUATE)
@require_POST
def start(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    methods = request.POST.getlist("method")
    against = open_run(viewer, request.POST["run"]).run if request.POST.get("run") else None
    with refusals_as_messages(request):
        if "all" in request.POST:
            return redirect(runs.start_candidates(viewer))
        if not (methods or against):
            raise InputError("Choose at least one method.")
        methods = methods or [against.method if against else ""]
        return redirect(runs.start_evaluation(viewer, methods, against=against))
    return redirect(viewer.url("evaluations:index"))


@page(Action.SEE_EVALUATION)
def run(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    return workbench_of(viewer).results(request, open_run(viewer, run_id))


@page(Action.SEE_EVALUATION)
def suspects(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    listed = page_of(request, to.run.head.suspects)
    ids = dict(Participant.objects.visible_to(viewer).values_list("name", "pk"))
    notice = viewer.url("submissions:new_notice") if viewer.can(Action.SEND_NOTICE) else ""
    notices = Notice.objects.visible_to(viewer).select_related("instrument", "answer")
    sent = {each.instrument.name: each for each in notices.reverse()}
    rows = [
        (
            each,
            notice and notice + query(participant=ids.get(each.institute), where=each.where),
            sent.get(each.participant),
        )
        for each in listed
    ]
    return run_page(request, to, "suspects", page=listed, suspects=rows)


@page(Action.SEE_EVALUATION)
def methods(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    """The latest run of each method on the same inputs."""
    to = open_run(viewer, run_id)
    made, digests = Run.objects.visible_to(viewer).with_inputs().reverse(), to.run.digests
    latest = {each.method: each for each in made if each.digests == digests}
    latest[to.run.method] = to.run
    known = DESIGNS[viewer.comparison.design].all_methods
    shown = [latest[method.key] for method in known if method.key in latest]
    context = workbench_of(viewer).side_by_side(request, viewer, shown)
    lacking = any(key not in latest for key in candidate_methods(viewer))
    return run_page(
        request,
        to,
        "methods",
        runs=shown,
        lacking=lacking,
        named=bool(getattr(to.run.outline, "candidates", ())),
        **context,
    )


@page(Action.SEE_EVALUATION)
def compare(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if not ("first" in request.GET and "second" in request.GET):
        return redirect(viewer.url("evaluations:index"))
    first, second = (open_run(viewer, request.GET[name]).run for name in ("first", "second"))
    shown = list(dict.fromkeys([first, second]))
    return tab_page(
        request,
        viewer,
        "compare",
        runs=shown,
        first=first,
        second=second,
        stale=stale_among(viewer, shown),
        **_listed(differences.between(first, second)),
        **workbench_of(viewer).side_by_side(request, viewer, shown),
    )


@page(Action.SEE_EVALUATION)
def changes(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    to = open_run(viewer, run_id)
    fields = changed_inputs(viewer, [to.run])[to.run.pk]
    lines = differences.since(viewer, to.run, fields)
    return run_page(request, to, "changes", changed=fields, **_listed(lines))


@page(Action.SEE_EVALUATION)
def table(request: HttpRequest, viewer: Viewer, run_id: UUID) -> HttpResponse:
    run = open_run(viewer, run_id).run
    name = f"{viewer.comparison.slug}-run-{run.number}-{run.method}.csv"
    return attachment(name, write_csv(workbench_of(viewer).rows(run.result)))


def _listed(lines: Sequence[str]) -> dict[str, Any]:
    return {"differences": lines[:_MOST_DIFFERENCES], "more": len(lines[_MOST_DIFFERENCES:])}
