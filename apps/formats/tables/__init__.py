"""Any file of tables as grids of text, whatever program saved it."""

import re
from pathlib import Path

from apps.formats.archive import Archive, is_zip
from apps.formats.limits import MAX_FILE_BYTES, check_file_size
from apps.formats.problems import refusal
from apps.formats.tables.decoding import decode
from apps.formats.tables.delimited import read_delimited, write_csv
from apps.formats.tables.docx import DOCUMENT, read_docx
from apps.formats.tables.g_report import is_g_report, read_g_report
from apps.formats.tables.grid import Cell, Table, typed_table
from apps.formats.tables.ods import CONTENT, read_ods
from apps.formats.tables.office import Package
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

_OTHER_KINDS = re.compile(
    rb"(?:\xef\xbb\xbf)?\s{0,100}"
    rb"(?:(?P<PDF>%PDF-)|(?P<RTF>\{\\rtf)|(?P<XML><\?xml)|(?P<HTML><(?:!doctype|html|table)))",
    re.IGNORECASE,
)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def read_tables(data: bytes, name: str) -> list[Table]:
    """The sheets or tables of a file that hold anything, in order. Raises `ReadError`.

    The content decides how the file is read; `name` only appears in messages. Pasted text is
    read as `text.encode()`.
    """
    check_file_size(len(data), name)
    tables = [table for table in _tables(data, name) if any(map(any, table.grid))]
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
    return not is_zip(data) and not data.startswith(_COMPOUND_FILE)


def _tables(data: bytes, name: str) -> list[Table]:
    if is_zip(data):
        package = Package(Archive(data, name))
        for part, reader in ((WORKBOOK, read_xlsx), (CONTENT, read_ods), (DOCUMENT, read_docx)):
            if part in package.archive.members:
                return reader(package)
        raise refusal(name, "this is an archive, but not an .xlsx, .ods or .docx file")
    if data.startswith(_COMPOUND_FILE):
        return read_xls(data, name)
    if other := _OTHER_KINDS.match(data):
        cause = f"tables are not read from {other.lastgroup}; save it as .xlsx, .docx or CSV"
        raise refusal(name, cause)
    text, warnings = decode(data, name)
    if is_g_report(text):
        return [read_g_report(text, name)]
    return [Table(name, read_delimited(text, name), warnings=warnings)]
