"""Gradients from a table. The user sees them before they are saved."""

from collections.abc import Callable
from typing import Any

import msgspec
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.comparisons import gradients
from apps.comparisons.designs import network
from apps.comparisons.models import Site
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.network import snapshot as frozen
from apps.pages.forms import bound, refusals_as_messages, refusals_on
from apps.pages.tables import TableForm


class FitForm(TableForm):
    degree = forms.TypedChoiceField(
        label="Polynomial",
        coerce=int,
        choices=[(2, "Second degree: a z² + b z"), (1, "First degree: b z")],
    )

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        names = [(site.name, site.name) for site in Site.objects.visible_to(viewer)]
        self.fields["site"] = forms.ChoiceField(
            required=False, choices=[("", "As the table's site column says"), *names]
        )


@page(Action.EDIT_STATION)
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _preview_then_save(
        request,
        viewer,
        bound(TableForm, request),
        lambda data: gradients.stated(data["tables"]),
        title="Upload sites",
        intro="One row for each site, with the columns site, a, u_a, b, u_b and cov_ab, in µGal "
        "and m. Only site and b are needed. A site that exists gets the new gradient.",
        button="Read table",
    )


@page(Action.EDIT_STATION)
def fit(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _preview_then_save(
        request,
        viewer,
        bound(FitForm, request, viewer=viewer),
        lambda data: gradients.fitted(viewer, data["tables"], data["degree"], data["site"]),
        title="Fit gradients",
        intro="One row for each measured difference, with the columns site, from_m, to_m, dg_uGal "
        "and u_uGal, where dg = g(to) − g(from). Without u, the scatter gives the uncertainties.",
        button="Fit",
    )


def _preview_then_save(
    request: HttpRequest,
    viewer: Viewer,
    form: TableForm,
    read: Callable[[dict[str, Any]], gradients.Gradients],
    **context: object,
) -> HttpResponse:
    network.station_of(viewer)
    back = viewer.url("comparisons:setup")
    if "sites" in request.POST:
        try:
            sites = msgspec.json.decode(request.POST["sites"], type=list[frozen.Site])
        except msgspec.DecodeError:
            messages.error(
                request,
                "The previewed table did not arrive intact, so nothing was saved. Paste or "
                "upload it again.",
            )
            return redirect(request.path)
        with refusals_as_messages(request):
            network.save_sites(viewer, sites)
            messages.success(request, "The gradients are saved.")
        return redirect(back)
    if form.is_valid():
        with refusals_on(form):
            found = read(form.cleaned_data)
            context |= {"found": found, "encoded": msgspec.json.encode(found.sites).decode()}
    return render(
        request, "comparisons/setup/gradients.html", {"form": form, "back": back, **context}
    )
