"""Whether results now read differently, in more than form or their author's own edits."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from apps.formats.reading import Reading, Row
from apps.formats.tables import Table
from apps.metrology.network.snapshot import Observation
from apps.submissions.rereading.digits import NUMBER, Digits, digits_of

_FIGURES = ("g", "height_m", "u", "vgg", "reproducibility", "dof", "value", "U", "k")


def results_differ(
    stored: Sequence[Any], reading: Reading[Any], tables: Sequence[Table], is_mapped: bool
) -> bool:
    digits = digits_of(tables, is_mapped)
    from_file = [row for row in stored if digits.hold(_value(row))]
    if not from_file:
        return False  # typed, with files that were only kept
    by_place = {(table.file, table.sheet): table for table in tables}
    refused = list(_refused_figures(by_place, reading))
    read = dict(zip(_keys(reading.values), reading.rows, strict=True))
    for key, was in zip(_keys(stored), stored, strict=True):
        if (now := read.pop(key, None)) is None:
            # A row with an error was put right on the page, unless it has that cell's digits.
            is_unfixed = is_mapped or not reading.errors or _took_refused_cell(was, refused)
            if digits.hold(_value(was)) and is_unfixed:
                return True
        elif was != now.value:
            own = digits if is_mapped else Digits(_cells(by_place, now))
            if _row_differs(was, now.value, own, digits):
                return True
    # Only a row with a problem could be left out on the page.
    remarked = {(p.file, p.sheet, p.row) for p in (*reading.warnings, *reading.errors)}
    if any(is_mapped or (r.file, r.sheet, r.row) not in remarked for r in read.values()):
        return True
    return bool(reading.questions) and len(from_file) == len(stored)


def _value(row: Any) -> Decimal:
    value: Decimal = row.g if isinstance(row, Observation) else row.value
    return value


def _refused_figures(
    tables: dict[tuple[str, str], Table], reading: Reading[Any]
) -> Iterator[tuple[Digits, Digits]]:
    """Each cell with an error that could pass for a number, such as 2¹; and its row."""
    for error in reading.errors:
        if (table := tables.get((error.file, error.sheet))) and error.row and error.column:
            row = error.row - table.first_row
            text = table.cell(row, error.column - 1).text
            if NUMBER.fullmatch(" ".join(unicodedata.normalize("NFKC", text).lstrip("-").split())):
                yield Digits([text]), Digits(table.grid[row])


def _took_refused_cell(was: Any, refused: Sequence[tuple[Digits, Digits]]) -> bool:
    figures = [figure for name in _FIGURES if (figure := getattr(was, name, None))]
    return any(row.hold(_value(was)) and any(map(cell.hold, figures)) for cell, row in refused)


def _keys(rows: Sequence[Any]) -> Iterator[object]:
    """An occupation is known by its site and turn, since its time may be what was misread."""
    turns: Counter[str] = Counter()
    for row in rows:
        if isinstance(row, Observation):
            turns[row.site] += 1
            yield row.site, turns[row.site]
        else:
            yield row.series, row.point


def _cells(tables: dict[tuple[str, str], Table], row: Row[Any]) -> Iterator[str]:
    """Those of its row; or all, where results run across and the row does not hold this one."""
    table = tables[row.file, row.sheet]
    line = table.grid[min(max(row.row - table.first_row, 0), len(table.grid) - 1)]
    if Digits(line).hold(_value(row.value)):
        yield from line
    else:
        yield from (cell for each in table.grid for cell in each)


def _row_differs(was: Any, now: Any, own: Digits, whole: Digits) -> bool:
    for name in _FIGURES:
        old, new = getattr(was, name, None), getattr(now, name, None)
        is_assumed = name == "k" and old == 2
        if old != new and (old is None or is_assumed or own.hold(old)):
            return name != "k" or was.U / was.k != now.U / now.k
    if not isinstance(was, Observation):
        return False
    if was.start != now.start and _is_zone(was.start, now.start, was.end, now.end):
        return True
    old_corrections, new_corrections = (
        Counter((each.value, each.u) for each in row.corrections) for row in (was, now)
    )
    figures = [figure for pair in old_corrections for figure in pair if figure is not None]
    return old_corrections != new_corrections and all(map(whole.hold, figures))


def _is_zone(start: datetime, new_start: datetime, end: datetime, new_end: datetime) -> bool:
    """Whether both times moved alike, as by a time zone; a corrected date moves them by days."""
    shift = new_start - start
    return shift == new_end - end and abs(shift) <= timedelta(hours=14)
