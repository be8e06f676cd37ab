"""The pilot's pages after the final report: adding a DOI, and publishing a corrigendum."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.reports import amendments
from apps.reports.forms import CorrigendumForm, DoiForm
from apps.reports.models import Kind, ReportVersion


@page(Action.AMEND_REPORT)
def doi(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    version = get_object_or_404(ReportVersion.objects.visible_to(viewer), pk=reportversion_id)
    return form_page(
        request,
        bound(DoiForm, request, initial={"doi": version.current_doi}),
        lambda data: amendments.add_doi(viewer, version, data["doi"]),
        title=f"{version}: DOI",
        intro="The site shows it to everyone beside the document. The files stay as they are.",
        button="Save the DOI",
        back=version.get_absolute_url(),
        done="The DOI is saved.",
    )


@page(Action.AMEND_REPORT)
def corrigendum(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    last = ReportVersion.objects.visible_to(viewer).filter(kind=Kind.CORRIGENDUM).first()
    text = amendments.text_of(last) if last and last.is_preview else ""
    return form_page(
        request,
        bound(CorrigendumForm, request, initial={"text": text}),
        lambda data: amendments.preview_corrigendum(viewer, data["text"]).get_absolute_url(),
        title="Write a corrigendum",
        intro="It is published beside the final report, whose files and figures stay as they "
        "are. First you get a preview, which only you see.",
        button="Make a preview",
        back=viewer.url("reports:list"),
    )


@page(Action.AMEND_REPORT)
@require_POST
def publish(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    preview = get_object_or_404(ReportVersion.objects.visible_to(viewer), pk=reportversion_id)
    with refusals_as_messages(request):
        return redirect(amendments.publish_corrigendum(viewer, preview))
    return redirect(preview)
