"""Results as the rows and cells of a page, and typed rows back from its form."""

import re
import secrets
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import groupby, starmap
from typing import Any, NamedTuple

from django.http import QueryDict
from django.utils.safestring import SafeString

from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.metrology.rounding import MINUS
from apps.pages.filters import aligned, escaped
from apps.submissions.designs.base import Sheet

_NUMBER = re.compile(r"[0-9]{1,6}")
# They stand in a row's pattern. No heading can hold either by chance, or on purpose.
_ANY_NUMBER, _ANY_TEXT = secrets.randbits(128), secrets.token_hex(16)


@dataclass
class Remarks:
    """The problems of one cell, or of one row."""

    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.errors or self.warnings)


class Input(NamedTuple):
    name: str
    label: str
    text: str
    remarks: Remarks | None = None
    style: str = ""


@dataclass(frozen=True)
class InputRow:
    id: str
    number: int
    cells: list[Input]
    # Each problem of the row, with its level and the heading of its cell.
    problems: list[tuple[str, str, str]]
    # Only `excerpts` gives a row a box to leave it out.
    left_out: bool | None = None

    @property
    def html(self) -> SafeString:
        """A template would be too slow for the ten thousand cells that a grid may have."""
        box = ""
        if self.left_out is not None:
            box = (
                f'<td><input type="checkbox" name="leave_out" value="{escape(self.id)}" '
                f'aria-label="Leave out row {self.number}"{" checked" * self.left_out}></td>'
            )
        cells = "".join([_cell(cell, self.id) for cell in self.cells])
        return SafeString(f'<tr><th class="n">{self.number}</th>{box}{cells}</tr>')


def _cell(cell: Input, row_id: str) -> str:
    shade = marks = ""
    if cell.remarks:
        shade = "shaded" if cell.remarks.errors else "doubtful"
        marks = f' aria-describedby="{escape(row_id)}-problems"'
        marks += ' aria-invalid="true"' if cell.remarks.errors else ""
    return (
        f'<td class="{shade}"><input type="text" class="{escape(cell.style)}" '
        f'name="{escape(cell.name)}" value="{escape(cell.text)}" '
        f'aria-label="{escape(cell.label)}"{marks}></td>'
    )


Place = tuple[str, str, int]


def remarks_of(reading: Reading[Any] | None) -> dict[Place, dict[int, Remarks]]:
    """By file, sheet and row, and then by column; 0 stands for the whole row."""
    found: dict[Place, dict[int, Remarks]] = defaultdict(lambda: defaultdict(Remarks))

    def at(problem: Problem) -> Remarks:
        return found[problem.file, problem.sheet, problem.row or 0][problem.column or 0]

    for problem in reading.errors if reading else ():
        at(problem).errors.append(problem.cause)
    for problem in reading.warnings if reading else ():
        at(problem).warnings.append(problem.cause)
    return dict(found)


def problems_of(remarks: dict[int, Remarks], headings: Sequence[str]) -> list[tuple[str, str, str]]:
    return [
        (level, headings[column - 1] if 0 < column <= len(headings) else "", cause)
        for column, each in sorted(remarks.items())
        for level, causes in (("error", each.errors), ("warning", each.warnings))
        for cause in causes
    ]


def shown(sheet: Sheet) -> dict[str, object]:
    """For submissions/_sheet.html. The rows are built here, since there may be thousands."""
    keys = [key for key in sheet.headings if any(row.get(key) for row in sheet.rows)]
    places = {
        key: max(len(row.get(key, "").partition(".")[2]) for row in sheet.rows)
        for key in keys
        if key in sheet.numeric
    }

    def cell(key: str, text: str) -> str:
        if key in places:
            return f'<td class="n">{aligned(text.replace("-", MINUS), places[key])}</td>'
        return f'<td class="{"" if key == "operators" else "nowrap"}">{escaped(text)}</td>'

    rows = [SafeString("".join(cell(key, row.get(key, "")) for key in keys)) for row in sheet.rows]
    headings = [(sheet.headings[key], key in places) for key in keys]
    return {"title": sheet.title, "headings": headings, "rows": rows}


def typed_rows(data: QueryDict, name: str) -> list[dict[str, str]]:
    """The rows of one grid, from fields named like `Results-3-g`."""
    rows: dict[int, dict[str, str]] = defaultdict(dict)
    for field_name in data:
        grid, _, rest = field_name.partition("-")
        number, _, key = rest.partition("-")
        if grid == name and _NUMBER.fullmatch(number):
            rows[int(number)][key] = str(data[field_name])
    return [rows[number] for number in sorted(rows)]


def inputs(sheet: Sheet, reading: Reading[Any] | None) -> list[InputRow]:
    remarks = remarks_of(reading)
    return [
        _input_row(sheet, number, row, remarks.get((sheet.name, "", number), {}))
        for number, row in enumerate(sheet.rows, 1)
    ]


class PlainRows(NamedTuple):
    """Neighbouring rows without a problem, to stand among `InputRow`s."""

    html: SafeString
    problems: tuple[()] = ()


def input_runs(sheet: Sheet, reading: Reading[Any] | None) -> Iterator[InputRow | PlainRows]:
    """As `inputs`. There may be thousands of rows, so the plain ones are filled into a pattern."""
    remarks, keys = remarks_of(reading), list(sheet.headings)
    model = _input_row(sheet, _ANY_NUMBER, dict.fromkeys(keys, _ANY_TEXT), {}).html
    pattern = model.replace("%", "%%").replace(_ANY_TEXT, "%s")

    def plain(number: int, row: Mapping[str, str]) -> str:
        texts = tuple([escape(row.get(key, "").replace("\n", " ")) for key in keys])
        return pattern.replace(str(_ANY_NUMBER), str(number)) % texts

    def remarks_at(numbered: tuple[int, object]) -> dict[int, Remarks]:
        return remarks.get((sheet.name, "", numbered[0]), {})

    for own, run in groupby(enumerate(sheet.rows, 1), remarks_at):
        if own:
            yield from (_input_row(sheet, number, row, own) for number, row in run)
        else:
            yield PlainRows(SafeString("".join(starmap(plain, run))))


def _input_row(
    sheet: Sheet, number: int, row: Mapping[str, str], remarks: dict[int, Remarks]
) -> InputRow:
    cells = [
        Input(
            name=f"{sheet.name}-{number}-{key}",
            label=f"{heading}, row {number}",
            text=row.get(key, "").replace("\n", " "),
            remarks=remarks.get(column),
            style=f"cell-{key}{' number' * (key in sheet.numeric)}",
        )
        for column, (key, heading) in enumerate(sheet.headings.items(), 1)
    ]
    problems = problems_of(remarks, list(sheet.headings.values()))
    return InputRow(f"{sheet.name}-{number}", number, cells, problems)
