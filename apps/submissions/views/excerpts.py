"""The rows of a file that have problems, as cells that can be changed on the page.

Kept for the programs of release 0.1.0. KeyComp's own pages use `apps.submissions.mapping`.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django.http import QueryDict

from apps.formats.problems import column_letters, shorten
from apps.formats.reading import Reading
from apps.formats.sections import looks_like_value
from apps.formats.tables import Table
from apps.submissions.entry import Fixes
from apps.submissions.views.sheets import Input, InputRow, problems_of, remarks_of

_CELL = re.compile(r"cell-([0-9]{1,6})-([0-9]{1,6})-([0-9]{1,3})")
_MOST_ROWS, _MOST_COLUMNS = 100, 60
_LOOK_UP = 5_000

RowKey = tuple[int, int]


@dataclass(frozen=True)
class Excerpt:
    title: str
    headings: list[str]
    rows: list[InputRow]


def _one_line(text: str) -> str:
    """As an input shows it, and sends it back if nothing is changed."""
    return " ".join(text.replace("\0", "�").split())


def changes_in(data: QueryDict, tables: Sequence[Table]) -> tuple[Fixes, set[RowKey]]:
    """The cells that differ from the files, and the rows to leave out."""
    fixes, left_out = {}, set()
    ticked = set(data.getlist("leave_out"))
    for name in data:
        if not (match := _CELL.fullmatch(name)):
            continue
        table, row, column = map(int, match.groups())
        if table < len(tables) and row < len(tables[table].grid) and column < _MOST_COLUMNS:
            text = _one_line(str(data[name]))
            if text != _one_line(tables[table].cell(row, column).text):
                fixes[table, row, column] = text
            if f"row-{table}-{row}" in ticked:
                left_out.add((table, row))
    return fixes, left_out


def blanking(tables: Sequence[Table], rows: Collection[RowKey]) -> Fixes:
    return {(t, row, column): "" for t, row in rows for column in range(len(tables[t].grid[row]))}


def excerpts(
    tables: Sequence[Table], reading: Reading[Any], fixes: Fixes, left_out: Collection[RowKey]
) -> Iterator[Excerpt]:
    """`tables` are as in the files. Rows that were changed stay, so that the change does too."""
    remarks = remarks_of(reading)
    flagged = (
        (number, row - table.first_row)
        for number, table in enumerate(tables)
        for file, sheet, row in remarks
        if (file, sheet) == (table.file, table.sheet) and row
    )
    changed = {(table, row) for table, row, _ in fixes} | set(left_out)
    wanted = sorted({*islice(flagged, _MOST_ROWS), *changed})
    wanted = [(number, row) for number, row in wanted if 0 <= row < len(tables[number].grid)]
    for (number, above), group in groupby(
        wanted, lambda k: (k[0], _heading_row(tables[k[0]], k[1]))
    ):
        table, indices = tables[number], [row for _, row in group]
        width = min(max(len(table.grid[row]) for row in [above, *indices]), _MOST_COLUMNS)
        headings = [
            f"{column_letters(column + 1)}\n{shorten(table.cell(above, column).text, 40)}"
            for column in range(width)
        ]
        rows = []
        for row in indices:
            line = row + table.first_row
            own = remarks.get((table.file, table.sheet, line), {})
            cells = [
                Input(
                    name=f"cell-{number}-{row}-{column}",
                    label=f"{headings[column]}, row {line}",
                    text=fixes.get((number, row, column), _one_line(table.cell(row, column).text)),
                    remarks=own.get(column + 1),
                    style="changed" if (number, row, column) in fixes else "",
                )
                for column in range(width)
            ]
            problems = problems_of(own, [f"Column {column_letters(c + 1)}" for c in range(width)])
            rows.append(
                InputRow(f"row-{number}-{row}", line, cells, problems, (number, row) in left_out)
            )
        yield Excerpt(table.problem("").place, headings, rows)


def _heading_row(table: Table, row: int) -> int:
    """The nearest row, from this one up, that has words and no numbers."""
    for index in range(row, max(-1, row - _LOOK_UP), -1):
        cells = table.grid[index]
        if sum(map(bool, cells)) > 2 and not any(map(looks_like_value, cells)):
            return index
    return 0
