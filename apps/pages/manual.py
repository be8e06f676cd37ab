"""The manual, served from the Markdown that ships with the site, so that it needs no network."""

from dataclasses import dataclass
from functools import cache
from urllib.parse import urlsplit

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.templatetags.static import static
from django.urls import path, reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin

from apps.pages.routes import Site, site_page

CONTENTS = {
    "First steps": ("start", "tutorial-gravimeters", "tutorial-artefact", "first-submission"),
    "By role": ("participants", "pilots", "reports", "organisers"),
    "Files": ("reading-files", "results", "budgets", "mappings", "file-formats"),
    "The numbers": ("methods", "validation", "library", "api"),
    "The site": ("security", "hosting", "performance", "architecture"),
}
PAGES = tuple(name for names in CONTENTS.values() for name in names)


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    html: str
    # The anchor and the heading of each main section.
    sections: tuple[tuple[str, str], ...]


def address(place: str) -> str:
    """Of a page or a section, written like `pilots#sealing`."""
    name, mark, anchor = place.partition("#")
    return reverse("manual:page", args=[name]) + mark + anchor


@cache
def read(name: str) -> Page:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.use(anchors_plugin, max_level=4)  # as GitHub's, so one link serves both
    tokens = markdown.parse((settings.MANUAL_DIR / f"{name}.md").read_text(encoding="utf-8"))
    for token in tokens:
        if token.children:
            token.children = _relinked(token.children)
    html = markdown.renderer.render(tokens, markdown.options, {})
    # What scrolls sideways must be within the keyboard's reach.
    html = html.replace("<table>", '<div class="table" tabindex="0"><table>')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    sections = tuple(
        (str(token.attrs["id"]), tokens[at + 1].content.replace("`", ""))
        for at, token in enumerate(tokens)
        if token.type == "heading_open" and token.tag == "h2"
    )
    return Page(name, _title(name), html, sections)


@cache
def _title(name: str) -> str:
    """The first visitor should not wait for every page to be parsed."""
    with (settings.MANUAL_DIR / f"{name}.md").open(encoding="utf-8") as page:
        return str(page.readline()).removeprefix("# ").strip()


def _relinked(tokens: list[Token]) -> list[Token]:
    """Pages and pictures get their addresses here; a link to a file of the source becomes text."""
    kept, is_dropped = [], False
    for token in tokens:
        if token.type == "image":
            token.attrs["src"] = static(str(token.attrs["src"]).removeprefix("../static/"))
        elif token.type == "link_open":
            target = urlsplit(href := str(token.attrs["href"]))
            if target.path.removesuffix(".md") in PAGES and not target.scheme:
                token.attrs["href"] = address(href.replace(".md", "", 1))
            is_dropped = target.path.startswith("../")
        if not (is_dropped and token.type in ("link_open", "link_close")):
            kept.append(token)
    return kept


@site_page(Site.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return redirect(address(PAGES[0]))


@site_page(Site.PUBLIC)
def show(request: HttpRequest, page: str) -> HttpResponse:
    if page not in PAGES:
        raise Http404
    contents = {part: [(name, _title(name)) for name in names] for part, names in CONTENTS.items()}
    return render(request, "manual.html", {"shown": read(page), "contents": contents})


app_name = "manual"
urlpatterns = [path("", index, name="index"), path("<str:page>/", show, name="page")]
