"""A script: an .xls workbook on standard input, its styles and each sheet as lines of JSON.

xlrd builds all that a file declares, so it runs where its memory and its time can be limited.
"""

import io
import json
import sys
from contextlib import suppress
from typing import Any

import xlrd

_MEMORY_BYTES = 200 * 2**20
_CPU_SECONDS = 5
_LOWEST_ROW = 40  # twentieths of a point
_NARROWEST_COLUMN = 77  # 256ths of a character


def _limit() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_CPU_SECONDS, _CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


def _styles(book: Any) -> dict[str, Any]:
    codes = {key: each.format_str for key, each in book.format_map.items()}
    return {
        "from_1904": bool(book.datemode),
        "fonts": [(font.escapement, font.name, bool(font.struck_out)) for font in book.font_list],
        "styles": [(xf.format_key, codes.get(xf.format_key), xf.font_index) for xf in book.xf_list],
    }


def _cells(sheet: Any) -> list[tuple[Any, ...]]:
    """Row, column, value, style, and where each run of text starts with its font."""
    cells = []
    for row in range(sheet.nrows):
        for column, value in enumerate(sheet.row_values(row)):
            if value != "":
                kind = sheet.cell_type(row, column)
                if kind == xlrd.XL_CELL_ERROR:
                    value = [xlrd.error_text_from_code.get(value, "#N/A")]
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    value = str(bool(value))
                runs = sheet.rich_text_runlist_map.get((row, column), ())
                cells.append((row, column, value, sheet.cell_xf_index(row, column), runs))
    return cells


def _content(sheet: Any) -> dict[str, Any]:
    rows, columns = sheet.rowinfo_map.items(), sheet.colinfo_map.items()
    cells = _cells(sheet)
    return {
        "area": (cells[-1][0] + 1) * (max(cell[1] for cell in cells) + 1) if cells else 0,
        "cells": cells,
        "merged": sheet.merged_cells,
        "hidden_rows": [
            at
            for at, row in rows
            if row.hidden or (row.height_mismatch and row.height < _LOWEST_ROW)
        ],
        "hidden_columns": [at for at, it in columns if it.hidden or it.width < _NARROWEST_COLUMN],
    }


def main(most_rows: int | None = None, most_columns: int = 0, most_cells: int = 0) -> None:
    """With limits, it prints what release 0.1.0 printed."""
    _limit()
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(),
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # a harmless flaw in what some libraries write
    )
    if most_rows is not None:
        from apps.formats.release_0_1.xls_process import print_sheets

        print_sheets(book, most_rows, most_columns, most_cells)
        return
    print(json.dumps(_styles(book)))
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        content = {} if sheet.visibility else _content(sheet)
        print(json.dumps({"name": sheet.name, "hidden": bool(sheet.visibility), **content}))
        book.unload_sheet(index)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
