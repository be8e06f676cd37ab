"""Excel's old .xls workbooks, read by xlrd in a process of their own."""

import json
import re
import struct
import subprocess
import sys
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from apps.formats.cells import Unreadable
from apps.formats.limits import MAX_ROWS, check_table_size
from apps.formats.problems import refusal
from apps.formats.tables.builder import Builder
from apps.formats.tables.grid import Table
from apps.formats.tables.runs import Look, Shown, shown_value
from apps.formats.tables.xlsx_styles import BUILT_IN, EPOCHS, CellStyle, shown_number, shown_text

_SCRIPT = Path(__file__).with_name("xls_process.py")
_SECONDS = 60  # by the clock; the process limits its own CPU time
_RECORDS = re.compile(
    rb"(?P<sheet>\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00)"
    rb"|\x06\x00.[\x00-\x20](?P<formula>...\x00)..\x03\x00.\x00\x00\x00\xff\xff",
    re.DOTALL,
)
_MOST_WARNINGS = 20  # for each sheet


def read_xls(data: bytes, name: str) -> list[Table]:
    command = [sys.executable, "-P", str(_SCRIPT)]
    try:
        done = subprocess.run(  # noqa: S603 (our own script; the file is only its input)
            command, input=data, capture_output=True, timeout=_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        cause = (
            "cannot be read as an .xls workbook: it is damaged, protected or another kind of file, "
            "or is over the limit of memory or time; save it as .xlsx or .docx"
        )
        raise refusal(name, cause) from None
    lines = map(json.loads, done.stdout.splitlines())
    builder, book, valueless = Builder(name), _Book(next(lines)), _valueless_formulas(data)
    for number, sheet in enumerate(lines, 1):
        if sheet["hidden"]:
            builder.skip_hidden_sheet(sheet["name"])
            continue
        check_table_size(name, cells=sheet["area"])
        builder.start_sheet(sheet["name"])
        for row, column, *content in sheet["cells"]:
            seen = book.read(*content)
            builder.put(row, column, seen.text, seen.struck)
        for row, column in valueless.get(number, ()):
            builder.warn(row, column, "read as empty: it holds a formula with no value")
        for top, bottom, left, right in sheet["merged"]:
            builder.merge(top, left, bottom - top, right - left)
        for row in sheet["hidden_rows"]:
            builder.hide_rows(range(row, row + 1))
        for column in sheet["hidden_columns"]:
            builder.hide_columns(range(column, column + 1))
    return builder.tables()


class _Book:
    def __init__(self, listed: dict[str, Any]) -> None:
        self._epoch = EPOCHS[listed["from_1904"]]
        self._fonts = {
            index: Look("super" if shift == 1 else "sub" if shift == 2 else "", name, struck)
            for index, (shift, name, struck) in enumerate(listed["fonts"])
        }
        self._styles = {
            index: CellStyle(code or BUILT_IN.get(str(key), ""), self._fonts.get(font, Look()))
            for index, (key, code, font) in enumerate(listed["styles"])
        }

    def read(self, value: str | float | list[str], index: int, runs: list[list[int]]) -> Shown:
        style = self._styles.get(index) or CellStyle()
        if isinstance(value, list):
            return shown_value(Unreadable(value[0]), style.look)
        if not isinstance(value, str):
            return shown_number(value, style, self._epoch)
        if not runs:
            return shown_text(value, style)
        edges = pairwise([[0, -1], *runs, [len(value), -1]])
        pieces = [(value[start:end], self._fonts.get(font)) for (start, font), (end, _) in edges]
        return shown_text(pieces, style)


def _valueless_formulas(data: bytes) -> dict[int, list[tuple[int, int]]]:
    """By sheet, from 1: the formulas with no stored value, which xlrd gives as empty text.

    The records ([MS-XLS] 2.4) are sought in the raw bytes, which is good enough for a warning.
    """
    found: dict[int, list[tuple[int, int]]] = {}
    sheet = 0
    for match in islice(_RECORDS.finditer(data), MAX_ROWS):
        if match["sheet"]:
            sheet += 1
        elif len(cells := found.setdefault(sheet, [])) < _MOST_WARNINGS:
            cells.append(struct.unpack("<HH", match["formula"]))
    return found
