"""The most that KeyComp reads. docs/reading-files.md states the same figures."""

from apps.formats.problems import refusal

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_FOLDER_ZIP_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 5_000
MAX_ROWS = 100_000
MAX_COLUMNS = 500
MAX_CELLS = 1_000_000
MAX_TABLES = 200
# Inside a workbook or a Word document: about 400,000 cells.
MAX_XML_BYTES = 80 * MEGABYTE
MAX_XML_TAGS = 2_000_000


def check_file_size(size: int, name: str, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise refusal(name, f"the file is larger than the limit of {limit // MEGABYTE} MB")


def check_table_size(name: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise refusal(
                name,
                f"the file has more than the limit of {limit:,} {what}; "
                "delete whatever lies outside the table, or copy the table into a new file",
            )
