"""The pilot's stability measurements of the artefacts: `series,point,date,value`."""

from collections.abc import Iterable, Sequence

from apps.formats import cells
from apps.formats.artefact_results.context import ArtefactContext, number_in
from apps.formats.artefact_results.reader import VALUE
from apps.formats.columns import Column, Layout
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.metrology.artefact.snapshot import MonitoringResult

_DATE = Column("date", "date", "date|measuredon", required=True)


def read_monitoring(
    tables: Sequence[Table], context: ArtefactContext, date_order: cells.DateOrder | None = None
) -> Reading[MonitoringResult]:
    reading: Reading[MonitoringResult] = Reading()
    layout = Layout("the monitoring", (*context.columns, _DATE, VALUE))
    seen: dict[MonitoringResult, Record] = {}
    for record in read_records(tables, reading, layout, ["date"], date_order):
        if cells.is_missing(record.raw("value")):
            continue
        key, series, point = context.place(record)
        value = number_in(record, "value", series.unit if series else "")
        result = MonitoringResult(
            series=key, point=point, measured_on=record.day("date"), value=value
        )
        if not record.failed and (first := seen.setdefault(result, record)) is not record:
            record.warn("value", f"the same measurement is in {first.named_from(record)}")
        record.keep(result)
    return require_rows(tables, reading, "measurements")


def write_monitoring(results: Iterable[MonitoringResult]) -> bytes:
    rows = ([each.series, each.point, each.measured_on, each.value] for each in results)
    return write_csv([("series", "point", "date", "value"), *rows])
