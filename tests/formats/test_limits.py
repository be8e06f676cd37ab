import openpyxl
import pytest
import xlwt
from odf import table

from apps.formats import archive
from apps.formats.annex_b import read_annex_b
from apps.formats.limits import MAX_FILE_BYTES
from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from tests.formats import makers
from tests.formats.annex_b.rows import HEADINGS


def far_xlsx(address, value=1):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = "a"
    workbook.active[address] = value
    workbook.active[address].number_format = "0.0"
    return makers.saved(workbook)


def far_xls():
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet")
    sheet.write(0, 0, "a")
    sheet.write(65535, 255, 1)
    return makers.saved(workbook)


def with_entities():
    return makers.zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'})


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"1" * (MAX_FILE_BYTES + 1), "limit of 20 MB"),
        (lambda: b"1,2\n" * 100_001, "100,000 rows"),
        (lambda: b"1," * 501, "500 columns"),
        (lambda: far_xlsx("A1048576"), "100,000 rows"),
        (lambda: far_xlsx("XFD1"), "500 columns"),
        (far_xls, "limit"),
        (
            lambda: makers.as_ods(
                [[table.TableCell(valuetype="float", value=1, numbercolumnsrepeated=10**9)]]
            ),
            "500 columns",
        ),
        (lambda: makers.zipped({"word/document.xml": b"<a/>" * 2_000_001}), "400,000 cells"),
        (lambda: makers.zipped({"word/document.xml": b"<a>" * 200}), "damaged"),
        (with_entities, "damaged"),
    ],
)
def test_files_beyond_a_limit_are_refused(make, cause):
    with pytest.raises(ReadError, match=cause):
        read_tables(make(), "f")


def test_an_archive_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ReadError, match="unpacks to more"):
        read_tables(makers.zipped({"a": b"0" * 1001}), "f")


def test_a_far_cell_that_is_only_formatted_does_no_harm():
    assert read_tables(far_xlsx("XFD1048576", None), "f")[0].grid == [["a"]]


def test_the_list_of_errors_ends():
    reading = read_annex_b(read_tables(makers.as_text([HEADINGS, *[["1"] * 12] * 2000]), "f"))
    assert len(reading.errors) == 501
    assert "only the first 500" in makers.said(reading.errors)
