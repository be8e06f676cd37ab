"""Comparisons to report on, and each format read back as lines of text."""

import io
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

import docx
import openpyxl
import pypdf
from lxml import html

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import Participant
from apps.reports.contents.edition import Edition
from apps.reports.contents.report import build_report
from apps.reports.render.html import PAGE, render_bundle
from apps.reports.render.pdf import render_pdf
from apps.reports.render.word import render_word

FINAL = Edition(stage="final", date=date(2026, 3, 1))
DRAFT_A = replace(FINAL, stage="draft-a")
PROTOCOL = replace(FINAL, stage="protocol")
NETWORKS = ("coomet-m-g-s1", "simulated-tmgo", "simulated-onsala")
FORMATS = ("html", "pdf", "docx")


@cache
def case(name):
    snapshot = read_folder(CASES / name)
    return snapshot, evaluate(snapshot)


def artefacts(results, guests=(), points=(10,), **changes):
    """One series; `results` gives each laboratory's (value, U), the same at every point."""
    snapshot = ArtefactSnapshot(
        identifier="TEST-K1",
        title="A test",
        pilot=next(iter(results)),
        method="weighted-mean",
        require_budget=False,
        point_name="frequency",
        point_unit="Hz",
        points=tuple(map(Decimal, points)),
        series=(Series(key="ratio", artefact="Divider", quantity="ratio", unit="V/V"),),
        participants=tuple(Participant(name=n, nmi_or_di=n not in guests) for n in results),
        results=tuple(
            Result(participant=n, series="ratio", point=Decimal(p), value=Decimal(x), U=Decimal(U))
            for n, (x, U) in results.items()
            for p in points
        ),
    )
    return replace(snapshot, **changes)


THREE = {"A": ("1.00", "0.20"), "B": ("1.10", "0.20"), "C": ("0.95", "0.30")}


def report_of(snapshot, edition=FINAL):
    return build_report(snapshot, [evaluate(snapshot)], edition)


def lines_of(report, ending):
    """A paragraph, a caption or a table's row to each line, with single spaces."""
    if ending == "html":
        page = html.fromstring(render_bundle(report)[PAGE].decode())
        found = (
            " ".join(cell.text_content() for cell in e) if e.tag == "tr" else e.text_content()
            for e in page.iter("aside", "h1", "h2", "h3", "p", "dd", "pre", "figcaption", "tr")
        )
    elif ending == "docx":
        body = docx.Document(io.BytesIO(render_word(report))).element.body
        found = (
            " ".join("".join(t.text or "" for t in p.iter("{*}t")) for p in e.iter("{*}p"))
            for e in body.xpath("w:p | w:tbl/w:tr")
        )
    else:
        found = "\n".join(pdf_pages(render_pdf(report), graphs=False)).splitlines()
    return [" ".join(line.split()) for line in found]


def words_of(report, ending="html"):
    return " ".join(lines_of(report, ending))


def pdf_pages(content, graphs=True):
    """The text of each page. Pages of small graphs are slow to read, and can be passed over."""
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    return [p.extract_text() for p in pages if graphs or not _only_graphs(p.get_contents())]


def _only_graphs(contents):
    marks = contents.get_data()
    return marks.count(b" c\n") + marks.count(b" c ") > 200 and marks.count(b"BT") < 200


def table_lines(lines, caption):
    """The lines from the caption that starts so, up to the next table with another number."""
    start = next(i for i, line in enumerate(lines) if re.match(rf"Table \d+\. {caption}", line))
    label = lines[start].split(".")[0] + "."
    found = []
    for line in lines[start + 1 :]:
        if re.match(r"(Table|Figure) \d+\. ", line) and not line.startswith(label):
            break
        found.append(line)
    return found


def sheets_of(content):
    return openpyxl.load_workbook(io.BytesIO(content))
