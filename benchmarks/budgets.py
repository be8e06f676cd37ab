"""How quickly a sheet of budgets is mapped, and that the search among mappings is bounded."""

import math
import random
import time

from apps.formats.budgets import map_budgets
from apps.formats.budgets.blocks import MAX_ROWS
from apps.formats.tables import read_tables, write_csv
from benchmarks.timing import report


def _by_band(draw: random.Random) -> list[list[str]]:
    rows = [[round(draw.uniform(0.01, 1), 3) for _ in range(10)] for _ in range(200)]
    totals = [math.hypot(*column) for column in zip(*rows, strict=True)]
    return [
        [
            "Source",
            "Distribution",
            *(f"{1000 * at + 1} - {1000 * at + 1000} Hz / %" for at in range(10)),
        ],
        *([f"Effect {at}", "normal", *map(str, row)] for at, row in enumerate(rows)),
        ["Combined standard uncertainty", "", *(f"{total:.3f}" for total in totals)],
    ]


def _noise(draw: random.Random, rows: int, columns: int) -> list[list[str]]:
    """No heading is known and nothing adds up, so the search finds nothing to stop at."""
    figures = ([f"{draw.uniform(1, 9):.1f}" for _ in range(columns)] for _ in range(rows - 1))
    headings = [f"Zz{chr(97 + at)}" for at in range(columns + 1)]
    return [headings, *([f"Row {at}", *row] for at, row in enumerate(figures))]


def _timed(grid: list[list[str]]) -> tuple[float, bool]:
    """CPU seconds from the file's bytes to its budgets, and whether anything is left open."""
    data = write_csv(grid)
    started = time.process_time()
    reading = map_budgets(read_tables(data, "budget.csv"))
    return time.process_time() - started, bool(reading.errors or reading.questions)


def run() -> None:
    draw = random.Random(1)
    _timed(_by_band(draw))  # the first reading imports SciPy
    seconds, is_open = _timed(_by_band(draw))
    assert not is_open
    report("200 rows in 10 bands", seconds, "s", at_most=0.5)
    tables = [row for _ in range(MAX_ROWS // 25) for row in _noise(draw, 25, 8)]
    for label, grid in {
        "Random figures, 30 rows by 12 columns": _noise(draw, 30, 12),
        f"Random figures at the limit, {MAX_ROWS:,} rows by 19 columns": _noise(draw, MAX_ROWS, 19),
        f"Random figures at the limit, in {MAX_ROWS // 25} tables": tables,
    }.items():
        seconds, is_open = _timed(grid)
        assert is_open
        report(label, seconds, "s")
