"""The gravity variation that was monitored during a network comparison."""

from typing import Any, cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions, inputs
from apps.evaluations import variation as changes
from apps.evaluations.display import variation as graph
from apps.evaluations.forms import variation as forms
from apps.evaluations.snapshot import delivered_snapshot
from apps.evaluations.views.frame import only, tab_page
from apps.evaluations.views.inputs import accepted, removal, versions
from apps.metrology.network.checks import name_of
from apps.metrology.network.findings import variation_warnings
from apps.metrology.network.snapshot import NetworkSnapshot, Observation
from apps.metrology.network.variation import Monitoring, period_text
from apps.pages.forms import bound, form_page, refusals_as_messages


@page(Action.SEE_EVALUATION_INPUTS)
@only("network")
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context: dict[str, Any] = {"versions": versions(viewer, "gravity_variation")}
    if variation := inputs.value_of(viewer, "gravity_variation"):
        occupations = _occupations(viewer)
        monitoring = Monitoring(variation)
        exclusions = decisions.in_force(viewer)["exclusions"]
        used = [each for each in occupations if not any(e.drops(each) for e in exclusions)]
        measuring = changes.measurement_period(viewer)
        context |= {
            "variation": variation,
            "series": [*variation.gravimeters, *filter(None, [variation.pressure])],
            "period": period_text(*variation.reference_period),
            "measuring": period_text(*measuring) if measuring else "",
            "graph": graph.figure(variation, occupations),
            "differences": graph.differences(variation),
            "pressure": variation.pressure and graph.pressure(variation.pressure),
            "uncovered": [name_of(o) for o in used if not monitoring.during(*monitoring.window(o))],
            "warnings": list(variation_warnings(monitoring, used)),
            "mean_times": sum(each.start == each.end for each in used),
        }
    return tab_page(request, viewer, "network/variation", **context)


def _occupations(viewer: Viewer) -> tuple[Observation, ...]:
    if not (viewer.can(Action.SEE_EVALUATION) and viewer.comparison.holds_results):
        return ()
    audit.record_opening(viewer, "the list of observations")
    return cast(NetworkSnapshot, delivered_snapshot(viewer)).observations


def _stated_uncertainty(viewer: Viewer) -> dict[str, Any]:
    variation = inputs.value_of(viewer, "gravity_variation")
    return {"u": variation.u} if variation else {}


@page(Action.PREPARE_EVALUATION)
@only("network")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        numbers = data.pop("channel")
        data |= {"channels": numbers} if numbers[1:] else {"channel": next(iter(numbers), None)}
        accepted(request, changes.upload(viewer, **data))

    stated = _stated_uncertainty(viewer)
    form = bound(forms.VariationForm, request, initial=stated | {"add": "add" in request.GET})
    if not stated:
        del form.fields["add"]
    return form_page(
        request,
        form,
        save,
        title="Upload the gravity variation",
        intro="Residual gravity in UTC, with tides, polar motion and air pressure removed. Gaps "
        "and marks for missing values are fine.",
        button="Upload",
        back=viewer.url("evaluations:variation"),
        done="The gravity variation is saved.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def uncertainty(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(forms.VariationUncertaintyForm, request, initial=_stated_uncertainty(viewer)),
        lambda data: inputs.set_variation_uncertainty(viewer, data["u"]),
        title="Uncertainty of the gravity variation",
        button="Save uncertainty",
        back=viewer.url("evaluations:variation"),
        done="The uncertainty is saved.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def remove(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return removal(request, viewer, "gravity_variation", None, "evaluations:variation")


@page(Action.PREPARE_EVALUATION)
@only("network")
def set_period(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    variation, measuring = (
        inputs.value_of(viewer, "gravity_variation"),
        changes.measurement_period(viewer),
    )
    usual = f" The measurement period runs {period_text(*measuring)}." if measuring else ""
    return form_page(
        request,
        bound(forms.PeriodForm, request, initial=vars(variation) if variation else {}),
        lambda data: changes.set_period(viewer, **data),
        title="Reference period",
        intro="The reference values hold for the mean gravity of this period. Changing it moves "
        f"them all alike.{usual}",
        button="Save",
        back=viewer.url("evaluations:variation"),
        done="The reference period is saved.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def upload_pressure(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(forms.PressureForm, request),
        lambda data: accepted(request, changes.upload_pressure(viewer, **data)),
        title="Upload the air pressure",
        intro="It is drawn beside the gravity variation, here and in the report, so that one can "
        "see whether the residuals still follow the weather. Nothing is computed from it.",
        button="Upload",
        back=viewer.url("evaluations:variation"),
        done="The air pressure is saved.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
@require_POST
def remove_series(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    with refusals_as_messages(request):
        changes.remove_series(viewer, request.POST.get("name", ""))
    return redirect(viewer.url("evaluations:variation"))
