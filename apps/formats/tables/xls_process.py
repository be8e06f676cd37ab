"""A script: an .xls workbook on standard input, one line of JSON for each sheet on standard output.

calamine allocates every cell up to the furthest, and aborts the process where it cannot.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, time, timedelta

from python_calamine import CalamineWorkbook, SheetVisibleEnum

_MEMORY_BYTES = 200 * 2**20
_CPU_SECONDS = 5


def _limit() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_CPU_SECONDS, _CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


def _tagged(value: date | time | timedelta) -> tuple[str, str | float]:
    content = value.total_seconds() if isinstance(value, timedelta) else value.isoformat()
    return type(value).__name__, content


def main(most_rows: int, most_columns: int, most_cells: int) -> None:
    _limit()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    cells = 0
    for listed in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(listed.name)
        hidden = listed.visible != SheetVisibleEnum.Visible
        rows, columns = (index + 1 for index in sheet.end or (-1, -1))
        cells += 0 if hidden else rows * columns
        fits = rows <= most_rows and columns <= most_columns and cells <= most_cells
        content = {
            "name": listed.name,
            "hidden": hidden,
            "size": {"rows": rows, "columns": columns, "cells": cells},
            "rows": sheet.to_python(skip_empty_area=False) if fits and not hidden else [],
            "merged": sheet.merged_cell_ranges or [],
        }
        print(json.dumps(content, default=_tagged))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
