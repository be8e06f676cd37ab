"""The pilot's stability measurements of the artefacts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from apps.comparisons.designs.dependence import describe_drift
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding, inputs
from apps.evaluations.display import monitoring as stability
from apps.evaluations.display.place import has_points
from apps.evaluations.display.timeline import timeline
from apps.evaluations.forms.inputs import MonitoringForm
from apps.evaluations.models import Input
from apps.evaluations.views.frame import chosen, only, page_of, tab_page
from apps.evaluations.views.inputs import accepted, removal, versions
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.monitoring import read_monitoring, write_monitoring
from apps.metrology.artefact.findings import drift_findings
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.result import DriftFinding
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.errors import InputError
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
    context |= {"drift": setup.drift, "correction": describe_drift(setup.drift)}
    if history and history[0].summary and setup.series:
        try:
            context["findings"] = _findings(viewer, setup, history[0])
            context |= _series(request, viewer, setup)
        except InputError as error:  # a series may have been renamed since
            context |= {"has_results": True, "faults": error.messages[:10]}
    return tab_page(request, viewer, "artefact/monitoring", **context)


def _findings(viewer: Viewer, setup: ArtefactSnapshot, version: Input) -> Sequence[DriftFinding]:
    """Of every series, so that none drifts unseen."""
    return encoding.remembered(
        (version.pk, encoding.digest(setup)),
        lambda: drift_findings(replace(setup, monitoring=inputs.value_of(viewer, "monitoring"))),
    )


def _series(request: HttpRequest, viewer: Viewer, setup: ArtefactSnapshot) -> dict[str, Any]:
    named = {each.key: each for each in setup.series}
    series = named[chosen(request, "series", list(named))]
    results = inputs.monitoring_of(viewer, series.key)
    context = {
        "has_results": True,
        "series_options": [(key, key) for key in named],
        "series_key": series.key,
        "outline": setup,
    }
    monitored = {each.point for each in results}
    if not (points := {point_text(p): p for p in setup.points_of(series) if p in monitored}):
        return context
    text = chosen(request, "point", list(points))
    listed = page_of(request, list(points), at=list(points).index(text))
    wanted = {points[each] for each in (*listed, text)}
    own = tuple(each for each in results if each.point in wanted)
    assessed = {each.point: each for each in assess_stability(replace(setup, monitoring=own))}
    shown = assessed[points[text]]
    here = replace(setup, monitoring=tuple(each for each in own if each.point == shown.point))
    epoch = setup.drift.epoch if setup.drift and setup.drift.corrects(series.key) else None
    return context | {
        "point_texts": list(points) if has_points(setup, series) else [],
        "point_text": text,
        "name": setup.place(series.key, shown.point),
        "timeline": timeline(here, series, shown.point, epoch=epoch),
        "page": listed,
        "table": stability.table(setup, series.unit, [assessed[points[p]] for p in listed], shown),
    }


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))

    def save(data: dict[str, Any]) -> None:
        context = ArtefactContext.of(setup)
        results = accepted(request, read_monitoring(data["tables"], context, data["date_order"]))
        store = inputs.set_monitoring if data["replace"] else inputs.add_monitoring
        store(viewer, results, data["original"])

    return form_page(
        request,
        bound(MonitoringForm, request),
        save,
        title="Add monitoring measurements",
        intro=f"A table with the columns series, {'point, ' * has_points(setup)}date and value, in "
        "the series' unit. A column u gives each one's repeatability, as a standard uncertainty in "
        "that unit too; without it, a fit takes the repeatability from its residuals.",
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
