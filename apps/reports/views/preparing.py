"""The pilot's way to a release: choose, preview, release."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.evaluations.staleness import stale_among
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.reports import amendments, answers, changes, plans, protocol, readiness, releases
from apps.reports.forms import PreviewForm, ReleaseForm
from apps.reports.models import PUBLIC, Kind, ReportVersion


@page(Action.WRITE_REPORT)
def prepare(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    offered = plans.kinds_on_offer(viewer)
    kind = next((one for one in offered if one == request.GET.get("kind")), offered[-1])
    runs = [] if kind in PUBLIC else _fresh_runs(viewer)
    draft = ReportVersion.objects.visible_to(viewer).releases().filter(kind=Kind.DRAFT_A).first()
    is_voted_on = kind == Kind.FOR_APPROVAL and viewer.comparison.stage == Stage.DRAFT_A
    poll = answers.poll(viewer, draft) if draft and is_voted_on else None
    before = plans.current_draft_b(viewer) or draft
    usual = before.method if before else viewer.comparison.method
    method = poll.leading[0] if poll and len(poll.leading) == 1 else usual
    named = DESIGNS[viewer.comparison.design].candidates(runs[0].outline) if runs else ()
    form = bound(
        PreviewForm,
        request,
        kind=kind,
        runs=runs,
        method=method,
        is_first=not draft,
        candidates=named,
        prints_changes=changes.are_printed(viewer, kind),
    )

    def start(data: dict[str, Any]) -> str:
        words = {name: data[name] for name in ("note", "doi") if name in data}
        job = releases.preview(viewer, kind, form.runs, formats=data["formats"], **words)
        return job.get_absolute_url()

    return form_page(
        request,
        form,
        start,
        title=readiness.verb(viewer, kind),
        button="Make a preview",
        back=viewer.url("reports:list"),
        template="reports/prepare.html",
        kind=kind,
        others=[(one, readiness.verb(viewer, one)) for one in offered if one != kind],
        change=readiness.outlook(viewer, kind),
        warnings=_warnings(viewer, kind, runs),
        lacks_authors=readiness.lacks_authors(viewer, kind),
        keeps_text=plans.keeps_approved_text(viewer, kind),
        lacks_run=kind not in PUBLIC and not runs,
        poll=poll,
    )


def _warnings(viewer: Viewer, kind: Kind, runs: list[Run]) -> tuple[str, ...]:
    """Fresh runs share their inputs, and a public report has the run of the last release."""
    last = plans.current_draft_b if kind == Kind.FINAL else plans.latest_release
    if not runs and (latest := last(viewer)):
        runs = plans.runs_of(viewer, plans.decode(latest.plan))
        if latest.kind not in PUBLIC and stale_among(viewer, runs):
            return ()
    return runs[0].warnings if runs else ()


def _fresh_runs(viewer: Viewer) -> list[Run]:
    """The latest run of each method, unless it is stale."""
    runs = list(Run.objects.visible_to(viewer).with_inputs().defer("inputs__outline"))
    stale = stale_among(viewer, runs)
    latest = {run.method: run for run in reversed(runs) if run.pk not in stale}
    return sorted(latest.values(), key=lambda run: run.number)


def next_step(viewer: Viewer, preview: ReportVersion) -> dict[str, object]:
    """For a preview's page: what releasing it would mean, or why it cannot be released."""
    if preview.kind == Kind.PROTOCOL:
        if not viewer.can(Action.WRITE_PROTOCOL):
            return {}
        return {"may_issue": protocol.is_current(viewer, preview), "is_protocol": True}
    if preview.kind == Kind.CORRIGENDUM:
        return {"is_corrigendum": True, "may_publish": amendments.is_current(viewer, preview)}
    if not viewer.can(Action.RELEASE):
        return {}
    plan = plans.decode(preview.plan)
    try:
        plans.require_current(viewer, plan, run := plans.check(viewer, plan)[0])
    except InputError as refusal:
        return {"obstacles": refusal.messages}
    last = plans.latest_release(viewer)
    return {
        "run_warnings": run.warnings,
        "lacks_authors": readiness.lacks_authors(viewer, plan.kind),
        "drops_edited": not plan.edited and bool(last and plans.decode(last.plan).edited),
        "change": readiness.outlook(viewer, plan.kind, preview.method),
        "release_form": None if plan.kind in PUBLIC else ReleaseForm(),
        "has_later_text": plan.kind in PUBLIC and plans.is_rewritten(viewer, plan),
    }


@page(Action.SEE_EVALUATION)
@require_POST
def release(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    previews = ReportVersion.objects.visible_to(viewer).filter(is_preview=True)
    preview = get_object_or_404(previews, pk=reportversion_id)
    if done := releases.release_of(viewer, plans.decode(preview.plan)):
        return redirect(done)
    with refusals_as_messages(request):
        formats = request.POST.getlist("formats")
        return redirect(releases.release_previewed(viewer, preview, formats))
    return redirect(preview)


@page(Action.WRITE_PROTOCOL)
@require_POST
def issue_protocol(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    preview = get_object_or_404(ReportVersion.objects.visible_to(viewer), pk=reportversion_id)
    with refusals_as_messages(request):
        protocol.issue(viewer, preview)
        messages.success(request, "The protocol is issued. Each institute can now approve it.")
        return redirect(viewer.url("comparisons:protocol"))
    return redirect(preview)
