import io
import zipfile
from dataclasses import replace

import docx
import PIL.Image
import pypdf
import pytest

from apps.reports.contents.edition import AddedFigure
from apps.reports.contents.statement import build_statements
from apps.reports.document.table import Table, columns, row
from apps.reports.render.pdf import render_pdf
from apps.reports.render.pdf.axes import linear_axis, logarithmic_axis
from apps.reports.render.widths import fit
from apps.reports.render.word import render_word
from tests.reports.documents import (
    DRAFT_A,
    FINAL,
    FORMATS,
    THREE,
    artefacts,
    case,
    pdf_pages,
    report_of,
    words_of,
)

PROSE = """\
## Findings

Some *slanted*, **heavy** and `coded` words, with a [link](https://example.org/?a=1&b=2).\\
A new line.

3. third
   - nested
4.

> quoted

    verbatim

| Pier | Height |
|------|--------|
| west | tall   |
"""


def test_every_page_of_draft_a_is_confidential():
    report = report_of(case("simulated-tmgo")[0], DRAFT_A)
    pages = pdf_pages(render_pdf(report))
    assert len(pages) > 5
    assert all("Confidential to the participants · Simulated results" in page for page in pages)
    for section in docx.Document(io.BytesIO(render_word(report))).sections:
        assert section.header.paragraphs[0].text.startswith("Confidential")
        assert not section.different_first_page_header_footer


def test_the_pdf_has_contents_repeated_heads_and_vector_graphs():
    pdf = render_pdf(report_of(case("simulated-tmgo")[0]))
    pages = pdf_pages(pdf)
    assert pages[1].count("Degrees of equivalence") == 1
    assert "Contents" in pages[1]
    assert sum("Instrument Site Start End" in page for page in pages) == 2
    assert not any(page.images for page in pypdf.PdfReader(io.BytesIO(pdf)).pages)


def test_word_has_real_formulas_captions_and_repeated_heads():
    document = docx.Document(io.BytesIO(render_word(report_of(artefacts(THREE)))))
    body = document.element.body
    assert body.xpath("//m:oMath//m:nary/m:e/m:f")
    assert len(body.xpath("//w:tblHeader")) >= len(document.tables) > 3
    assert len(body.xpath("//w:instrText[contains(., 'SEQ Table')]")) == len(document.tables)
    styles = {style.style_id for style in document.styles}
    assert set(body.xpath("//w:pStyle/@w:val")) <= styles


@pytest.mark.parametrize("ending", FORMATS)
def test_every_kind_of_prose_and_a_picture(ending):
    picture = io.BytesIO()
    PIL.Image.new("RGB", (300, 200), "teal").save(picture, "JPEG")
    figure = AddedFigure(
        key="1", section="discussion", caption="The piers.", content=picture.getvalue()
    )
    edition = replace(FINAL, prose={"discussion": PROSE}, figures=(figure,))
    report = report_of(artefacts(THREE), edition)
    words = words_of(report, ending)
    for expected in ("Findings", "slanted, heavy and coded", "nested", "quoted", "verbatim"):
        assert expected in words
    assert "west tall" in words
    assert "Figure 2. The piers." in words
    if ending == "docx":
        names = zipfile.ZipFile(io.BytesIO(render_word(report))).namelist()
        assert sum(name.startswith("word/media/") for name in names) == 2


def test_a_wide_table_is_split_evenly_between_whole_groups():
    headings = columns("Point")
    for laboratory in "ABCDEFGH":
        headings += columns("d", "U", group=laboratory)
    table = Table(columns=headings, rows=(row("10", *["1234.567"] * 16),))
    parts = fit(table, 60)
    assert ["".join(name for name, _ in part.table.groups()) for part in parts] == ["ABCD", "EFGH"]
    assert all(part.table.rows[0].cells[0].value == "10" for part in parts)
    assert all(sum(part.widths) <= 60.001 for part in parts)
    assert len(fit(table, 200)) == 1


def test_a_short_table_of_long_texts_may_break_across_pages():
    table = Table(columns=columns("Item", "Description"), rows=(row("Other", "word " * 3000),))
    assert fit(table, 60)[0].breakable
    assert not fit(replace(table, rows=(row("Other", "word"),)), 60)[0].breakable


def test_axes_have_round_ticks():
    labels = [label for _, label in linear_axis([-0.21, 0.38], 5).ticks]
    assert labels == ["−0.2", "0.0", "0.2", "0.4"]
    assert [label for _, label in logarithmic_axis([10, 20000]).ticks] == [
        "10",
        "100",
        "1000",
        "10000",
    ]
    assert 0 < linear_axis([5.0], 5).share(5.0) < 1


def test_a_statement_is_one_page_with_nobody_elses_results():
    snapshot, result = case("ccauv-v-k5")
    statements = build_statements(snapshot, result, FINAL)
    assert list(statements) == [one.name for one in snapshot.participants]
    (page,) = pdf_pages(render_pdf(statements["VNIIM"]))
    assert "12500 −3.50* 2.25" in page
    assert "20000 −3.85 3.96" in page
    assert "NMIA" not in page

    snapshot, result = case("simulated-tmgo")
    (page,) = pdf_pages(render_pdf(build_statements(snapshot, result, FINAL)["Laboratory 2"]))
    assert "took part in the pilot study" in page
    assert "AG-2 Laboratory 2 −7.4* 6.1" in page
    assert "AG-1" not in page


def test_each_line_of_words_contents_asks_for_the_page_of_its_heading():
    word = docx.Document(io.BytesIO(render_word(report_of(artefacts(THREE)))))
    body = word.element.body
    asked = [code.split()[1] for code in body.xpath("//w:instrText/text()") if "PAGEREF" in code]
    headings = "w:p[w:pPr/w:pStyle[@w:val='Heading1' or @w:val='Heading2']]"
    assert asked == body.xpath(f"{headings}/w:bookmarkStart/@w:name") != []
    assert word.settings.element.xpath("w:updateFields/@w:val") == ["true"]
