"""Any file of tables as grids of text, whatever program saved it."""

from pathlib import Path

from apps.formats.archive import Archive, is_zip
from apps.formats.limits import MAX_FILE_BYTES, check_file_size
from apps.formats.problems import refusal
from apps.formats.tables.decoding import decode
from apps.formats.tables.delimited import read_delimited, write_csv
from apps.formats.tables.docx import DOCUMENT, read_docx
from apps.formats.tables.g_report import is_g_report, read_g_report
from apps.formats.tables.grid import Cell, Table, typed_table
from apps.formats.tables.note_marks import doubt_powers
from apps.formats.tables.ods import CONTENT, read_ods
from apps.formats.tables.office import Package
from apps.formats.tables.other_kinds import COMPOUND_FILE, cause_for_archive, cause_for_bytes
from apps.formats.tables.xls import read_xls
from apps.formats.tables.xlsx import WORKBOOK, read_xlsx

__all__ = [
    "SUFFIXES",
    "Cell",
    "Table",
    "is_text",
    "read_file",
    "read_tables",
    "typed_table",
    "write_csv",
]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".docx")


def read_tables(data: bytes, name: str) -> list[Table]:
    """The sheets or tables of a file that hold anything, in order. Raises `ReadError`.

    The content decides how the file is read; `name` only appears in messages. Pasted text is
    read as `text.encode()`.
    """
    check_file_size(len(data), name)
    tables = [doubt_powers(table) for table in _tables(data, name) if any(map(any, table.grid))]
    if not tables:
        raise refusal(name, "the file is empty, or has no table in it")
    return tables


def read_file(path: Path, name: str = "", limit: int = MAX_FILE_BYTES) -> bytes:
    """The bytes of a file within the limit. Raises `ReadError`."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise refusal(name or str(path), f"cannot be read: {error.strerror}") from None
    check_file_size(len(data), name or str(path), limit)
    return data


def is_text(data: bytes) -> bool:
    return not is_zip(data) and not data.startswith(COMPOUND_FILE)


def _tables(data: bytes, name: str) -> list[Table]:
    if is_zip(data):
        return _package_tables(Package(Archive(data, name)))
    if cause := cause_for_bytes(data):
        raise refusal(name, cause)
    if data.startswith(COMPOUND_FILE):
        return read_xls(data, name)
    text, warnings = decode(data, name)
    if is_g_report(text):
        return [read_g_report(text, name)]
    return [Table(name, read_delimited(text, name), warnings=warnings)]


def _package_tables(package: Package) -> list[Table]:
    if main := package.links().get("officeDocument"):
        readers = {"workbook": read_xlsx, "document": read_docx}
        if reader := readers.get(package.root_name(main)):
            return reader(package, main)
    if WORKBOOK in package.archive.members:
        return read_xlsx(package)
    if DOCUMENT in package.archive.members:
        return read_docx(package)
    if CONTENT in package.archive.members:
        return read_ods(package)
    raise refusal(package.name, cause_for_archive(package.archive))
