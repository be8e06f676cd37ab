"""A gravity variation in a table: the time in one column or two, and a column for each channel."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, time
from functools import lru_cache

from apps.formats import cells
from apps.formats.annex_b.occupation import OTHER_ZONE
from apps.formats.date_order import order_shown
from apps.formats.problems import ReadError, quote, refusal
from apps.formats.sections import looks_like_value
from apps.formats.tables import Table
from apps.formats.units import GRAVITY, squash
from apps.formats.variation.recording import Channel, Recording

_TIME = re.compile("(utc)?(date|time|epoch)|utc$")
_DATE_AND_TIME = re.compile(r"([-./0-9]{6,10})[ T]([0-9:]{4,8})Z?")
_ROWS_BEFORE_HEADINGS = 200


def read_table(tables: Sequence[Table], order: cells.DateOrder | None) -> Recording:
    for table in tables:
        for index, row in enumerate(table.grid[:_ROWS_BEFORE_HEADINGS]):
            timed = [position for position, text in enumerate(row) if _TIME.match(squash(text))]
            if 0 < len(timed) < min(3, sum(map(bool, row))) and not any(map(looks_like_value, row)):
                return _recording(table, index, timed, order)
    raise refusal(
        tables[0].file,
        "is neither TSF nor GGP, and has no row of headings such as “time_utc” and “residual_uGal”",
    )


def _recording(
    table: Table, index: int, timed: list[int], order: cells.DateOrder | None
) -> Recording:
    headings = table.grid[index]
    for position in timed:
        if OTHER_ZONE.search(headings[position].replace("_", " ")):
            cause = f"times must be in UTC, not {quote(headings[position])}"
            raise ReadError(table.cell(index, position).problem(cause))
    timed.sort(key=lambda position: "date" not in squash(headings[position]))
    rows = [
        (number, [*row, *[""] * (len(headings) - len(row))])
        for number, row in enumerate(table.grid[index + 1 :], index + 1 + table.first_row)
        if any(row) and not row[0].startswith("#") and any(map(looks_like_value, row))
    ]
    order = order or order_shown(row[timed[0]] for _, row in rows)
    day = lru_cache(lambda text: datetime.combine(cells.read_date(text, order), time(), UTC))
    clock = lru_cache(2000)(cells.read_time_of_day)

    def moment(row: Sequence[str]) -> datetime:
        if len(row) > len(headings):
            raise cells.CellError(
                "has more cells than headings; a decimal comma may have split one"
            )
        if len(timed) == 2:
            return day(row[timed[0]]) + clock(row[timed[1]])
        if both := _DATE_AND_TIME.fullmatch(row[timed[0]]):  # both repeat, and are read once
            return day(both[1]) + clock(both[2])
        return cells.read_moment(row[timed[0]], order)

    channels = [
        Channel(heading, GRAVITY.split(heading)[1], position)
        for position, heading in enumerate(headings)
        if heading and position not in timed
    ]
    mark = cells.decimal_mark_of(row[each.position] for _, row in rows[:2000] for each in channels)
    return Recording(channels, rows, moment, table.sheet, mark)
