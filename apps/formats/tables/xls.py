"""Excel's old .xls workbooks, read by calamine in a process of their own."""

import json
import re
import struct
import subprocess
import sys
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from apps.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_table_size
from apps.formats.problems import refusal
from apps.formats.tables.builder import Builder, time_text
from apps.formats.tables.grid import Table
from apps.formats.tables.number_formats import number_text

_SCRIPT = Path(__file__).with_name("xls_process.py")
_SECONDS = 60  # by the clock; the process limits its own CPU time
_RECORDS = re.compile(
    rb"(?P<sheet>\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00)"
    rb"|\x06\x00.[\x00-\x20](?P<formula>...\x00)..[\x02\x03]\x00.\x00\x00\x00\xff\xff"
    rb"|\x05\x02\x08\x00(?P<error>...\x00)...\x01",
    re.DOTALL,
)
_MOST_WARNINGS = 20  # for each sheet
_TIMES: dict[str, Callable[[Any], date | time | timedelta]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "timedelta": lambda seconds: timedelta(seconds=seconds),
}


def read_xls(data: bytes, name: str) -> list[Table]:
    command = [sys.executable, "-P", str(_SCRIPT), *map(str, (MAX_ROWS, MAX_COLUMNS, MAX_CELLS))]
    try:
        done = subprocess.run(  # noqa: S603 (our own script; the file is only its input)
            command, input=data, capture_output=True, timeout=_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        cause = (
            "cannot be read as an .xls workbook: it is damaged, protected or another kind of file, "
            "or has a cell so far away that it is over the limit; save it as .xlsx or .docx"
        )
        raise refusal(name, cause) from None
    builder, valueless = Builder(name), _valueless_cells(data)
    for number, line in enumerate(done.stdout.splitlines(), 1):
        sheet = json.loads(line)
        if sheet["hidden"]:
            builder.skip_hidden_sheet(sheet["name"])
            continue
        check_table_size(name, **sheet["size"])
        builder.start_sheet(sheet["name"])
        for row, values in enumerate(sheet["rows"]):
            for column, value in enumerate(values):
                builder.put(row, column, _text(value))
        for row, column in valueless.get(number, ()):
            builder.warn(
                row, column, "read as empty: it holds an error, or a formula with no value"
            )
        for (top, left), (bottom, right) in sheet["merged"]:
            builder.merge(top, left, bottom - top + 1, right - left + 1)
    return builder.tables()


def _valueless_cells(data: bytes) -> dict[int, list[tuple[int, int]]]:
    """By sheet, from 1: the cells with an error or an empty formula, which calamine gives as empty.

    The records ([MS-XLS] 2.4) are sought in the raw bytes, which is good enough for a warning.
    """
    found: dict[int, list[tuple[int, int]]] = {}
    sheet = 0
    for match in islice(_RECORDS.finditer(data), MAX_ROWS):
        if match["sheet"]:
            sheet += 1
        elif len(cells := found.setdefault(sheet, [])) < _MOST_WARNINGS:
            cells.append(struct.unpack("<HH", match["formula"] or match["error"]))
    return found


def _text(value: str | float | list[Any]) -> str:
    if isinstance(value, list):
        return time_text(_TIMES[value[0]](value[1]))
    return str(value) if isinstance(value, str | bool) else number_text(value)
