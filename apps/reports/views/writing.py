"""The pilot's prose and figures. Each view serves both the report and the protocol."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.html import format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_POST

from apps.comparisons.viewer import Hidden, Viewer
from apps.metrology.errors import InputError
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import download
from apps.reports import manuscript, protocol
from apps.reports.document.redaction import redact
from apps.reports.forms import FigureForm, ProseForm, ProtocolForm
from apps.reports.manuscript import AUTHORS, REFERENCES, Part
from apps.reports.models import Document, Illustration, Kind, ReportVersion
from apps.reports.render.html import render_prose

_HINTS = {
    AUTHORS.key: "One author on each line: the name, a semicolon, and the affiliation.",
    REFERENCES.key: "One work on each line, in Markdown. They are numbered in this order, so cite "
    "them as [1], [2].",
}
_MARKDOWN = (
    "Markdown: *italic*, **bold**, u~c~ for a subscript, s^2^ for a superscript, # heading, "
    "- list, [words](https://…), and tables. "
    "A note between <!-- and --> stays yours, and is printed nowhere."
)


def _urls(viewer: Viewer, document: Document) -> dict[str, str]:
    names = {"home": "", "section": "_section", "live": "_live", "figure": "_figure"}
    return {key: viewer.url(f"reports:{document}{name}") for key, name in names.items()}


def _parts(viewer: Viewer, document: Document) -> dict[str, Part]:
    try:
        return manuscript.parts(viewer, document)
    except InputError:  # the set-up is unfinished, as the document's own page says
        raise Hidden from None


def _as_printed(section: str, text: str) -> SafeString:
    text = manuscript.printed(text[: manuscript.LONGEST_SECTION])
    if section == AUTHORS.key:
        authors = redact(manuscript.read_authors(text))
        lines = ((author.name, author.affiliation) for author in authors)
        return format_html_join("", '<p>{} <span class="muted">{}</span></p>', lines)
    if section == REFERENCES.key:
        text = "\n".join(f"1. {work}" for work in manuscript.read_lines(text))
    return mark_safe(render_prose(text))  # noqa: S308, the renderer escapes all text


def outline(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    urls = _urls(viewer, document)
    try:
        parts = manuscript.parts(viewer, document)
    except InputError as error:
        return render(request, "reports/outline.html", {"unfinished": error.messages})
    figures = list(Illustration.objects.visible_to(viewer).filter(document=document))
    context: dict[str, Any] = {
        "document": document,
        "urls": urls,
        "figure_file": f"reports:{document}_figure_file",
        "remove_figure": f"reports:{document}_remove_figure",
        "parts": [
            (part, _as_printed(key, part.text), [one for one in figures if one.section == key])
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


def section(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    urls, parts = _urls(viewer, document), _parts(viewer, document)
    key = request.GET.get("section", "introduction")
    if (part := parts.get(key)) is None:
        raise Hidden
    seen = request.POST.get("revision", part.revision)
    # A refused form comes back with the present revision: saving it again is deliberate.
    data = request.POST.dict() | {"revision": part.revision} if request.method == "POST" else None
    form = ProseForm(data, initial={"text": part.text, "revision": part.revision})
    form.fields["text"].help_text = _HINTS.get(key, _MARKDOWN)
    return form_page(
        request,
        form,
        lambda data: manuscript.write(
            viewer, document, key, None if "default" in request.POST else data["text"], seen
        ),
        title=part.section.title,
        button="Save",
        back=f"{urls['home']}#{key}",
        done=f"“{part.section.title}” is saved.",
        template="reports/section.html",
        urls=urls,
        part=part,
        printed=_as_printed(key, request.POST.get("text", part.text)),
        overtaken=seen != part.revision,
    )


@require_POST
def live(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    return HttpResponse(_as_printed(request.GET.get("section", ""), request.POST.get("text", "")))


def add_figure(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    offered = (part.section for part in _parts(viewer, document).values())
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
        back=_urls(viewer, document)["home"],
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
    return redirect(_urls(viewer, document)["home"])
