"""Entering an artefact comparison's link: from a table or a workbook, and its correlations."""

from dataclasses import replace
from typing import Any, cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import inputs, linking, matching
from apps.evaluations.display.place import has_points
from apps.evaluations.earlier import EarlierResults
from apps.evaluations.forms.inputs import EarlierEquivalencesForm
from apps.evaluations.forms.link import LARGEST_FILE, FileMatchingForm, LinkCorrelationsForm
from apps.evaluations.views.frame import only
from apps.evaluations.views.inputs import accepted, link_form_page
from apps.formats.protocol.earlier import read_link_table
from apps.formats.protocol.link import write_earlier_equivalences
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Link
from apps.metrology.errors import InputError
from apps.pages.forms import bound, form_page, refusals_as_messages, refusals_on
from apps.pages.tables import TableForm
from apps.records.downloads import attachment


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload_equivalences(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))

    def save(data: dict[str, Any]) -> None:
        rows = accepted(request, read_link_table(data["tables"], setup))
        link = Link(earlier_comparison=data["earlier_comparison"], equivalences=rows)
        inputs.set_link(viewer, link, data["original"])

    link = inputs.value_of(viewer, "link")
    return link_form_page(
        request,
        viewer,
        bound(EarlierEquivalencesForm, request, initial=vars(link) if link else {}),
        save,
        title="Enter the earlier results",
        intro=f"A table with the columns participant, series, {'point, ' * has_points(setup)}d and "
        "U (k = 2), under this comparison's names and in the series' unit. A series with relative "
        "uncertainties also needs reference, the earlier reference value. A column r gives the "
        "correlation with the laboratory's present result. It replaces the link entered so far.",
    )


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def upload_earlier(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """First the file, then the matching of its names."""
    if "content" in request.POST:
        with refusals_as_messages(request):
            earlier = EarlierResults.read(FileMatchingForm.file_in(request.POST))
            return _match(request, viewer, earlier, data=request.POST)
        return redirect(request.path)
    form = bound(TableForm, request)
    if form.is_valid():
        with refusals_on(form):
            if len((file := form.cleaned_data["original"])[1]) > LARGEST_FILE:
                raise InputError(
                    "The file is larger than 1.5 MB. “Enter a table” takes it whole, and links "
                    "the laboratories and series that have the same name in both comparisons."
                )
            return _match(request, viewer, EarlierResults.read(file))
    return form_page(
        request,
        form,
        lambda data: None,
        title="Link to a KCDB workbook",
        intro="The workbook that KeyComp made for the earlier comparison, or a table with the "
        "columns participant, series, d, U and reference under that comparison's names. Next, you "
        "match its names with yours.",
        button="Read the file",
        back=viewer.url("evaluations:link"),
    )


def _match(
    request: HttpRequest, viewer: Viewer, earlier: EarlierResults, **data: Any
) -> HttpResponse:
    form = FileMatchingForm(earlier, groups=matching.names_in(viewer, earlier), **data)

    def save(data: dict[str, Any]) -> None:
        named = replace(earlier, identifier=data["earlier_comparison"])
        matching.link_to(viewer, named, form.matches())
        for warning in earlier.warnings[:10]:
            messages.warning(request, str(warning))

    return link_form_page(
        request,
        viewer,
        form,
        save,
        title="Match the names",
        intro="Give each one's name in the file, or leave it empty if it is not to carry the link. "
        "The file's figures replace those entered so far.",
        template="evaluations/match.html",
    )


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def correlations(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if (link := inputs.value_of(viewer, "link")) is None:
        return redirect(viewer.url("evaluations:link"))
    form = bound(LinkCorrelationsForm, request, link=link)
    return link_form_page(
        request,
        viewer,
        form,
        lambda data: linking.set_correlations(viewer, form.by_laboratory()),
        title="Correlations with the earlier results",
        intro="A laboratory that used the same standard and method both times repeats part of its "
        "error. r is the correlation of its two results, between −1 and 1; 0 takes them as "
        "independent.",
    )


@page(Action.SEE_EVALUATION_INPUTS)
@only("artefact")
def table(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    link = inputs.value_of(viewer, "link")
    return attachment("link.csv", write_earlier_equivalences(link.equivalences if link else ()))
