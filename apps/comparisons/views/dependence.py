"""The set-up pages for drift, loops and correlations."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from apps.comparisons import dependence_forms as forms
from apps.comparisons.designs import dependence
from apps.comparisons.designs.artefact_snapshot import measurand_snapshot
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.correlations import read_correlations
from apps.metrology.artefact.snapshot import Correlation
from apps.pages.forms import bound, form_page
from apps.pages.tables import TableForm


@page(Action.EDIT_SETUP)
def drift(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = bound(forms.DriftForm, request, setup=measurand_snapshot(viewer))
    from_monitoring = request.GET.get("from") == "monitoring"
    return form_page(
        request,
        form,
        lambda data: dependence.set_drift(viewer, form.drift()),
        title="Correction for drift",
        intro="Your monitoring results show how an artefact changes. Each laboratory's result is "
        "then moved from its own date to one epoch. All members see this choice; they see the "
        "monitoring results only with Draft A.",
        button="Save correction",
        back=viewer.url("evaluations:monitoring" if from_monitoring else "comparisons:setup"),
        done="The correction for drift is saved. It takes effect in the next run.",
    )


@page(Action.EDIT_SETUP)
def loops(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup, key = measurand_snapshot(viewer), request.GET.get("series", "")
    known = next((each for each in setup.loops if key in each.series), None)
    form = bound(forms.LoopsForm, request, setup=setup, initial=vars(known) if known else {})
    return form_page(
        request,
        form,
        lambda data: dependence.save_loops(viewer, form.loops(), instead_of=key),
        title="Loops",
        intro="Like artefacts travel in separate loops, and some laboratories measure in more "
        "than one. The generalised mean evaluates such series together, and gives each loop its "
        "reference value.",
        button="Save loops",
        back=viewer.url("comparisons:setup"),
        done="The loops are saved.",
    )


@page(Action.EDIT_SETUP)
def correlation(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = measurand_snapshot(viewer)
    asked = [request.GET.get(name, "") for name in ("first", "second", "series")]
    known = (
        vars(each) for each in setup.correlations if [each.first, each.second, each.series] == asked
    )
    return form_page(
        request,
        bound(forms.CorrelationForm, request, setup=setup, initial=next(known, {})),
        lambda data: dependence.save_correlation(viewer, Correlation(**data)),
        title="Correlation of two laboratories",
        intro="Results are correlated where laboratories share a source of traceability, or one "
        "is traceable to the other. This replaces what was entered for the same pair and series.",
        button="Save correlation",
        back=viewer.url("comparisons:setup"),
        done="The correlation is saved.",
    )


@page(Action.EDIT_SETUP)
def upload_correlations(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = measurand_snapshot(viewer)

    def save(data: dict[str, Any]) -> None:
        names, keys = (each.name for each in setup.participants), (s.key for s in setup.series)
        reading = read_correlations(data["tables"], names, keys)
        dependence.set_correlations(viewer, reading.checked())
        for warning in reading.warnings[:10]:
            messages.warning(request, str(warning))

    return form_page(
        request,
        bound(TableForm, request),
        save,
        title="Upload correlations",
        intro="A table with the columns first, second and r, and series where a row holds for one "
        "series only. It replaces the correlations entered so far.",
        button="Save correlations",
        back=viewer.url("comparisons:setup"),
        done="The correlations are saved.",
    )
