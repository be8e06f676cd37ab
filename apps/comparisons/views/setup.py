from copy import copy

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.comparisons import setup
from apps.comparisons.designs import setup_of
from apps.comparisons.forms import SettingsForm
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.evaluation import DESIGNS
from apps.pages.forms import bound, form_page


@page(Action.SEE_SETUP)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    comparison = viewer.comparison
    design = setup_of(comparison)
    method = DESIGNS[comparison.design].method(comparison.method)
    return render(request, design.template, {"method": method, **design.context(viewer)})


@page(Action.EDIT_SETUP)
def settings(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(SettingsForm, request, instance=copy(viewer.comparison)),
        lambda data: setup.change_settings(viewer, **data),
        title="Settings",
        button="Save settings",
        back=viewer.url("comparisons:setup"),
        done="The settings are saved.",
    )
