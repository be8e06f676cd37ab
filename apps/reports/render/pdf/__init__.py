"""PDF through Typst. The templates are fixed; everything else reaches them as JSON."""

import datetime
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import msgspec
import typst

from apps.reports.document.report import Report
from apps.reports.render.pdf.data import ReportData
from apps.reports.render.pdf.fonts import load_fonts, require_fonts
from apps.reports.render.pdf.pieces import set_apart

_TEMPLATES = ("blocks.typ", "drawing.typ")
_PIXELS_PER_INCH = 220


def render_pdf(report: Report, fonts: typst.Fonts | None = None) -> bytes:
    """Raises MissingFontError where a character would print as an empty box."""
    data = ReportData(report)
    midnight = datetime.datetime.combine(report.date, datetime.time(), datetime.UTC)
    content, fonts = data.encode(), fonts or load_fonts()

    def compile_batch(pieces: object) -> bytes:
        batch: bytes = _compile("pieces.typ", pieces, {}, fonts, format="pdf")
        _forget(fonts)
        return batch

    pictures = data.pictures | set_apart(content, compile_batch)
    pdf: bytes = _compile("report.typ", content, pictures, fonts, format="pdf", timestamp=midnight)
    return pdf


def render_drawings(drawings: Sequence[object], fonts: typst.Fonts | None = None) -> list[bytes]:
    """A PNG of each drawing, for formats that cannot draw."""
    if not drawings:
        return []
    pages = _compile("pictures.typ", drawings, {}, fonts, format="png", ppi=_PIXELS_PER_INCH)
    return pages if isinstance(pages, list) else [pages]


def _forget(fonts: typst.Fonts) -> None:
    """Typst keeps a layout until ten documents have not used it, and has no call to drop it."""
    for _ in range(11):
        typst.compile(b"", format="svg", font_paths=fonts)


def _compile(
    main: str,
    content: object,
    pictures: dict[str, bytes],
    fonts: typst.Fonts | None,
    **options: Any,
) -> Any:
    fonts = fonts or load_fonts()
    encoded = msgspec.json.encode(content)
    require_fonts(encoded.decode(), fonts)
    sources = {name: (files(__name__) / name).read_bytes() for name in (main, *_TEMPLATES)}
    # Typst can read nothing outside its root.
    with TemporaryDirectory(prefix="keycomp-") as root:
        for name, source in (sources | pictures | {"data.json": encoded}).items():
            Path(root, name).write_bytes(source)
        return typst.compile(str(Path(root, main)), root=root, font_paths=fonts, **options)
