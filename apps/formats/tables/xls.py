"""Excel's old .xls workbooks, read by calamine in a process of their own."""

import json
import subprocess
import sys
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from apps.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_table_size
from apps.formats.problems import refusal
from apps.formats.tables.builder import Builder, number_text, time_text
from apps.formats.tables.grid import Table

_SCRIPT = Path(__file__).with_name("xls_process.py")
_SECONDS = 60  # by the clock; the process limits its own CPU time
_TIMES: dict[str, Callable[[Any], date | time | timedelta]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "timedelta": lambda seconds: timedelta(seconds=seconds),
}


def read_xls(data: bytes, name: str) -> list[Table]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal(name, "is protected by a password; save it without one")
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
    builder = Builder(name)
    for line in done.stdout.splitlines():
        sheet = json.loads(line)
        if sheet["hidden"]:
            builder.skip_hidden_sheet(sheet["name"])
            continue
        check_table_size(name, **sheet["size"])
        builder.start_sheet(sheet["name"])
        for row, values in enumerate(sheet["rows"]):
            for column, value in enumerate(values):
                builder.put(row, column, _text(value))
        for (top, left), (bottom, _) in sheet["merged"]:
            if bottom > top:
                builder.merge_down(top, left, bottom - top + 1)
    return builder.tables()


def _text(value: str | float | list[Any]) -> str:
    if isinstance(value, list):
        return time_text(_TIMES[value[0]](value[1]))
    return str(value) if isinstance(value, str | bool) else number_text(value)
