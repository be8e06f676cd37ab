"""What a participant hands in: files, pasted text or typed rows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from apps.formats.cells import DateOrder
from apps.formats.limits import MAX_COLUMNS, MEGABYTE, check_file_size
from apps.formats.mapping import SheetMapping
from apps.formats.problems import Problem, ReadError
from apps.formats.tables import Table, read_tables
from apps.metrology.errors import InputError

File = tuple[str, bytes]
TypedRows = Sequence[Mapping[str, str]]
# New text for cells of the files, by the indices of the table, its row and its column.
Fixes = Mapping[tuple[int, int, int], str]

PASTED = "pasted.txt"
MAX_FILES = 50
MAX_MEGABYTES_IN_ALL = 60


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Typed `rows` are read in place of the files, which are then kept only as originals."""

    files: Sequence[File] = ()
    pasted: str = ""
    fixes: Fixes = field(default_factory=dict)
    # The text of each cell, by the keys of the design's grids.
    rows: TypedRows | None = None
    corrections: TypedRows = ()
    date_order: DateOrder | None = None
    # The roles in the tables of all the files, counted through. None: those that are proposed.
    mapping: SheetMapping | None = None

    @property
    def originals(self) -> list[File]:
        pasted = [(PASTED, self.pasted.encode(errors="replace"))] if self.pasted.strip() else []
        return [*self.files, *pasted]


def names_of(files: Sequence[File]) -> list[str]:
    """As their tables and problems name them: two files need two names."""
    names, seen = [], Counter[str]()
    for name, _ in files:
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def tables_in(files: Sequence[File]) -> tuple[list[Table], list[Problem]]:
    """The tables of the files that open, and why the others do not."""
    check_files(files)
    tables: list[Table] = []
    problems: list[Problem] = []
    for name, (_, data) in zip(names_of(files), files, strict=True):
        try:
            tables += read_tables(data, name)
        except ReadError as error:
            problems += error.problems
    return tables, problems


def fixed(tables: Sequence[Table], fixes: Fixes) -> list[Table]:
    grids: dict[int, list[Sequence[str]]] = {}
    for (table, row, column), text in fixes.items():
        inside = 0 <= table < len(tables) and 0 <= row < len(tables[table].grid)
        if not (inside and 0 <= column < MAX_COLUMNS):
            raise InputError(
                "A changed cell lies outside the tables of the files. Upload the files again."
            )
        if table not in grids:
            grids[table] = list(tables[table].grid)
        cells = [*grids[table][row], *[""] * (column + 1 - len(grids[table][row]))]
        cells[column] = text.strip()
        grids[table][row] = cells
    return [replace(t, grid=grids[i]) if i in grids else t for i, t in enumerate(tables)]


def check_files(files: Sequence[File]) -> None:
    if len(files) > MAX_FILES:
        raise InputError(f"Send at most {MAX_FILES} files at once.")
    for name, data in files:
        check_file_size(len(data), name)
    if sum(len(data) for _, data in files) > MAX_MEGABYTES_IN_ALL * MEGABYTE:
        raise InputError(
            f"Together, the files are larger than {MAX_MEGABYTES_IN_ALL} MB. Send fewer or "
            "smaller files."
        )
