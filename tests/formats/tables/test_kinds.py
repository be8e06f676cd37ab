import struct
from datetime import date, time

import openpyxl
import pytest

from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from tests.formats import makers

STRICT = {
    b"schemas.openxmlformats.org/officeDocument/2006": b"purl.oclc.org/ooxml/officeDocument",
    b"schemas.openxmlformats.org/spreadsheetml/2006": b"purl.oclc.org/ooxml/spreadsheetml",
    b"schemas.openxmlformats.org/wordprocessingml/2006": b"purl.oclc.org/ooxml/wordprocessingml",
}


def rewritten(data, names, contents):
    parts = {}
    for name, content in makers.unzipped(data).items():
        for old, new in contents.items():
            content = content.replace(old, new)
        for old, new in names.items():
            name = name.replace(old, new)
        parts[name] = content
    return makers.zipped(parts)


@pytest.mark.parametrize(
    ("kind", "names", "contents"),
    [
        ("docx", {"document.xml": "document2.xml"}, {b"word/document.": b"/word/document2."}),
        ("xlsx", {"xl/": "a b/", "workbook": "Book"}, {b"xl/": b"a%20b/", b"workbook.": b"book."}),
        ("docx", {}, STRICT),
        ("xlsx", {}, STRICT),
    ],
)
def test_parts_are_found_by_their_relationships(kind, names, contents):
    data = rewritten(makers.SAVERS[kind]([["u", 2.4]]), names, contents)
    assert read_tables(data, "f")[0].grid == [["u", "2.4"]]


def test_dates_stored_in_iso_form_read_like_others():
    workbook = openpyxl.Workbook(iso_dates=True)
    workbook.active.append([date(2016, 10, 3), time(16, 30)])
    data = rewritten(makers.saved(workbook), {}, {b">2016-10-03<": b">2016-10-03T00:00:00Z<"})
    assert read_tables(data, "f")[0].grid == [["2016-10-03", "16:30:00"]]


def word_file_with_a_workbook():
    data = bytearray(makers.as_xls([["u", 2.4]]))
    root = 512 * (1 + struct.unpack_from("<I", data, 48)[0])
    struct.pack_into("<I", data, root + 80, 0x00020906)
    return bytes(data)


def compound(stream):
    return b"\xd0\xcf\x11\xe0" + bytes(600) + f"{stream}\0".encode("utf-16-le")


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.xls", compound("WordDocument"), r"old Word file.*\.docx"),
        ("a.doc", word_file_with_a_workbook(), "old Word file"),
        ("a.xlsx", compound("EncryptedPackage"), "password"),
        ("a.numbers", makers.zipped({"Index/Document.iwa": "x"}), r"Numbers.*\.xlsx"),
        ("a.pages", makers.zipped({"Index/Document.iwa": "x"}), r"Pages.*\.docx"),
        ("a.xlsb", makers.zipped({"xl/workbook.bin": "x"}), "binary Excel"),
        ("a.pptx", makers.zipped({"ppt/presentation.xml": "x"}), "presentation"),
        ("a.zip", makers.zipped({"budget.xlsx": "x"}), "unpack it"),
        (
            "a.ods",
            makers.zipped({"content.xml": "x", "META-INF/manifest.xml": "<encryption-data/>"}),
            "password",
        ),
        ("a.png", b"\x89PNG\r\n", "picture"),
        ("a.csv.gz", b"\x1f\x8b\x08\x00", "unpack it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_names_the_kind_of_file(name, data, cause):
    with pytest.raises(ReadError, match=cause):
        read_tables(data, name)
