"""The HTML report: a bundle of files for the site to freeze, or one self-contained file."""

import base64
import hashlib
from importlib.resources import files

from apps.reports.document.blocks import Block, Pages
from apps.reports.document.figure import Figure, Picture
from apps.reports.document.markdown import parse_markdown
from apps.reports.document.redaction import redact
from apps.reports.document.report import Report
from apps.reports.render.html.blocks import BlockWriter
from apps.reports.render.html.page import LOGO, page

PAGE = "report.html"
_STYLESHEET = "report.css"
_SCRIPTS = ("plotly.min.js", "report.js")


def render_bundle(report: Report) -> dict[str, bytes]:
    """report.html and the files it links to, by name. It has no inline script or style."""
    pictures = {
        item.anchor: item.content
        for item in report.walk()
        if isinstance(item, Figure) and isinstance(item.content, Picture)
    }
    if report.logo:
        pictures[LOGO] = report.logo
    appended = (b for section in report.sections for b in section.blocks if isinstance(b, Pages))
    names = {anchor: f"{anchor}.{picture.ending}" for anchor, picture in pictures.items()}
    head = f'<link rel="stylesheet" href="{_STYLESHEET}">'
    head += "".join(f'<script defer src="{name}"></script>' for name in _SCRIPTS)
    return {
        PAGE: page(report, BlockWriter(report.labels, names, links_files=True), head).encode(),
        **{name: _asset(name) for name in (_STYLESHEET, *_SCRIPTS)},
        **{names[anchor]: picture.content for anchor, picture in pictures.items()},
        **{pages.name: pages.content for pages in appended},
    }


def render_html(report: Report) -> bytes:
    """One file that works offline. Its own policy lets it fetch nothing."""
    scripts = [_asset(name).replace(b"</script", rb"<\/script") for name in _SCRIPTS]
    hashes = " ".join(
        f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'"
        for script in scripts
    )
    policy = f"default-src 'none'; script-src {hashes}; style-src 'unsafe-inline'; "
    head = (
        f'<meta http-equiv="Content-Security-Policy" content="{policy}img-src data: blob:">'
        f"<style>{_asset(_STYLESHEET).decode()}</style>"
    )
    tail = "".join(f"<script>{script.decode()}</script>" for script in scripts)
    return page(report, BlockWriter(report.labels, {}), head, tail).encode()


def render_prose(markdown: str) -> str:
    """Markdown as a safe HTML fragment, exactly as the report will read it."""
    return BlockWriter({}, {}).blocks(redact(parse_markdown(markdown)))


def render_blocks(blocks: tuple[Block, ...], labels: dict[str, str], name: str) -> str:
    """A safe fragment with its footnotes. `name` keeps their ids apart from other fragments'."""
    writer = BlockWriter(labels, {}, prefix=f"note-{name}")
    return writer.blocks(redact(blocks)) + writer.footnotes()


def _asset(name: str) -> bytes:
    folder = files("plotly") / "package_data" if name == "plotly.min.js" else files(__name__)
    return (folder / name).read_bytes()
