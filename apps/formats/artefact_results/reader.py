"""Reading and writing one laboratory's results."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results import slips
from apps.formats.artefact_results.context import COVERAGE, ArtefactContext, number_in
from apps.formats.columns import Column, Layout
from apps.formats.mapping import SheetMapping
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import squash
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import Result

# By field, for a form in which results are typed: see `tables.typed_table`.
HEADINGS = {key: key for key in ("series", "point", "value", "U", "k")}

VALUE = Column("value", "value", "(measured)?(value|result)|x", required=True, numeric=True)
_COLUMNS = (
    VALUE,
    Column(
        "U",
        "U",
        "u(rel)?|(rel|relative)?(expanded|exp|standard)?(uncertainty|unc)u?",
        required=True,
        numeric=True,
    ),
    Column("k", "k", "k|coveragefactork?", numeric=True),
    Column("date", "date", "(measurement)?dates?(ofmeasurements?)?|measuredon", usual=False),
)


def read_results(
    tables: Sequence[Table],
    participant: str,
    context: ArtefactContext | None = None,
    date_order: cells.DateOrder | None = None,
    mapping: SheetMapping | None = None,
) -> Reading[Result]:
    """The results in the tables. A row with no value and no U is a point left out. Never raises."""
    context = context or ArtefactContext()
    reading: Reading[Result] = Reading()
    seen: dict[Any, Record] = {}
    rows = []
    layout = Layout("results", context.columns + _COLUMNS)
    for record in read_records(tables, reading, layout, ["date"], date_order):
        if cells.is_missing(record.raw("value")) and cells.is_missing(record.raw("U")):
            continue
        key, series, point = context.place(record)
        unit = series.unit if series else ""
        result = Result(
            participant=participant,
            series=key,
            point=point,
            value=number_in(record, "value", unit),
            U=number_in(
                record, "U", "%" if series and series.relative else unit, cells.read_positive
            ),
            k=_coverage_factor(record),
            measured_on=_date(record, key in context.dated_series),
        )
        record.unique("point", (key, point), seen, what_is_at(point))
        slips.check_result(record, result, series)
        record.keep(result)
        rows.append((record, result))
    slips.check_together(rows, context, reading)
    return require_rows(tables, reading, "results")


def what_is_at(point: Point) -> str:
    return "this series" if point is None else "this point of this series"


def _date(record: Record, needed: bool) -> date | None:
    """The middle of a range of dates."""
    if cells.is_missing(record.raw("date")):
        if needed:
            cause = "a date is needed: results are corrected for drift, and the circulation "
            record.error("date", cause + "has no measuring weeks for your laboratory")
        return None
    order = record.section.date_order
    days = record.read("date", lambda text: cells.read_date_range(text, order), None)
    return days[0] + (days[1] - days[0]) // 2 if days else None


def _coverage_factor(record: Record) -> Decimal:
    section = record.section
    heading = section.headings[section.positions["U"]]
    stated = None
    if in_heading := COVERAGE.search(heading):
        stated = Decimal(in_heading[1].replace(",", ".")) or None
    elif "standard" in squash(heading):
        stated = Decimal(1)
    if not cells.is_missing(record.raw("k")):
        k = record.number("k", cells.read_positive)
        if stated and k != stated and "k" not in record.failed:
            record.error("k", f"k is {k:f} here, and {stated:f} by the heading of the uncertainty")
        return k
    if stated is None:
        position = section.positions["U"]
        if heading[0] == "u" and not heading[1:2].isalpha():
            record.failed.add("U")
            cause = "this may be a standard or an expanded uncertainty; add a column “k”"
            record.reading.error(section.problem(cause, position))
        else:
            cause = "where no coverage factor is given, k = 2 is assumed"
            record.reading.warn(section.problem(cause, position))
    return stated or Decimal(2)


def write_results(results: Iterable[Result]) -> bytes:
    """With no column for points, or for dates, if no result has one."""
    rows = [
        [each.series, each.point, each.value, each.U, each.k, each.measured_on] for each in results
    ]
    columns = zip([*HEADINGS, "date"], *rows, strict=True)
    kept = [each for each in columns if not rows or any(cell is not None for cell in each[1:])]
    return write_csv(zip(*kept, strict=True))
