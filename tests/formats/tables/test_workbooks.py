import io

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from tests.formats import makers


def read(data):
    return read_tables(data, "f")[0]


def filled(rows=4, columns=4):
    workbook = openpyxl.Workbook()
    for row in range(rows):
        workbook.active.append([10 * row + column for column in range(columns)])
    return workbook, workbook.active


def test_xlsx_rows_and_columns_that_are_not_seen():
    workbook, sheet = filled(6, 6)
    sheet.row_dimensions[2].hidden = sheet.row_dimensions[50].hidden = True
    sheet.row_dimensions[3].height = 0.5
    sheet.row_dimensions.group(5, 6, hidden=True)
    sheet.column_dimensions["B"].width = 0.1
    sheet.column_dimensions.group("E", "XFD", hidden=True)
    table = read(makers.saved(workbook))
    assert (table.hidden_rows, table.hidden_columns) == ({1, 2, 4, 5}, {1, 4, 5})
    assert table.grid[1][1] == "11"


def test_xlsx_merges_end_with_the_table_and_hide_what_they_cover():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        sheet = workbook.add_worksheet()
        sheet.merge_range(0, 0, 0, 900, "title")
        sheet.merge_range("A2:B3", "a")
        sheet.write("B3", 7)
    table = read(output.getvalue())
    assert table.spans == {(0, 1): (0, 0), (1, 1): (1, 0), (2, 0): (1, 0), (2, 1): (1, 0)}
    assert (table.merged, table.grid[2]) == ({(2, 0): "a"}, ["", ""])
    assert "row 3, column B: “7” is under a merged cell" in makers.said(table.warnings)


def test_xlsx_fonts_of_cells_and_of_runs():
    workbook, sheet = filled(1, 7)
    sheet["A1"].font = sheet["B1"].font = Font(strike=True)
    sheet["B1"] = CellRichText("3", TextBlock(InlineFont(), "2.4"))
    sheet["C1"] = CellRichText("m", TextBlock(InlineFont(rFont="Arial"), "Gal"))
    sheet["C1"].font = sheet["D1"].font = Font(name="Symbol")
    sheet["D1"].number_format = '0" m"'
    sheet["E1"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "-6"))
    sheet["F1"].font = Font(vertAlign="superscript")
    sheet["G1"], sheet["G1"].number_format = "10-20", '@" Hz"'
    table = read(makers.saved(workbook))
    assert table.grid == [["0", "2.4", "µGal", "3 µ", "10⁻⁶", "⁵", "10-20 Hz"]]
    assert table.struck == {(0, 0): "0", (0, 1): "3"}
    assert isinstance(table.grid[0][0], StoredNumber)


def test_merges_count_toward_the_limit_of_cells():
    workbook, sheet = filled(1, 1)
    sheet["SF1"] = sheet["A9000"] = 1
    parts = makers.unzipped(makers.saved(workbook))
    merge = b'</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
    name = "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace(b"</sheetData>", merge)
    with pytest.raises(ReadError, match="1,000,000 cells"):
        read(makers.zipped(parts))


def test_xls_shows_as_much_as_xlsx():
    workbook = xlwt.Workbook(encoding="utf-8")
    sheet = workbook.add_sheet("Sheet")
    sheet.write(0, 0, 12, xlwt.easyxf("font: struck_out on"))
    sheet.write_rich_text(0, 1, ["10", ("-6", xlwt.easyfont("escapement superscript"))])
    sheet.write(0, 2, "m", xlwt.easyxf("font: name Symbol"))
    sheet.write(0, 3, 0.007, xlwt.easyxf(num_format_str="0.00%"))
    sheet.write(0, 4, 2.4, xlwt.easyxf(num_format_str='0.00" mGal"'))
    sheet.write_merge(1, 2, 0, 1, "a")
    sheet.row(2).set_cell_error(2, "#REF!")
    sheet.row(2).hidden, sheet.col(3).hidden, sheet.col(4).width = True, True, 0
    workbook.add_sheet("Old").visibility = 1
    table = read(makers.saved(workbook))
    assert table.grid[0] == ["12", "10⁻⁶", "µ", "0.70%", "2.40 mGal"]
    assert isinstance(table.grid[2][2], Unreadable)
    assert table.spans == dict.fromkeys([(1, 1), (2, 0), (2, 1)], (1, 0))
    assert (table.hidden_rows, table.hidden_columns, table.struck) == ({2}, {3, 4}, {(0, 0): "12"})
    assert "hidden sheet “Old”" in makers.said(table.warnings)


