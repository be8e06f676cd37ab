"""Making and revoking decisions, with a new evaluation one click away."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions, runs
from apps.evaluations.display.decisions import describe
from apps.evaluations.forms.decisions import RevocationForm
from apps.evaluations.models import Decision, Run
from apps.evaluations.snapshot import delivered_snapshot
from apps.evaluations.staleness import stale_among
from apps.evaluations.views.designs import workbench_of
from apps.evaluations.views.frame import only, open_run, page_of, tab_page
from apps.metrology.snapshot import Snapshot
from apps.pages.forms import bound, form_page


@page(Action.SEE_EVALUATION_INPUTS)
def history(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    rows = Decision.objects.visible_to(viewer).select_related("author", "revocation__author")
    ordered = sorted(rows.reverse(), key=lambda each: hasattr(each, "revocation"))
    listed = page_of(request, ordered)
    setup = setup_snapshot(viewer) if ordered else None
    latest = Run.objects.visible_to(viewer).with_inputs().first()
    possible = dict.fromkeys(workbench_of(viewer).decision_forms, Action.EVALUATE)
    possible |= {"withdraw": decisions.ACTIONS["withdrawals"]}
    return tab_page(
        request,
        viewer,
        "decisions",
        page=listed,
        decisions=[
            (each, describe(each.value, setup), viewer.can(decisions.ACTIONS[each.field]))
            for each in listed
        ],
        offers=[
            (form.title, viewer.url(f"evaluations:{name}"))
            for name, form in workbench_of(viewer).decision_forms.items()
            if viewer.can(possible[name])
        ],
        stale_run=latest if latest and stale_among(viewer, [latest]) else None,
    )


@page(Action.EVALUATE)
@only("network")
def exclude(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    audit.record_opening(viewer, "the list of observations")
    return _decide(request, viewer, "exclude", delivered_snapshot(viewer))


@page(Action.EVALUATE)
def take_out(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _decide(request, viewer, "take_out", setup_snapshot(viewer))


@page(Action.EVALUATE)
def floor(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _decide(request, viewer, "floor", setup_snapshot(viewer))


@page(Action.EVALUATE)
@only("network")
def correct(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _decide(request, viewer, "correct", setup_snapshot(viewer))


@page(decisions.ACTIONS["withdrawals"])
@only("artefact")
def withdraw(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _decide(request, viewer, "withdraw", setup_snapshot(viewer))


def _decide(request: HttpRequest, viewer: Viewer, name: str, snapshot: Snapshot) -> HttpResponse:
    initial = {
        key: value for key, value in request.GET.items() if key not in ("reason", "u", "value")
    }
    form = bound(
        workbench_of(viewer).decision_forms[name], request, snapshot=snapshot, initial=initial
    )
    return _form_page(
        request,
        viewer,
        form,
        lambda data: form.decide(viewer, data),
        title=form.title,
        intro=form.intro,
        button="Save decision",
        done="The decision is saved.",
    )


@page(Action.PREPARE_EVALUATION)
def revoke(request: HttpRequest, viewer: Viewer, decision_id: UUID) -> HttpResponse:
    decision = get_object_or_404(Decision.objects.visible_to(viewer), pk=decision_id)
    viewer.require(decisions.ACTIONS[decision.field])
    return _form_page(
        request,
        viewer,
        bound(RevocationForm, request),
        lambda data: decisions.revoke(viewer, decision, data["reason"]),
        title="Revoke a decision",
        intro=f"{describe(decision.value, setup_snapshot(viewer))}. Once revoked, this has no "
        "effect on new runs, and stays in the history.",
        button="Revoke",
        done="The decision is revoked.",
    )


def _form_page(
    request: HttpRequest,
    viewer: Viewer,
    form: BaseForm,
    act: Callable[[dict[str, Any]], None],
    **options: Any,
) -> HttpResponse:
    """Its first button also repeats the run that the pilot came from, or else the latest."""
    run = Run.objects.visible_to(viewer).first()
    if "run" in request.GET:
        run = open_run(viewer, request.GET["run"]).run

    def save(data: dict[str, Any]) -> str | None:
        act(data)
        if "evaluate" not in request.POST or not viewer.can(Action.EVALUATE):
            return None
        place = {name: request.POST.get(name, "") for name in ("series", "point")}
        methods = [run.method] if run else []
        return runs.start_evaluation(viewer, methods, against=run, **place).get_absolute_url()

    back = viewer.url("evaluations:decisions")
    template = "evaluations/decide.html"
    return form_page(request, form, save, back=back, template=template, run=run, **options)
