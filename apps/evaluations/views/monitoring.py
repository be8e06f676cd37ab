"""The pilot's stability measurements of the artefacts."""

from dataclasses import replace
from typing import Any, cast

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
from apps.evaluations.views.inputs import accepted, reading_context, removal, versions
from apps.formats.protocol.monitoring import read_monitoring, write_monitoring
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.stability import assess_stability
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import attachment


@page(Action.SEE_EVALUATION_INPUTS)
@only("artefact")
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
    results = inputs.value_of(viewer, "monitoring")
    context = {
        "versions": versions(viewer, "monitoring"),
        "stability_term": inputs.value_of(viewer, "stability_term"),
        "has_results": bool(results),
    }
    monitored = {(each.series, each.point) for each in results}
    if keys := [s.key for s in setup.series if any((s.key, p) in monitored for p in setup.points)]:
        key = chosen(request, "series", keys)
        unit = next(each.unit for each in setup.series if each.key == key)
        points = {f"{point:f}": point for point in setup.points if (key, point) in monitored}
        text = chosen(request, "point", list(points))
        listed = page_of(request, list(points), at=list(points).index(text))
        wanted = {points[each] for each in (*listed, text)}
        own = tuple(each for each in results if each.series == key and each.point in wanted)
        assessed = {each.point: each for each in assess_stability(replace(setup, monitoring=own))}
        shown = assessed[points[text]]
        context |= {
            "place": {"series": {"key": key}, "outline": setup},
            "keys": keys,
            "point_texts": list(points),
            "point_text": text,
            "name": setup.place(key, shown.point),
            "graph": stability.figure(shown, unit),
            "page": listed,
            "table": stability.table(setup, unit, [assessed[points[p]] for p in listed], shown),
        }
    return tab_page(request, viewer, "artefact/monitoring", **context)


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        context = reading_context(cast(ArtefactSnapshot, setup_snapshot(viewer)))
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
    return redirect(viewer.url("evaluations:monitoring"))


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def remove(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return removal(request, viewer, "monitoring", (), "evaluations:monitoring")
