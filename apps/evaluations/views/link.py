"""The link to an earlier comparison."""

from dataclasses import replace
from typing import Any, cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations import inputs, linking, matching, published
from apps.evaluations.display import link as display
from apps.evaluations.forms import inputs as forms
from apps.evaluations.views.artefact_link import table as table
from apps.evaluations.views.artefact_link import upload_equivalences as upload_equivalences
from apps.evaluations.views.frame import only, page_of, tab_page
from apps.evaluations.views.inputs import accepted, link_form_page, removal, versions
from apps.formats.protocol import link as tables
from apps.metrology.artefact import findings
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network
from apps.metrology.network.findings import not_of_nmi_or_di
from apps.pages.forms import bound, refusals_as_messages
from apps.pages.tables import TableForm


def _names(viewer: Viewer) -> list[str]:
    return list(Instrument.objects.visible_to(viewer).values_list("name", flat=True))


@page(Action.SEE_EVALUATION_INPUTS)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    details = _details(request, viewer, link) if isinstance(link, artefact.Link) else {}
    if isinstance(link, network.Link):
        details = {"others": _of_other_institutes(viewer, link)}
    return tab_page(
        request,
        viewer,
        f"{viewer.comparison.design}/link",
        link=link,
        candidates=published.candidates(viewer),
        versions=versions(viewer, "link"),
        **details,
    )


def _of_other_institutes(viewer: Viewer, link: network.Link) -> list[str]:
    setup = cast(network.NetworkSnapshot, setup_snapshot(viewer))
    return not_of_nmi_or_di(setup, (each.instrument for each in link.instruments))


def _details(request: HttpRequest, viewer: Viewer, link: artefact.Link) -> dict[str, Any]:
    setup = cast(artefact.ArtefactSnapshot, setup_snapshot(viewer))
    listed = page_of(request, link.equivalences)
    return {
        "warnings": findings.warnings(replace(setup, link=link)),
        "summary": display.summary(setup, link),
        "page": listed,
        "figures": display.figures(setup, list(listed)),
    }


@page(Action.PREPARE_EVALUATION)
def remove(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return removal(request, viewer, "link", None, "evaluations:link")


@page(Action.PREPARE_EVALUATION)
@only("network")
def instrument(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    initial = {}
    for each in link.instruments if link else ():
        initial["earlier_comparison"] = each.earlier_comparison
        if each.instrument == request.GET.get("instrument"):
            initial = vars(each)
            break
    return link_form_page(
        request,
        viewer,
        bound(forms.LinkingInstrumentForm, request, names=_names(viewer), initial=initial),
        lambda data: linking.save_instrument(viewer, network.LinkingInstrument(**data)),
        title="A linking instrument",
        intro="A registered instrument that also took part in the earlier comparison.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
@require_POST
def remove_instrument(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    with refusals_as_messages(request):
        linking.remove_instrument(viewer, request.POST.get("instrument", ""))
    return redirect(viewer.url("evaluations:link"))


@page(Action.PREPARE_EVALUATION)
@only("network")
def upload_instruments(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        reading = tables.read_link(data["tables"], _names(viewer))
        linking.set_instruments(viewer, accepted(request, reading), data["original"])

    return link_form_page(
        request,
        viewer,
        bound(TableForm, request),
        save,
        title="Upload the earlier results",
        intro="A table with the columns instrument, earlier_comparison, d_uGal and U_uGal "
        "(k = 2). It replaces the linking instruments entered so far.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def converter(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    return link_form_page(
        request,
        viewer,
        bound(forms.ConverterForm, request, initial=vars(link) if link else {}),
        lambda data: linking.set_converter(viewer, **data),
        title="Linking converter",
        intro="The converter d is the weighted mean degree of equivalence that the instruments in "
        "the reference are held to. The participants may agree on a value instead.",
    )


@page(Action.PREPARE_EVALUATION)
@only("network")
def reason(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    return link_form_page(
        request,
        viewer,
        bound(forms.LinkReasonForm, request, initial=vars(link) if link else {}),
        lambda data: linking.set_reason(viewer, **data),
        title="A link through other institutes",
        intro="Only NMIs and DIs set a key comparison's reference value, and the linking "
        "instruments set it alone. Say why instruments of other institutes are to carry the link.",
    )


@page(Action.PREPARE_EVALUATION)
def match(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if "earlier" not in request.GET:
        return redirect(viewer.url("evaluations:link"))
    known = {each.slug: each for each in published.candidates(viewer)}
    if (earlier := known.get(request.GET["earlier"])) is None:
        raise Hidden
    form = bound(forms.MatchingForm, request, groups=matching.names_to_match(viewer, earlier))
    return link_form_page(
        request,
        viewer,
        form,
        lambda data: matching.link_to_published(viewer, earlier, form.matches()),
        title=f"Link to {earlier}",
        intro="Give each one's name in that comparison, or leave it empty if it is not to carry "
        "the link. The figures are copied as the published report prints them, "
        "and replace those entered so far.",
        template="evaluations/match.html",
    )
