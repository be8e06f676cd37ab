"""A document's bytes. Its imports are slow, so it is loaded only when one is written."""

from collections.abc import Sequence
from pathlib import Path

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.kcdb import build_workbook
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.report import build_report
from apps.reports.contents.statement import build_statements
from apps.reports.document.report import Report
from apps.reports.package.building import build_package
from apps.reports.render.html import render_html
from apps.reports.render.pdf import render_pdf
from apps.reports.render.pdf.fonts import load_fonts
from apps.reports.render.word import render_word
from apps.reports.render.workbook import render_workbook


def content_of(
    snapshot: Snapshot,
    edition: Edition,
    ending: str,
    statement: str | None,
    font_dirs: Sequence[Path],
) -> bytes:
    if ending == ".zip":
        return build_package(snapshot, evaluate(snapshot, edition.method), edition)
    if ending == ".xlsx":
        return render_workbook(
            build_workbook(snapshot, evaluate(snapshot, edition.method), edition)
        )
    if ending == ".html":
        return render_html(_document(snapshot, edition, statement))
    render = render_pdf if ending == ".pdf" else render_word
    fonts = load_fonts(font_dirs)
    return render(_document(snapshot, edition, statement), fonts)


def _document(snapshot: Snapshot, edition: Edition, institute: str | None) -> Report:
    if edition.stage == "protocol":
        return build_protocol(snapshot, edition)
    if institute is None:
        others = (
            CONTENTS[snapshot.design].candidates_for(snapshot) if edition.stage == "draft-a" else ()
        )
        methods = dict.fromkeys([*others, edition.method])
        return build_report(snapshot, [evaluate(snapshot, method) for method in methods], edition)
    statements = build_statements(snapshot, evaluate(snapshot, edition.method), edition)
    if institute not in statements:
        raise InputError(f"“{institute}” has no results. Choose from: {', '.join(statements)}.")
    return statements[institute]
