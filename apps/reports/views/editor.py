"""The editor of one section, with its live preview. It serves the report and the protocol."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_POST

from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations.models import Run
from apps.metrology.errors import InputError
from apps.pages.forms import form_page
from apps.reports import citing, manuscript
from apps.reports.citing import Catalogue
from apps.reports.document.markdown import read_markdown
from apps.reports.document.marks import Fault, has_marks, needs_sources
from apps.reports.document.redaction import redact
from apps.reports.forms import ProseForm
from apps.reports.manuscript import AUTHORS, REFERENCES, Part
from apps.reports.models import Document
from apps.reports.render.html import render_blocks, render_prose

_HINTS = {
    AUTHORS.key: "One author on each line: the name, a semicolon, and the affiliation.",
    REFERENCES.key: "One work on each line, in Markdown. They are numbered in this order, so cite "
    "them as [1], [2].",
}
_MARKDOWN = "Markdown, with equations, footnotes and citations. The marks are listed below."
_MOST_OFFERED = 10
_ROUTES = ("section", "live", "citable", "figure", "logo")


@dataclass(frozen=True)
class Printed:
    html: SafeString
    faults: tuple[Fault, ...] = ()
    # Whose figures it cites.
    run: Run | None = None


def urls_of(viewer: Viewer, document: Document) -> dict[str, str]:
    urls = {name: viewer.url(f"reports:{document}_{name}") for name in _ROUTES}
    return urls | {"home": viewer.url(f"reports:{document}")}


def parts_of(viewer: Viewer, document: Document) -> dict[str, Part]:
    try:
        return manuscript.parts(viewer, document)
    except InputError:  # the set-up is unfinished, as the document's own page says
        raise Hidden from None


def as_printed(section: str, typed: str, catalogue: Callable[[], Catalogue] | None) -> Printed:
    """`catalogue` is asked only if the text cites something. With none, the text has no marks."""
    typed = typed[: manuscript.LONGEST_SECTION].replace("\r\n", "\n")
    text = manuscript.printed(typed)
    if section == AUTHORS.key:
        authors = redact(manuscript.read_authors(text))
        lines = ((author.name, author.affiliation) for author in authors)
        return Printed(format_html_join("", '<p>{} <span class="muted">{}</span></p>', lines))
    if section == REFERENCES.key:
        text, catalogue = "\n".join(f"1. {work}" for work in manuscript.read_lines(text)), None
    if catalogue is None:
        return Printed(mark_safe(render_prose(text)))  # noqa: S308, the renderer escapes all text
    known = catalogue() if needs_sources(text) else Catalogue()
    reading = read_markdown(text, known.sources)
    html = mark_safe(render_blocks(reading.blocks, known.labels, section))  # noqa: S308, likewise
    return Printed(html, manuscript.at_typed_lines(typed, reading.faults), known.run)


def section(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    urls, parts = urls_of(viewer, document), parts_of(viewer, document)
    key = request.GET.get("section", "introduction")
    if (part := parts.get(key)) is None:
        raise Hidden
    seen = request.POST.get("revision", part.revision)
    # A refused form comes back with the present revision: saving it again is deliberate.
    data = request.POST.dict() | {"revision": part.revision} if request.method == "POST" else None
    form = ProseForm(data, initial={"text": part.text, "revision": part.revision})
    form.fields["text"].help_text = _HINTS.get(key, _MARKDOWN)
    text = request.POST.get("text", part.text)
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
        printed=cache(lambda: _being_typed(viewer, document, key, text)),
        overtaken=seen != part.revision,
        is_prose=key not in _HINTS,
        is_older=key not in _HINTS and not part.with_marks and has_marks(part.text),
        offered=citing.offered_authors(viewer, document) if key == AUTHORS.key else (),
    )


@require_POST
def live(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    key = request.GET.get("section", "introduction")
    if key not in parts_of(viewer, document):
        raise Hidden
    printed = _being_typed(viewer, document, key, request.POST.get("text", ""))
    return render(request, "reports/_printed.html", {"printed": printed, "names_run": True})


def citable(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse:
    """The tables, figures and values that match a search, each with the mark that cites it."""
    parts_of(viewer, document)
    known, query = citing.catalogue(viewer, document), request.GET.get("q", "")[:200]
    found, number = known.best(query, _MOST_OFFERED)
    context = {"found": found, "number": number, "q": query, "known": known}
    is_part = "HX-Request" in request.headers
    return render(request, f"reports/{'_' * is_part}citable.html", context)


def _being_typed(viewer: Viewer, document: Document, key: str, text: str) -> Printed:
    unsaved = {key: manuscript.printed(text[: manuscript.LONGEST_SECTION].replace("\r\n", "\n"))}
    return as_printed(key, text, lambda: citing.catalogue(viewer, document, unsaved))
