"""The pilot's stability measurements of the artefacts."""

from dataclasses import replace
from typing import Any, cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import inputs
from apps.evaluations.display import monitoring as stability
from apps.evaluations.forms.inputs import MonitoringForm
from apps.evaluations.views.frame import chosen, only, page_of, tab_page
from apps.evaluations.views.inputs import accepted, removal, versions
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.monitoring import read_monitoring, write_monitoring
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.stability import assess_stability
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import attachment


@page(Action.SEE_EVALUATION_INPUTS)
@only("artefact")
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
    history = versions(viewer, "monitoring")
    context: dict[str, Any] = {
        "versions": history,
        "stability_term": inputs.value_of(viewer, "stability_term"),
    }
    if history and history[0].summary and setup.series:
        context |= _series(request, viewer, setup)
    return tab_page(request, viewer, "artefact/monitoring", **context)


def _series(request: HttpRequest, viewer: Viewer, setup: ArtefactSnapshot) -> dict[str, Any]:
    named = {each.key: each for each in setup.series}
    series = named[chosen(request, "series", list(named))]
    results = inputs.monitoring_of(viewer, series.key)
    context = {"has_results": True, "keys": list(named), "series": series, "outline": setup}
    monitored = {each.point for each in results}
    if not (points := {f"{point:f}": point for point in setup.points if point in monitored}):
        return context
    text = chosen(request, "point", list(points))
    listed = page_of(request, list(points), at=list(points).index(text))
    wanted = {points[each] for each in (*listed, text)}
    own = tuple(each for each in results if each.point in wanted)
    assessed = {each.point: each for each in assess_stability(replace(setup, monitoring=own))}
    shown = assessed[points[text]]
    return context | {
        "point_texts": list(points),
        "point_text": text,
        "name": setup.place(series.key, shown.point),
        "graph": stability.figure(shown, series.unit),
        "page": listed,
        "table": stability.table(setup, series.unit, [assessed[points[p]] for p in listed], shown),
    }


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        context = ArtefactContext.of(cast(ArtefactSnapshot, setup_snapshot(viewer)))
        results = accepted(request, read_monitoring(data["tables"], context, data["date_order"]))
        store = inputs.set_monitoring if data["replace"] else inputs.add_monitoring
        store(viewer, results, data["original"])

    return form_page(
        request,
        bound(MonitoringForm, request),
        save,
        title="Add monitoring measurements",
        intro="A table with the columns series, point, date and value, in the series' unit.",
        button="Save measurements",
        back=viewer.url("evaluations:monitoring"),
        done="The measurements are saved.",
    )


@page(Action.SEE_EVALUATION_INPUTS)
@only("artefact")
def table(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return attachment("monitoring.csv", write_monitoring(inputs.value_of(viewer, "monitoring")))


@page(Action.PREPARE_EVALUATION)
@only("artefact")
@require_POST
def stability_term(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    with refusals_as_messages(request):
        inputs.set_stability_term(viewer, request.POST.get("added") == "yes")
        messages.success(request, "Saved. It takes effect in the next run.")
    return redirect(viewer.url("evaluations:monitoring"))


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def remove(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return removal(request, viewer, "monitoring", (), "evaluations:monitoring")
