"""What people type stays text, in every script and every format."""

import io
import json
import zipfile
from dataclasses import replace

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from lxml import html

from apps.formats.folder import open_folder_zip
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.reports.contents.edition import Author
from apps.reports.contents.kcdb import build_workbook
from apps.reports.package.building import build_package
from apps.reports.render.html import PAGE, render_bundle
from apps.reports.render.pdf import render_pdf
from apps.reports.render.pdf.fonts import MissingFontError, load_fonts, missing_fonts
from apps.reports.render.word import render_word
from apps.reports.render.workbook import render_workbook
from tests.reports.documents import (
    FINAL,
    FORMATS,
    artefacts,
    pdf_pages,
    report_of,
    sheets_of,
    words_of,
)

MARKUP = ("<b>x</b>", "#panic()", "=1+1", "*y*_z_{}", "</script>", "<r>&lt;</r>", "$a$@b\\")
EUROPEAN = ("ČMI Příbram", "Główny Urząd", "ВНИИМ Менделеева")
CHINESE = "计量院"


def named(names):
    results = {name: (f"{1 + place / 100}", "0.2") for place, name in enumerate(names)}
    return artefacts(results, title=" ".join(names), notes=(" ".join(names),))


@pytest.mark.parametrize("ending", FORMATS)
def test_markup_and_european_names_print_as_typed(ending):
    names = (*MARKUP, *EUROPEAN)
    edition = replace(FINAL, authors=tuple(Author(name) for name in names), changes=names)
    words = "".join(words_of(report_of(named(names), edition), ending).split())
    for name in names:
        # In the title, among the authors, in the changes, in a note and in three tables.
        assert words.count(name.replace(" ", "")) >= 7, name
    assert "pilotedby<b>x</b>," in words


def test_markup_makes_no_elements_in_html_or_in_its_graphs():
    page = html.fromstring(render_bundle(report_of(named(MARKUP)))[PAGE].decode())
    assert not page.xpath("//b | //r")
    (figure,) = (json.loads(script.text) for script in page.xpath("//figure/script"))
    assert figure["layout"]["xaxis"]["ticktext"][0] == "&lt;b&gt;x&lt;/b&gt;"
    assert "<" not in json.dumps(figure["data"])


def test_the_workbook_keeps_formulas_as_text_and_negative_numbers_as_numbers():
    snapshot = named(MARKUP)
    series = replace(snapshot.series[0], key="=A!B1'[x]/" + "y" * 40)
    results = tuple(replace(one, series=series.key) for one in snapshot.results)
    snapshot = replace(snapshot, series=(series,), results=results)
    content = render_workbook(build_workbook(snapshot, evaluate(snapshot), FINAL))
    book = sheets_of(content)
    rows = list(book.worksheets[2].iter_rows(min_row=5))
    assert [(row[1].value, row[1].data_type) for row in rows] == [(name, "s") for name in MARKUP]
    assert (rows[0][2].value, rows[0][2].data_type) == (-0.03, "n")
    assert not any(cell.data_type == "f" for page in book for row in page for cell in row)
    chart = zipfile.ZipFile(io.BytesIO(content)).read("xl/charts/chart1.xml").decode()
    assert "<c:title><c:tx><c:rich>" in chart
    assert "<c:errBars>" in chart
    assert "!$D$5:$D$11" in chart


def test_the_package_guards_formulas_and_reads_back():
    snapshot = named((*MARKUP, *EUROPEAN, CHINESE))
    content = build_package(snapshot, evaluate(snapshot), FINAL)
    table = zipfile.ZipFile(io.BytesIO(content)).read("evaluation/degrees_of_equivalence.csv")
    assert b",'=1+1,-0.0" in table
    assert open_folder_zip(content, "package.zip").snapshot == snapshot


def test_control_characters_do_not_break_word():
    assert "bell rings" in words_of(report_of(named(("bell\x07rings", "B", "C"))), "docx")


def test_european_names_need_no_further_font():
    assert missing_fonts(report_of(named(EUROPEAN)), load_fonts(system=False)) == []


@pytest.mark.parametrize("render", [render_pdf, render_word])
def test_a_missing_font_is_named_instead_of_printing_boxes(render, monkeypatch):
    monkeypatch.delenv("KEYCOMP_FONT_DIR", raising=False)
    report, fonts = report_of(named((CHINESE, "B", "C"))), load_fonts(system=False)
    (missing,) = missing_fonts(report, fonts)
    assert set(missing.characters) == set(CHINESE)
    with pytest.raises(MissingFontError, match=r"计.*Noto Serif CJK.*KEYCOMP_FONT_DIR"):
        render(report, fonts)


def write_font(path, characters):
    """Each character is a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    names = [".notdef", *(f"uni{ord(character):04X}" for character in characters)]
    font = FontBuilder(1000)
    font.setupGlyphOrder(names)
    font.setupCharacterMap(dict(zip(map(ord, characters), names[1:], strict=True)))
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (1000, 100)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Triangles"})
    font.setupOS2(fsType=0)
    font.setupPost()
    font.save(path)


def test_chinese_prints_once_its_font_is_in_the_font_folder(tmp_path, monkeypatch):
    write_font(tmp_path / "triangles.ttf", CHINESE)
    monkeypatch.setenv("KEYCOMP_FONT_DIR", str(tmp_path))
    pdf = render_pdf(report_of(named((CHINESE, "B", "C"))), load_fonts(system=False))
    assert CHINESE in pdf_pages(pdf)[0]


def test_a_font_folder_must_exist(tmp_path):
    with pytest.raises(InputError, match="absent does not exist"):
        load_fonts([tmp_path / "absent"])
