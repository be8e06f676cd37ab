"""Files as other programs save them, made from rows of values."""

import csv
import io
import zipfile
from datetime import date, time

import docx
import openpyxl
import xlwt
from docx.oxml.ns import nsdecls
from odf import opendocument, table, text
from odf.element import Element

from apps.formats.tables import read_tables


def tables(content, name="file.csv"):
    return read_tables(content.encode(), name)


def said(problems):
    return "\n".join(map(str, problems))


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return output.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def saved(document):
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def as_text(rows, separator=",", encoding="utf-8"):
    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(rows)
    return output.getvalue().encode(encoding)


def as_xlsx(rows):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    return saved(workbook)


def as_xls(rows):
    workbook = xlwt.Workbook(encoding="utf-8")
    sheet = workbook.add_sheet("Sheet")
    for index, row in enumerate(rows):
        for column, value in enumerate(row):
            code = {date: "DD/MM/YYYY", time: "hh:mm"}.get(type(value), "General")
            sheet.write(index, column, value, xlwt.easyxf(num_format_str=code))
    return saved(workbook)


def ods_cell(value):
    if isinstance(value, Element):
        return value
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, time):
        return table.TableCell(valuetype="time", timevalue=f"PT{value:%HH%MM%SS}")
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    for line in (value or "").split("\n"):
        cell.addElement(text.P(text=line))
    return cell


def as_ods(rows):
    document = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Sheet")
    for values in rows:
        row = table.TableRow()
        for value in values:
            row.addElement(ods_cell(value))
        sheet.addElement(row)
    document.spreadsheet.addElement(sheet)
    return saved(document)


def word_table(document, rows):
    made = document.add_table(len(rows), max(map(len, rows)))
    for row, values in zip(made.rows, rows, strict=True):
        for cell, value in zip(row.cells, values, strict=False):
            cell.text = "" if value is None else str(value)
    return made


def as_docx(*grids):
    document = docx.Document()
    for rows in grids:
        document.add_paragraph("A paragraph")
        word_table(document, rows)
    return saved(document)


SAVERS = {
    "csv": as_text,
    "tsv": lambda rows: as_text(rows, "\t"),
    "windows": lambda rows: as_text(rows, ";", "cp1252"),
    "utf-16": lambda rows: as_text(rows, "\t", "utf-16"),
    "xlsx": as_xlsx,
    "xls": as_xls,
    "ods": as_ods,
    "docx": as_docx,
}


def word_xml(body, **parts):
    """A Word document of that XML, with parts such as `styles` and `footnotes`. Quick to read."""
    spaces = nsdecls("w", "m", "wp")
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = "".join(
        f'<Relationship Id="r{name}" Type="{kind}/{name}" Target="{name}.xml"/>' for name in parts
    )
    return zipped(
        {
            "word/document.xml": f"<w:document {spaces}><w:body>{body}</w:body></w:document>",
            "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
            **{f"word/{n}.xml": f"<w:{n} {spaces}>{xml}</w:{n}>" for n, xml in parts.items()},
        }
    )
