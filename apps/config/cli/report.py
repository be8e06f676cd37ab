"""`keycomp report`: a document of a comparison folder, in the format of the file's ending."""

import argparse
import datetime
import sys
from pathlib import Path

from apps.formats.folder import open_folder
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS, evaluate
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

_DOCUMENTS = (".pdf", ".docx", ".html")
_ENDINGS = (*_DOCUMENTS, ".xlsx", ".zip")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="a comparison folder, or a zip of one")
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="ends in .pdf, .docx or .html; .xlsx for the KCDB workbook; .zip for the data package",
    )
    add("--method", metavar="M", help="instead of the folder's own")
    add(
        "--edition",
        choices=("draft-a", "draft-b", "final", "protocol"),
        help="by default a preview of Draft B",
    )
    add("--statement", metavar="INSTITUTE", help="that participant's one-page statement instead")
    add("--font-dir", type=Path, action="append", default=[], metavar="D", help="more fonts")


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    ending = out.suffix.lower()
    allowed = _DOCUMENTS if arguments.statement or arguments.edition == "protocol" else _ENDINGS
    if ending not in allowed:
        raise InputError(f"{out}: the name must end in one of {', '.join(allowed)}.")
    if arguments.statement and arguments.edition == "protocol":
        raise InputError("A protocol has no results, so it has no --statement.")
    if out.resolve() == arguments.folder.resolve():
        raise InputError(f"{out}: this is the input; choose another name.")
    folder = open_folder(arguments.folder)
    for warning in folder.warnings:
        print(f"keycomp report: warning: {warning}", file=sys.stderr)
    snapshot = folder.snapshot
    edition = Edition(
        stage=arguments.edition or "draft-b",
        preview=arguments.edition is None,
        date=datetime.datetime.now(datetime.UTC).date(),
        method=DESIGNS[snapshot.design].method(arguments.method or snapshot.method).key,
    )
    if ending == ".zip":
        content = build_package(snapshot, evaluate(snapshot, edition.method), edition)
    elif ending == ".xlsx":
        workbook = build_workbook(snapshot, evaluate(snapshot, edition.method), edition)
        content = render_workbook(workbook)
    elif ending == ".html":
        content = render_html(_document(snapshot, edition, arguments.statement))
    else:
        render = render_pdf if ending == ".pdf" else render_word
        fonts = load_fonts(arguments.font_dir)
        content = render(_document(snapshot, edition, arguments.statement), fonts)
    try:
        out.write_bytes(content)
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}.") from None
    print(f"Wrote {out}")
    return 0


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
