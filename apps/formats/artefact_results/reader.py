"""Reading and writing one laboratory's results."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results import slips
from apps.formats.artefact_results.context import COVERAGE, ArtefactContext, number_in
from apps.formats.columns import Column, Layout
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import squash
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
)


def read_results(
    tables: Sequence[Table], participant: str, context: ArtefactContext | None = None
) -> Reading[Result]:
    """The results in the tables. A row with no value and no U is a point left out. Never raises."""
    context = context or ArtefactContext()
    reading: Reading[Result] = Reading()
    seen: dict[Any, Record] = {}
    rows = []
    for record in read_records(tables, reading, Layout("results", context.columns + _COLUMNS)):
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
        )
        record.unique("point", (key, point), seen, "this point of this series")
        slips.check_result(record, result, series)
        record.keep(result)
        rows.append((record, result))
    slips.check_together(rows, context, reading)
    return require_rows(tables, reading, "results")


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
    rows = ([getattr(result, key) for key in HEADINGS] for result in results)
    return write_csv([list(HEADINGS.values()), *rows])
