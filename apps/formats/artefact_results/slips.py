"""Slips in a laboratory's own figures: errors for the impossible, warnings for the unusual."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.cells import StoredNumber
from apps.formats.problems import Problem, quote
from apps.formats.reading import Reading
from apps.formats.records import Record
from apps.metrology.artefact.points import Point, are_numbers, point_text
from apps.metrology.artefact.snapshot import Result, Series

_USUAL_K = (1, Decimal("3.5"))
_USUAL_PERCENT = 30
_LIKE_A_FRACTION = Decimal("0.05")
_MISPLACED_POINT = 7  # a misplaced decimal point is a factor of ten
_WRONG_PREFIX = Decimal(300)  # nearer to a thousand than to a hundred, in ratio
_RUNS_SHOWN = 8


def check_result(record: Record, result: Result, series: Series | None) -> None:
    if not _USUAL_K[0] <= result.k <= _USUAL_K[1]:
        record.warn("k", f"a coverage factor of {result.k:f} is unusual: for 95 %, k is about 2")
    if not (series and series.relative) or record.failed & {"value", "U"}:
        return
    if result.value == 0:
        record.error("value", "cannot be zero where U is a percentage of it; leave the row empty")
    written = record.raw("U")
    if result.U > _USUAL_PERCENT:
        record.warn(
            "U",
            f"U is a percentage in this series, and {result.U:f} % is unusually large: for 95 %, "
            "k is about 2: check its unit",
        )
    elif result.U < _LIKE_A_FRACTION and isinstance(written, StoredNumber) and "%" not in written:
        section = record.section
        cause = "read as percentages, some below 0.05 %: check that they are not fractions"
        record.reading.warn(section.problem(cause, section.positions["U"]))


def check_together(
    rows: Sequence[tuple[Record, Result]], context: ArtefactContext, reading: Reading[Result]
) -> None:
    for series in context.series:
        own = [row for row in rows if row[1].series == series.key and not row[0].failed]
        _check_nominal(own, series)
        given = {result.point for _, result in own}
        if series.relative and are_numbers(given):
            _check_neighbours(sorted(own, key=lambda row: Decimal(row[1].point or 0)))
        points = context.points_of(series.key)
        expected = given or series.key not in context.optional_series
        if rows and not reading.errors and expected and not given.issuperset(points):
            cause = f"no result in {quote(series.key)}{_left_out(points, given, context)}"
            reading.warn(Problem(file=rows[0][0].section.table.file, cause=cause))


def _check_nominal(rows: Sequence[tuple[Record, Result]], series: Series) -> None:
    """One warning for a series whose values seem to have the wrong prefix on their unit."""
    nominal = abs(series.nominal or Decimal(0))
    far = [
        (record, abs(result.value) / nominal)
        for record, result in (rows if nominal else ())
        if result.value and not 1 / _WRONG_PREFIX < abs(result.value) / nominal < _WRONG_PREFIX
    ]
    if far:
        record, ratio = far[0]
        times = f"{10 ** round(abs(ratio.log10())):,} times {'above' if ratio > 1 else 'below'}"
        stated = f"{series.nominal:f} {series.unit}".strip()
        others = f", as are {len(far) - 1} more of {quote(series.key)}" if far[1:] else ""
        cause = f"this is about {times} the nominal value, {stated}{others}: check the unit"
        record.warn("value", cause)


def _check_neighbours(rows: Sequence[tuple[Record, Result]]) -> None:
    """Flag a value far from the two nearest, where those agree with each other."""
    for index, (record, result) in enumerate(rows if len(rows) > 3 else ()):
        first = min(max(index - 1, 0), len(rows) - 3)
        one, other = (rows[i][1].value for i in range(first, first + 3) if i != index)
        ratio = result.value / one
        if abs(other / one - 1) < 0.5 and not 1 / _MISPLACED_POINT < ratio < _MISPLACED_POINT:
            cause = f"far from your values at the next points, {one:f} and {other:f}"
            record.warn("value", f"{cause}: check its sign and its decimal point")


def _left_out(points: Sequence[Point], given: set[Point], context: ArtefactContext) -> str:
    if not given:
        return "" if points == (None,) else " at any point"
    if not are_numbers(points):
        return f" for {_listed([point_text(each) for each in points if each not in given])}"
    runs = [list(run) for has, run in groupby(points, given.__contains__) if not has]
    ends = [dict.fromkeys(map(point_text, (run[0], run[-1]))) for run in runs]
    return f" at {_listed([' to '.join(each) for each in ends])} {context.point_unit}".rstrip()


def _listed(shown: Sequence[str]) -> str:
    return ", ".join(shown[:_RUNS_SHOWN]) + (", …" if len(shown) > _RUNS_SHOWN else "")
