"""The pilot's prose and figures. Each view serves both the report and the protocol."""

from functools import cache
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import download
from apps.reports import citing, layout, manuscript, protocol
from apps.reports.forms import FigureForm, ProtocolForm
from apps.reports.manuscript import AUTHORS, REFERENCES
from apps.reports.models import Document, Illustration, Kind, ReportVersion
from apps.reports.views.editor import as_printed, parts_of, urls_of
from apps.reports.views.editor import live as live
from apps.reports.views.editor import section as section


def outline(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    urls = urls_of(viewer, document)
    try:
        parts = manuscript.parts(viewer, document)
    except InputError as error:
        return render(request, "reports/outline.html", {"unfinished": error.messages})
    figures = list(Illustration.objects.visible_to(viewer).filter(document=document))
    known = cache(lambda: citing.catalogue(viewer, document))
    context: dict[str, Any] = {
        "document": document,
        "urls": urls,
        "figure_file": f"reports:{document}_figure_file",
        "remove_figure": f"reports:{document}_remove_figure",
        "layout": layout.layout_of(viewer, document),
        "parts": [
            (
                part,
                as_printed(key, part.text, known if part.with_marks else None),
                [one for one in figures if one.section == key],
            )
            for key, part in parts.items()
        ],
    }
    if document == Document.REPORT:
        return render(request, "reports/outline.html", context)
    return form_page(
        request,
        bound(ProtocolForm, request, is_first=not viewer.comparison.protocols.exists()),
        lambda data: protocol.preview(viewer, data.get("changes", "")).get_absolute_url(),
        title="Write the protocol",
        button="Make a preview",
        back=urls["home"],
        template="reports/outline.html",
        preview=ReportVersion.objects.visible_to(viewer)
        .filter(kind=Kind.PROTOCOL, is_preview=True)
        .first(),
        **context,
    )


def add_figure(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    offered = (part.section for part in parts_of(viewer, document).values())
    sections = {one.key: one.title for one in offered if one not in (AUTHORS, REFERENCES)}
    initial = {"section": request.GET.get("section")}
    return form_page(
        request,
        bound(FigureForm, request, sections=sections, initial=initial),
        lambda data: manuscript.add_figure(
            viewer, document, data["section"], data["caption"], *data["file"]
        ),
        title=f"Add a figure to the {document}",
        button="Add figure",
        back=urls_of(viewer, document)["home"],
        done="The figure is added. The next preview shows it.",
    )


def _figure(viewer: Viewer, document: Document, pk: UUID) -> Illustration:
    return get_object_or_404(Illustration.objects.visible_to(viewer), document=document, pk=pk)


def figure_file(
    request: HttpRequest, viewer: Viewer, document: Document, illustration_id: UUID
) -> FileResponse:
    return download(_figure(viewer, document, illustration_id).file)


@require_POST
def remove_figure(
    request: HttpRequest, viewer: Viewer, document: Document, illustration_id: UUID
) -> HttpResponse:
    with refusals_as_messages(request):
        manuscript.remove_figure(viewer, _figure(viewer, document, illustration_id))
        messages.success(request, "The figure is removed. Released versions keep it.")
    return redirect(urls_of(viewer, document)["home"])
