"""The pilot's stability measurements of the artefacts: `series,point,date,value[,u]`."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.formats import cells
from apps.formats.artefact_results.context import COVERAGE, ArtefactContext, number_in
from apps.formats.artefact_results.reader import VALUE
from apps.formats.columns import Column, Layout
from apps.formats.protocol.figures import relative_power, write_rows
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import MonitoringResult, Series

_DATE = Column("date", "date", "date|measuredon", required=True)
_U = Column("u", "u", "um?|(standard|std)(uncertainty|unc)u?|repeatability", numeric=True)


def read_monitoring(
    tables: Sequence[Table], context: ArtefactContext, date_order: cells.DateOrder | None = None
) -> Reading[MonitoringResult]:
    reading: Reading[MonitoringResult] = Reading()
    layout = Layout("the monitoring", (*context.columns, _DATE, VALUE, _U))
    seen: dict[MonitoringResult, Record] = {}
    for record in read_records(tables, reading, layout, ["date"], date_order):
        if cells.is_missing(record.raw("value")):
            continue
        key, series, point = context.place(record)
        value = number_in(record, "value", series.unit if series else "")
        result = MonitoringResult(
            series=key,
            point=point,
            measured_on=record.day("date"),
            value=value,
            u=_repeatability(record, series, value),
        )
        if not record.failed and (first := seen.setdefault(result, record)) is not record:
            record.warn(
                "value",
                f"the same measurement is in {first.named_from(record)}; remove one of the two",
            )
        record.keep(result)
    return require_rows(tables, reading, "measurements")


def _repeatability(record: Record, series: Series | None, value: Decimal) -> Decimal | None:
    """A standard uncertainty in the series' unit, unless its heading says % or ppm."""
    if cells.is_missing(record.raw("u")):
        return None
    section, unit = record.section, series.unit if series else ""
    position = section.positions["u"]
    heading = section.headings[position]
    capital = heading[0] == "U" and not heading[1:2].isalpha()
    if capital or any(k != "1" for k in COVERAGE.findall(heading)):
        cause = "not used: for a drift correction, give the standard repeatability under “u”"
        record.reading.warn(section.problem(cause, position))
        return None
    if power := relative_power(record, "u", unit):
        return abs(value) * record.number("u", cells.read_positive).scaleb(-power)
    return number_in(record, "u", unit, cells.read_positive)


def write_monitoring(results: Iterable[MonitoringResult]) -> bytes:
    rows = ([each.series, each.point, each.measured_on, each.value, each.u] for each in results)
    return write_rows(("series", "point", "date", "value", "u"), rows, optional=("point", "u"))
