"""The gravity variation that was monitored during a network comparison."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from django.http import HttpRequest, HttpResponse

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions, inputs
from apps.evaluations.display import variation as graph
from apps.evaluations.forms.inputs import VariationForm, VariationUncertaintyForm
from apps.evaluations.snapshot import delivered_snapshot
from apps.evaluations.views.frame import only, tab_page
from apps.evaluations.views.inputs import accepted, removal, versions
from apps.formats.variation import read_gravity_variation
from apps.metrology.network.checks import name_of
from apps.metrology.network.snapshot import GravityVariation, NetworkSnapshot, Observation
from apps.pages.forms import bound, form_page


@page(Action.SEE_EVALUATION_INPUTS)
@only("network")
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context: dict[str, Any] = {"versions": versions(viewer, "gravity_variation")}
    if variation := inputs.value_of(viewer, "gravity_variation"):
        occupations = _occupations(viewer)
        context |= {
            "variation": variation,
            "graph": graph.figure(variation, occupations),
            "uncovered": _uncovered(viewer, variation, occupations),
        }
    return tab_page(request, viewer, "network/variation", **context)


def _occupations(viewer: Viewer) -> tuple[Observation, ...]:
    if not (viewer.can(Action.SEE_EVALUATION) and viewer.comparison.holds_results):
        return ()
    audit.record_opening(viewer, "the list of observations")
    return cast(NetworkSnapshot, delivered_snapshot(viewer)).observations


def _uncovered(
    viewer: Viewer, variation: GravityVariation, occupations: Sequence[Observation]
) -> list[str]:
    exclusions = decisions.in_force(viewer)["exclusions"]
    return [
        name_of(each)
        for each in occupations
        if not graph.samples_during(variation, each) and not any(e.drops(each) for e in exclusions)
    ]


def _stated_uncertainty(viewer: Viewer) -> dict[str, Any]:
    variation = inputs.value_of(viewer, "gravity_variation")
    return {"u": variation.u} if variation else {}


@page(Action.PREPARE_EVALUATION)
@only("network")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        name, content = data["file"]
        choices = {key: data[key] for key in ("channel", "unit", "date_order")}
        [variation] = accepted(request, read_gravity_variation(content, name, **choices))
        inputs.set_gravity_variation(viewer, replace(variation, u=data["u"]), data["file"])

    return form_page(
        request,
        bound(VariationForm, request, initial=_stated_uncertainty(viewer)),
        save,
        title="Upload the gravity variation",
        intro="Residual gravity in UTC, with tides, polar motion and air pressure removed. Gaps "
        "and marks for missing values are fine. It replaces any earlier upload.",
        button="Upload",
        back=viewer.url("evaluations:variation"),
        done="The gravity variation is saved.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def uncertainty(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(VariationUncertaintyForm, request, initial=_stated_uncertainty(viewer)),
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
