"""CSV, TSV and text pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal

from apps.formats.limits import MAX_COLUMNS, check_table_size
from apps.formats.problems import Problem, ReadError

Value = str | bool | int | float | Decimal | date | None

_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[\t;,]*(?:\r\n|\r|\n)', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\t;|,\r\n ])"(?:[^"]|"")*+"')
_BADLY_SPLIT = re.compile(r"[\t;|]")
_RULE = re.compile(r":?-{3,}:?")
# An apostrophe keeps a spreadsheet from running text as a formula. Text that already starts
# with one gets another, so that reading takes off exactly what writing put on.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]")
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 200
_SMALLEST_TABLE = 6  # cells


def read_delimited(text: str, name: str) -> list[list[str]]:
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text[:_SAMPLE_CHARACTERS])
    try:
        return _grid(text, separator, name)
    except ReadError:
        # The csv module takes spaces after a closing quotation mark for an error.
        trimmed = re.sub(f'" +(?=[{re.escape(separator)}\\r\\n]|$)', '"', text)
        if trimmed == text:
            raise
        return _grid(trimmed, separator, name)


def _grid(text: str, separator: str, name: str) -> list[list[str]]:
    grid: list[list[str]] = []
    cells = 0
    try:
        for row in _rows(_lines(text, separator, name), separator):
            while row and not row[-1].strip():
                row.pop()
            cells += len(row)
            check_table_size(name, rows=len(grid) + 1, columns=len(row), cells=cells)
            ruled = separator == "|" and all(_RULE.fullmatch(c.strip()) for c in row if c)
            grid.append([] if ruled else [_unguard(cell.strip()) for cell in row])
    except csv.Error as error:
        cause = (
            "a quotation mark opens a cell here and does not close at its end; close or remove it"
        )
        if "field limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters, or {cause}"
        raise ReadError(Problem(file=name, row=len(grid) + 1, cause=cause)) from None
    return grid


def write_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 that `read_tables` reads back unchanged. Give numbers as numbers, not as text."""
    output = io.StringIO()
    for row in rows:
        output.write(",".join(map(_written, row)) + "\n")
    return output.getvalue().encode()


def _written(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case datetime():
            return value.isoformat(" ").removesuffix("+00:00")
        case str():
            text = "'" + value if _FORMULA.match(value) else value
            # Every separator is quoted, since a spreadsheet may split at any of them.
            return '"' + text.replace('"', '""') + '"' if re.search('[\t;|,"\r\n]', text) else text
    return str(value)


def _unguard(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def _lines(text: str, separator: str, name: str) -> Iterator[str]:
    for match in re.finditer(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+", text):
        line = match[0]
        # Before the line is split, which would take far more memory than the line does.
        if len(line) > 100 * MAX_COLUMNS:
            check_table_size(name, columns=line.count(separator) // 100)
        yield line


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == "  ":
        return (re.split(r"\s{2,}", line.strip(), maxsplit=MAX_COLUMNS) for line in lines)
    if separator == " ":
        lines = map(str.strip, lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _separator(sample: str) -> str:
    """The separator that gives the most clean cells in rows of one length."""
    unquoted = re.split(r"[\r\n]+", _QUOTED.sub("q", sample))
    lines = [line for line in unquoted if line.strip()][:_SAMPLE_ROWS]
    scores = {mark: _score(line.split(mark) for line in lines) for mark in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if 2 * sum(best in line for line in lines) >= len(lines) or scores[best] >= _SMALLEST_TABLE:
        return best
    return "  " if 2 * sum("  " in line.strip() for line in lines) > len(lines) else " "


def _score(rows: Iterable[list[str]]) -> int:
    by_width: Counter[int] = Counter()
    for row in rows:
        if len(row) > 1:
            by_width[len(row)] += sum(-1 if _BADLY_SPLIT.search(cell) else 1 for cell in row)
    return max(by_width.values(), default=0)
