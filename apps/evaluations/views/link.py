"""The link to an earlier comparison."""

from collections import Counter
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
from apps.evaluations.forms import inputs as forms
from apps.evaluations.views.frame import only, tab_page
from apps.evaluations.views.inputs import accepted, removal, versions
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol import link as tables
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.pages.tables import TableForm
from apps.records.downloads import attachment


def _form_page(
    request: HttpRequest, viewer: Viewer, *arguments: Any, **options: Any
) -> HttpResponse:
    options |= {"button": "Save link", "done": "The link is saved."}
    return form_page(request, *arguments, back=viewer.url("evaluations:link"), **options)


def _names(viewer: Viewer) -> list[str]:
    return list(Instrument.objects.visible_to(viewer).values_list("name", flat=True))


@page(Action.SEE_EVALUATION_INPUTS)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    counts = Counter((each.participant, each.series) for each in getattr(link, "equivalences", ()))
    return tab_page(
        request,
        viewer,
        f"{viewer.comparison.design}/link",
        link=link,
        counts=[(*key, count) for key, count in counts.items()],
        candidates=published.candidates(viewer),
        versions=versions(viewer, "link"),
    )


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
    return _form_page(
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

    return _form_page(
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
    return _form_page(
        request,
        viewer,
        bound(forms.ConverterForm, request, initial=vars(link) if link else {}),
        lambda data: linking.set_converter(viewer, **data),
        title="Linking converter",
        intro="The converter d is the weighted mean degree of equivalence that the instruments in "
        "the reference are held to. The participants may agree on a value instead.",
    )


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload_equivalences(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        context = ArtefactContext.of(cast(artefact.ArtefactSnapshot, setup_snapshot(viewer)))
        reading = tables.read_earlier_equivalences(data["tables"], context, _names(viewer))
        link = artefact.Link(
            earlier_comparison=data["earlier_comparison"], equivalences=accepted(request, reading)
        )
        inputs.set_link(viewer, link, data["original"])

    link = inputs.value_of(viewer, "link")
    return _form_page(
        request,
        viewer,
        bound(forms.EarlierEquivalencesForm, request, initial=vars(link) if link else {}),
        save,
        title="Enter the earlier results",
        intro="A table with the columns participant, series, point, d and U (k = 2), under this "
        "comparison's names and in the series' unit. It replaces the link entered so far.",
    )


@page(Action.SEE_EVALUATION_INPUTS)
@only("artefact")
def table(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    return attachment(
        "link.csv", tables.write_earlier_equivalences(link.equivalences if link else ())
    )


@page(Action.PREPARE_EVALUATION)
def match(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if "earlier" not in request.GET:
        return redirect(viewer.url("evaluations:link"))
    known = {each.slug: each for each in published.candidates(viewer)}
    if (earlier := known.get(request.GET["earlier"])) is None:
        raise Hidden
    form = bound(forms.MatchingForm, request, groups=matching.names_to_match(viewer, earlier))
    return _form_page(
        request,
        viewer,
        form,
        lambda data: matching.link_to_published(viewer, earlier, form.matches()),
        title=f"Link to {earlier}",
        intro="Give each one's name in that comparison, or leave it empty if it is not to carry "
        "the link. The degrees of equivalence are copied as the published report prints them, "
        "and replace those entered so far.",
        template="evaluations/match.html",
    )
