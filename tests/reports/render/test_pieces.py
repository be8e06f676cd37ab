"""Pages of the PDF: a long report set in pieces, where a table starts, and the margin."""

import io
from dataclasses import replace
from decimal import Decimal

import pypdf
import pypdfium2

from apps.presentation.table import Table, columns, row
from apps.presentation.text import plain, see
from apps.reports.document.blocks import Paragraph
from apps.reports.document.report import Section
from apps.reports.render.paper import PAGE_WIDTH, SIDE_MARGIN
from apps.reports.render.pdf import pieces, render_pdf
from tests.reports.documents import THREE, artefacts, pdf_pages, report_of


def table(anchor, count, caption="Figures."):
    rows = tuple(row(f"Row-{anchor}", Decimal(n)) for n in range(count))
    return Table(anchor=anchor, caption=plain(caption), columns=columns("Name", "Value"), rows=rows)


def report(*sections):
    return replace(report_of(artefacts(THREE)), layout="short", sections=sections)


def test_a_report_in_pieces_has_every_row_once_and_its_references_lead_there(monkeypatch):
    graphs = next(
        s
        for s in report_of(artefacts(THREE, points=range(1, 8))).sections
        if s.anchor == "equivalence"
    )
    pointer = Paragraph(see("long") + see("figure_doe_ratio_7"))
    whole = report(Section("first", "First", (pointer, table("long", 320))), graphs)
    monkeypatch.setattr(pieces, "LARGEST_WHOLE", 0)
    monkeypatch.setattr(pieces, "_BATCH", 500)
    content = render_pdf(whole)
    pages, reader = pdf_pages(content), pypdf.PdfReader(io.BytesIO(content))
    lines = [line.strip() for page in pages for line in page.splitlines()]
    assert [line for line in lines if "Row-" in line] == [f"Row-long {n}" for n in range(320)]
    assert lines.count("Table 1. Continued.") == 5
    assert all(f"{n} / {len(pages)}" in page for n, page in enumerate(pages, 1))
    links = [one.get_object()["/Dest"].get_object()[0] for one in reader.pages[0]["/Annots"]]
    first, last = (pages[reader.get_page_number(one.get_object())] for one in links)
    assert "Table 1. Figures." in first
    assert "ratio at 7 Hz" in last.replace("\u00a0", " ")


def test_a_long_table_never_starts_with_fewer_than_three_rows():
    sections = (
        Section(f"s{n}", "Annex", (table(f"a{n}", n), table(f"b{n}", 30)), kind="annex")
        for n in range(52, 66)
    )
    pages = pdf_pages(render_pdf(report(*sections)))
    starts = [next(filter(None, (p.count(f"Row-b{n} ") for p in pages))) for n in range(52, 66)]
    assert 3 <= min(starts) < 8
    assert max(starts) == 30


def test_a_word_too_long_for_its_caption_or_its_cell_stays_within_the_margin():
    word = "Uncertainty_budget_of_the_primary_system_" * 4
    long = replace(table("long", 1, word), rows=(row("A", word),))
    [page] = pypdfium2.PdfDocument(render_pdf(report(Section("first", "First", (long,)))))
    words = page.get_textpage()
    rightmost = max(words.get_charbox(n)[2] for n in range(words.count_chars()))
    assert rightmost < PAGE_WIDTH - SIDE_MARGIN + 3


def test_the_slanted_names_of_a_small_graph_stand_below_it():
    results = {f"Laboratory {n}": ("1.0", "0.2") for n in range(8)}
    content = render_pdf(report_of(artefacts(results, points=(10, 20))))
    *_, page = (
        p
        for p in pypdfium2.PdfDocument(content)
        if "ratio at 10" in p.get_textpage().get_text_range()
    )
    words = page.get_textpage()
    caption = words.search("ratio at 10").get_next()[0]
    name = words.get_text_range(0, caption).rindex("Laboratory 0")
    assert 0 < words.get_charbox(name)[1] - words.get_charbox(caption)[3] < 15


def test_a_wide_table_too_long_for_a_turned_page_breaks_and_stays_on_the_paper():
    words = "Several words that need two lines"
    rows = tuple(row(f"AG-{n}", *[words] * 14) for n in range(31))
    wide = Table(anchor="wide", columns=columns(*"ABCDEFGHIJKLMNO"), rows=rows)
    content = render_pdf(report(Section("first", "First", (wide,), landscape=True)))
    counts = [page.count("AG-") for page in pdf_pages(content)]
    assert sum(counts) == 2 * 31
    assert max(counts) <= 26  # more would be printed over each other
