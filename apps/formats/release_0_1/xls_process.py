"""The lines of JSON that `xls_process.main` prints when it is given limits."""

import json
from datetime import timedelta
from typing import Any

import xlrd


def print_sheets(book: Any, most_rows: int, most_columns: int, most_cells: int) -> None:
    cells = 0
    for sheet in book.sheets():
        hidden = bool(sheet.visibility)
        filled = {
            (row, column): value
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if (value := _value(book, cell)) != ""
        }
        rows, columns = (max((at[axis] + 1 for at in filled), default=0) for axis in (0, 1))
        cells += 0 if hidden else rows * columns
        fits = rows <= most_rows and columns <= most_columns and cells <= most_cells
        shown = range(rows if fits and not hidden else 0)
        content = {
            "name": sheet.name,
            "hidden": hidden,
            "size": {"rows": rows, "columns": columns, "cells": cells},
            "rows": [[filled.get((row, column), "") for column in range(columns)] for row in shown],
            "merged": [
                ((top, left), (bottom - 1, right - 1))
                for top, bottom, left, right in sheet.merged_cells
            ],
        }
        print(json.dumps(content))


def _value(book: Any, cell: Any) -> object:
    """A date, a time or a duration is a pair of its type's name and its content."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ""
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell.value
    code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
    if code.lower().startswith(("[h", "[m", "[s")):
        return "timedelta", round(timedelta(days=cell.value).total_seconds(), 3)
    moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
    value = moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
    return type(value).__name__, value.isoformat()
