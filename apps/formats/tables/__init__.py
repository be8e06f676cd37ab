"""Any file of tables as grids of text, whatever program saved it."""

from apps.formats.limits import check_file_size
from apps.formats.problems import refusal
from apps.formats.tables.delimited import read_delimited, write_csv
from apps.formats.tables.grid import Cell, Table, typed_table

__all__ = ["Cell", "Table", "read_tables", "typed_table", "write_csv"]


def read_tables(data: bytes, name: str) -> list[Table]:
    """The sheets or tables of a file that hold anything, in order. Raises `ReadError`.

    The content decides how the file is read; `name` only appears in messages. Pasted text is
    read as `text.encode()`.
    """
    check_file_size(len(data), name)
    tables = [read_delimited(data, name)]
    tables = [table for table in tables if any(map(any, table.grid))]
    if not tables:
        raise refusal(name, "there is no table in it: it is empty")
    return tables
