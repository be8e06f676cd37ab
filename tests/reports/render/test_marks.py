"""Equations, footnotes and the logo in each format."""

import io
import zipfile
from dataclasses import replace
from datetime import date

import pypdf
import pytest
from lxml import etree, html

from apps.reports.document.blocks import Pages
from apps.reports.document.figure import read_picture
from apps.reports.document.markdown import read_markdown
from apps.reports.document.report import Report, Section
from apps.reports.render.html import PAGE, render_bundle, render_html
from apps.reports.render.pdf import render_pdf
from apps.reports.render.word import render_word
from tests.reports.documents import pdf_pages
from tests.reports.test_manuscript import picture

EQUATIONS = (
    r"u^2(d_i) = u_i^2 - u^2(\bar{x}_\mathrm{ref}) + \sum_{j=1}^{N} w_j \tau^2",
    r"E_n = \frac{|d|}{2\sqrt{u_1^2+u_2^2}} \le 1, \quad \sqrt[3]{8} = 2",
    r"\hat{\mathbf{x}} = \left(\mathbf{A}^\mathrm{T}\mathbf{V}^{-1}\mathbf{A}\right)^{-1}\vec y",
    r"\int_0^T \ddot z\,\mathrm{d}t \approx \overline{AB}\cdot\max_i \sin\varphi_i' \pm 5\,\%",
    r"\begin{pmatrix}1&r\\r&1\end{pmatrix} w = \begin{cases}1&\text{in}\\0&\text{no}\end{cases}",
    r"\begin{aligned}a&=\frac{b}{c}\\cd&=\left.\frac{\partial g}{\partial h}\right|_0\end{aligned}",
    r"{}^{60}\mathrm{Co}, 20^\circ\mathrm{C}, [0, 1), 10^{-8}\,\mathrm{m/s^2}, \Delta g^*, x_{}",
)
NOTES = "First.[^a] Second.[^b]\n\n[^a]: A *note* with $x^2$.\n[^b]: A [link](https://example.org/?a&b)."


def document(*texts, **changes):
    readings = [read_markdown(text) for text in texts]
    assert not any(reading.faults for reading in readings)
    sections = tuple(Section(f"s{n}", f"Part {n}", one.blocks) for n, one in enumerate(readings))
    names = {"identifier": "T-1", "title": "Test", "subtitle": "", "edition": "Draft"}
    return Report(date=date(2026, 3, 1), sections=sections, layout="short", **names, **changes)


def word_part(report, name):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(render_word(report))).read(f"word/{name}"))


def page_of(report):
    return html.fromstring(render_bundle(report)[PAGE].decode())


def test_every_kind_of_term_is_set_in_each_format():
    report = document(*(f"In a line: ${one}$.\n\n$${one}$$" for one in EQUATIONS))
    page, word = page_of(report), word_part(report, "document.xml")
    assert len(page.xpath("//p/math")) == len(page.xpath("//math[@display]")) == len(EQUATIONS)
    assert len(word.findall(".//{*}p/{*}oMath")) == len(EQUATIONS)
    assert page.xpath("string(//math[@display]//munderover)") == "∑j=1N"
    assert ["".join(part.itertext()) for part in word.find(".//{*}nary")[1:3]] == ["j=1", "N"]
    assert page.xpath("string(//mroot/*[2])") == "3"
    words = "".join(pdf_pages(render_pdf(report)))
    assert "\\" not in words
    assert words.count("∑") == words.count("≤") == 2


def test_what_is_typed_in_an_equation_stays_text():
    report = document(r'$\text{#panic("a") <b>}\operatorname{</m:t>} < \# " @ \$$')
    assert not page_of(report).xpath("//b")
    assert '#panic("a")' in "".join(word_part(report, "document.xml").itertext())
    assert '#panic("a")' in pdf_pages(render_pdf(report))[0]


def test_footnotes_are_numbered_through_the_document():
    report = document(NOTES, NOTES)
    page = page_of(report)
    assert page.xpath("//p/sup/a/@href") == [f"#note-{n}" for n in range(1, 5)]
    assert page.xpath("//section[@id='s1']/ol/li/@id") == ["note-3", "note-4"]
    cited = word_part(report, "document.xml").iter("{*}footnoteReference")
    notes = word_part(report, "footnotes.xml")[2:]
    assert [one.values() for one in cited] == [one.values() for one in notes]
    assert "".join(notes[2].itertext()) == " A note with x2."
    assert "4A link." in "".join(pdf_pages(render_pdf(report))).replace("4 A", "4A")


@pytest.mark.parametrize("layout", ["full", "short", "sheet"])
def test_the_logo_is_on_the_first_page(layout):
    report = replace(document("Text", logo=read_picture(picture(), "logo")), layout=layout)
    assert len(pypdf.PdfReader(io.BytesIO(render_pdf(report))).pages[0].images) == 1
    assert word_part(report, "document.xml")[0][0].find(".//{*}blip") is not None
    assert page_of(report).xpath("//header/img/@src")[0] in render_bundle(report)
    assert b'<img class="logo" src="data:image/png' in render_html(report)


def test_appended_pages_follow_their_heading():
    appended = render_pdf(replace(document("Appended words"), layout="full"))
    annex = Section("a", "Budget", (Pages("appendix-1.pdf", appended, 3),), kind="annex")
    report = document("Text")
    report = replace(report, sections=(*report.sections, annex))
    pages = pdf_pages(render_pdf(report))
    assert len(pages) == 4
    assert "Annex A: Budget" in pages[1]
    assert "Appended words" in pages[3]
    assert render_bundle(report)[page_of(report).xpath("//a[@download]/@href")[0]] == appended
