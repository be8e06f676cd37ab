"""What a participant hands in: files, pasted text or typed rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from apps.formats.cells import DateOrder
from apps.formats.limits import check_file_size
from apps.formats.problems import Problem, ReadError
from apps.formats.tables import Table, read_tables
from apps.metrology.errors import InputError

File = tuple[str, bytes]
TypedRows = Sequence[Mapping[str, str]]

PASTED = "pasted.txt"
MAX_FILES = 50


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Typed `rows` are read in place of the files, which are then kept only as originals."""

    files: Sequence[File] = ()
    pasted: str = ""
    # The text of each cell, by the keys of the design's grids.
    rows: TypedRows | None = None
    corrections: TypedRows = ()
    date_order: DateOrder | None = None

    @property
    def originals(self) -> list[File]:
        pasted = [(PASTED, self.pasted.encode(errors="replace"))] if self.pasted.strip() else []
        return [*self.files, *pasted]


def tables_in(files: Sequence[File]) -> tuple[list[Table], list[Problem]]:
    """The tables of the files that open, and why the others do not."""
    check_files(files)
    tables: list[Table] = []
    problems: list[Problem] = []
    for name, data in files:
        try:
            tables += read_tables(data, name)
        except ReadError as error:
            problems += error.problems
    return tables, problems


def check_files(files: Sequence[File]) -> None:
    if len(files) > MAX_FILES:
        raise InputError(f"Send at most {MAX_FILES} files at once.")
    for name, data in files:
        check_file_size(len(data), name)
