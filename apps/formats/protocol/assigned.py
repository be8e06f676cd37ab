"""Reference values from outside: `series[,point][,participant],value,U,k`."""

from collections.abc import Iterable, Sequence
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results.context import ArtefactContext, number_in
from apps.formats.columns import PARTICIPANT, Column, Layout
from apps.formats.names import Names
from apps.formats.protocol.figures import write_rows
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import AssignedValue

_COLUMNS = (
    Column("participant", "participant", PARTICIPANT, usual=False),
    Column("value", "value", "(assigned|reference)?value|xref", required=True, numeric=True),
    Column("U", "U", "u(ref|rel)?|(expanded)?(uncertainty|unc)u?", required=True, numeric=True),
    Column("k", "k", "k|coveragefactork?", required=True, numeric=True),
)
_GREATEST_K = 64  # Student's t for 99 % at one degree of freedom


def read_assigned(
    tables: Sequence[Table], context: ArtefactContext, participants: Iterable[str] = ()
) -> Reading[AssignedValue]:
    """A row with no participant holds for all. U is a percentage where the series is relative."""
    reading: Reading[AssignedValue] = Reading()
    seen: dict[Any, Record] = {}
    known = Names("participant", participants)
    layout = Layout("the assigned values", (*context.columns, *_COLUMNS))
    for record in read_records(tables, reading, layout):
        key, series, point = context.place(record)
        unit, relative = (series.unit, series.relative) if series else ("", False)
        for_all = cells.is_missing(record.raw("participant"))
        each = AssignedValue(
            series=key,
            point=point,
            participant="" if for_all else record.name("participant", known),
            value=number_in(record, "value", unit),
            U=number_in(record, "U", "%" if relative else unit, cells.read_positive),
            k=record.number("k", cells.read_positive),
        )
        if each.k > _GREATEST_K:
            record.error("k", f"{each.k:f} is not a coverage factor; for 95 %, k is about 2")
        position = record.section.positions["U"]
        if relative and "%" not in record.section.headings[position] + record.raw("U"):
            cause = "in a relative series, U is read as a percentage of the value"
            reading.warn(record.section.problem(cause, position))
        record.unique("value", (key, point, each.participant), seen, "this assigned value")
        record.keep(each)
    return require_rows(tables, reading, "assigned values")


def write_assigned(values: Iterable[AssignedValue]) -> bytes:
    headings = ("series", "point", "participant", "value", "U", "k")
    rows = ([getattr(each, key) for key in headings] for each in values)
    return write_rows(headings, rows, optional=("point", "participant"))