def ods(body, styles="", common=""):
    names = ("office", "table", "text", "style", "number", "fo")
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in names)
    content = f"{styles}<table:table>{body}</table:table>"
    parts = {"content.xml": content, "styles.xml": common}
    return read(makers.zipped({n: f"<office:d {spaces}>{x}</office:d>" for n, x in parts.items()}))


def ods_style(name, family, settings="", more=""):
    inner = f"<style:properties {settings}/>"
    return f'<style:style style:name="{name}" style:family="{family}" {more}>{inner}</style:style>'


def ods_cell(value, more=""):
    if isinstance(value, str):
        return f"<table:table-cell {more}><text:p>{value}</text:p></table:table-cell>"
    return f'<table:table-cell office:value-type="float" office:value="{value}" {more}/>'


def ods_row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def test_ods_rows_and_columns_that_are_not_seen():
    cells = ods_cell(1, 'table:number-columns-repeated="4"')
    table = ods(
        '<table:table-column/><table:table-column table:style-name="thin"/><table:table-column/>'
        '<table:table-column table:visibility="collapse" table:number-columns-repeated="16000"/>'
        + ods_row(cells)
        + ods_row(cells, more='table:visibility="filter" table:number-rows-repeated="2"')
        + f'<table:table-row-group table:display="false">{ods_row(cells)}</table:table-row-group>'
        + ods_row(more='table:visibility="collapse" table:number-rows-repeated="1000000"'),
        ods_style("thin", "table-column", 'style:column-width="0.001cm"'),
    )
    assert (table.hidden_rows, table.hidden_columns) == ({1, 2, 3}, {1, 3})


def test_ods_merges():
    covered = "<table:covered-table-cell/>"
    hidden = '<table:covered-table-cell office:value="7"/>'
    spanned = 'table:number-columns-spanned="2" table:number-rows-spanned="2"'
    table = ods(ods_row(ods_cell("a", spanned), covered) + ods_row(covered, hidden, ods_cell(1)))
    assert table.spans == dict.fromkeys([(0, 1), (1, 0), (1, 1)], (0, 0))
    assert (table.merged, table.grid[1]) == ({(1, 0): "a"}, ["", "", "1"])
    assert "“7” is under a merged cell" in makers.said(table.warnings)


def test_ods_styles_of_columns_cells_and_spans():
    table = ods(
        '<table:table-column table:default-cell-style-name="old"/>'
        + ods_row(
            ods_cell(12),
            ods_cell('<text:span text:style-name="cut">3</text:span>2.4'),
            ods_cell('10<text:span text:style-name="up">-<text:span>6</text:span></text:span>'),
            ods_cell("m", 'table:style-name="greek"'),
            ods_cell(2450, 'table:style-name="kilo"'),
            ods_cell(-2450, 'table:style-name="kilo"'),
            ods_cell("2.4<text:note><text:note-citation>1</text:note-citation></text:note>"),
        ),
        ods_style("old", "table-cell", more='style:parent-style-name="Struck"')
        + ods_style("cut", "text", 'style:text-line-through-type="single"')
        + ods_style("up", "text", 'style:text-position="33% 58%"')
        + ods_style("greek", "table-cell", 'style:font-name="Symbol1"')
        + ods_style("kilo", "table-cell", more='style:data-style-name="N1"'),
        ods_style("Struck", "table-cell", 'style:text-line-through-style="solid"')
        + '<number:number-style style:name="N1P0"><number:number number:display-factor="1000"/>'
        "<number:text> kHz</number:text></number:number-style>"
        '<number:number-style style:name="N1"><number:text>-</number:text><number:number/>'
        '<style:map style:condition="value()&gt;=0" style:apply-style-name="N1P0"/>'
        "</number:number-style>",
    )
    assert table.grid == [["12", "2.4", "10⁻⁶", "µ", "2.45 kHz", "-2450", "2.4"]]
    assert table.struck == {(0, 0): "12", (0, 1): "3"}
