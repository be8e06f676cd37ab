import io
import random
from contextlib import suppress
from datetime import date, datetime, time

import docx
import openpyxl
import pytest
import xlsxwriter
import xlwt
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from odf import table
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from apps.formats.annex_b import read_annex_b
from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from tests.formats import makers
from tests.formats.annex_b.rows import HEADINGS, ROW


def first_row(data):
    return read_tables(data, "f")[0].grid[0]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_stored_values_arrive_as_plain_text(kind):
    row = first_row(
        makers.SAVERS[kind](
            [[date(2016, 10, 3), time(16, 30), 979622761.2, 0.1 + 0.2, 127, "1.234"]]
        )
    )
    assert row == ["2016-10-03", "16:30:00", "979622761.2", "0.3", "127", "1.234"]
    assert [isinstance(text, StoredNumber) for text in row[2:]] == [True, True, True, False]


def test_a_format_adds_zeros_and_never_rounds():
    workbook = openpyxl.Workbook()
    workbook.epoch = CALENDAR_MAC_1904
    for column, (value, code) in enumerate(
        [
            (126.7, "0.00"),
            (2.456, "0.0"),
            (0.007, "0.00%"),
            (2.5, '0.0 "days"'),
            (datetime.combine(date(2016, 10, 3), time(18)), "d/m/yy h:mm"),
        ],
        1,
    ):
        workbook.active.cell(1, column, value).number_format = code
    assert first_row(makers.saved(workbook)) == [
        "126.70",
        "2.456",
        "0.70%",
        "2.5 days",
        "2016-10-03 18:00:00",
    ]


def test_formulas_with_no_stored_value_and_errors_are_marked():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_formula(0, 0, "=1+1")
        sheet.write_formula(0, 1, "=1+1", value=2)
    assert list(map(type, first_row(output.getvalue()))) == [Unreadable, StoredNumber]
    assert list(map(type, first_row(makers.as_xlsx([["=1+1", "#REF!"]])))) == [Unreadable] * 2
    assert type(first_row(makers.as_ods([[table.TableCell(formula="of:=1+1")]]))[0]) is Unreadable


def test_hidden_sheets_are_announced_and_merged_cells_serve_every_row():
    workbook = openpyxl.Workbook()
    for row in (HEADINGS, ROW, ["2016-10-04", *ROW[1:]]):
        workbook.active.append(row)
    workbook.active.merge_cells("I2:I3")
    workbook.copy_worksheet(workbook.active).sheet_state = "hidden"
    reading = read_annex_b(read_tables(makers.saved(workbook), "f"))
    assert [str(each.vgg) for each in reading.checked()] == ["-310.6", "-310.6"]
    assert "hidden sheet" in makers.said(reading.warnings)


def test_word_text_is_read_as_it_looks():
    document = docx.Document()
    document.add_paragraph("Annex B")
    made = makers.word_table(document, [["3·10", "", "2.", "merged"], ["wide", "", "x", ""]])
    power, unit, tracked, merged = made.rows[0].cells
    power.paragraphs[0].add_run("5").font.superscript = True
    unit.paragraphs[0].add_run("m").font.name = "Symbol"
    unit.paragraphs[0].add_run("Gal")
    for change in (
        "<w:del {}><w:r><w:delText>4</w:delText></w:r></w:del>",
        "<w:ins {}><w:r><w:t>5</w:t></w:r></w:ins>",
    ):
        tracked.paragraphs[0]._p.append(parse_xml(change.format(nsdecls("w"))))
    made.cell(1, 0).merge(made.cell(1, 1))
    merged.merge(made.cell(1, 3))
    [read] = read_tables(makers.saved(document), "f")
    assert read.grid == [["3·10⁵", "µGal", "2.5", "merged"], ["wide", "", "x"]]
    assert (read.title, read.sheet, read.merged) == ("Annex B", "table 1", {(1, 3): "merged"})


@pytest.mark.parametrize("kind", ["xlsx", "ods", "docx", "csv"])
def test_damaged_files_raise_only_the_readers_error(kind):
    data, chance = makers.SAVERS[kind]([HEADINGS, ROW]), random.Random(1)
    parts = (
        {"": data}
        if kind == "csv"
        else {n: d for n, d in makers.unzipped(data).items() if len(d) < 20_000}
    )
    for _ in range(150):
        name = chance.choice(
            [
                n
                for n in parts
                if not n or any(w in n for w in ("sheet", "book", "content", "document", "styles"))
            ]
        )
        content = bytearray(parts[name])
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content))
            content[at : at + chance.randint(0, 2)] = chance.choice(
                [b"", b"9", b"-1", b"x", b'"', b"e999", b"\xff"]
            )
        damaged = makers.zipped(parts | {name: bytes(content)}) if name else bytes(content)
        cut = bytearray(data)
        cut[chance.randrange(len(cut))] ^= 1 << chance.randrange(8)
        for each in (damaged, bytes(cut)):
            with suppress(ReadError):
                read_annex_b(read_tables(each, "f"))


def test_a_damaged_xls_is_refused():
    with pytest.raises(ReadError, match=r"cannot be read as an \.xls"):
        read_tables(makers.as_xls([ROW])[:700], "f")


def test_an_xls_formula_with_no_value_is_announced():
    [read] = read_tables(makers.as_xls([["a", "b"], [1, xlwt.Formula("A2*2")]]), "f")
    assert "row 2, column B: read as empty" in makers.said(read.warnings)
