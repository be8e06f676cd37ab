"""The same budgets, saved by office programs."""

import csv
import io
from contextlib import suppress

import docx
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from apps.examples import BUDGETS
from apps.formats.budgets import read_budgets
from apps.metrology.budget import recompute

PATHS = [*sorted((BUDGETS / "icag-2005").glob("[AFI]*.csv")), BUDGETS / "vibration-by-band.csv"]
SHEETS = {"Read me": [["Budgets of the operators"], ["Gravimeter", "u"], ["FG5-209", "2.9"]]} | {
    path.stem: list(csv.reader(io.StringIO(path.read_text(encoding="utf-8")))) for path in PATHS
}


def stored(cell):
    with suppress(ValueError):
        return float(cell)
    return cell or None


def xlsx(output):
    book = openpyxl.Workbook()
    for title, lines in SHEETS.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append([stored(cell) for cell in line])
    book.save(output)


def xls(output):
    book = xlwt.Workbook()
    for title, lines in SHEETS.items():
        sheet = book.add_sheet(title)
        for i, line in enumerate(lines):
            for j, cell in enumerate(line):
                sheet.write(i + 2, j + 1, stored(cell))
    book.save(output)


def ods(output):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, lines in SHEETS.items():
        book.spreadsheet.addElement(sheet := table.Table(name=title))
        for line in lines:
            sheet.addElement(row := table.TableRow())
            for cell in line:
                kind = {"valuetype": "string"}
                if isinstance(stored(cell), float):
                    kind = {"valuetype": "float", "value": stored(cell)}
                row.addElement(element := table.TableCell(**kind))
                element.addElement(text.P(text=cell))
    book.write(output)


def word(output):
    document = docx.Document()
    for title, lines in SHEETS.items():
        document.add_paragraph(title)
        grid = document.add_table(len(lines), max(map(len, lines)))
        for row, line in zip(grid.rows, lines, strict=True):
            for target, cell in zip(row.cells, line, strict=False):
                target.text = cell
    document.save(output)


def summary(budgets):
    return [
        (one.name, one.role, one.unit, one.band, one.stated, result.u, result.dof)
        for one, result in zip(budgets, map(recompute, budgets), strict=True)
    ]


@pytest.mark.parametrize("save", [xlsx, xls, ods, word])
def test_several_sheets_give_the_budgets_of_their_csv_files(save):
    expected = [one for path in PATHS for one in read_budgets(path.read_bytes(), path.name)]
    save(output := io.BytesIO())
    assert summary(read_budgets(output.getvalue(), "budgets")) == summary(expected)
