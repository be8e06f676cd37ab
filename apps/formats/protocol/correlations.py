"""Correlations between laboratories: `first,second,r[,series]`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.columns import PARTICIPANT, SERIES, Column, Layout
from apps.formats.names import Names
from apps.formats.protocol.figures import write_rows
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import Correlation

R = Column("r", "r", "r|rho|ρ|corr(elation)?(coefficient)?", required=True, numeric=True)
_LAYOUT = Layout(
    "the correlations",
    (
        Column("first", "first", f"first({PARTICIPANT})?|{PARTICIPANT}[1ai]", required=True),
        Column("second", "second", f"second({PARTICIPANT})?|{PARTICIPANT}[2bj]", required=True),
        R,
        replace(SERIES, required=False),
    ),
)


def read_correlations(
    tables: Sequence[Table], participants: Iterable[str] = (), series: Iterable[str] = ()
) -> Reading[Correlation]:
    """A row with no series holds for all of them."""
    reading: Reading[Correlation] = Reading()
    seen: dict[Any, Record] = {}
    laboratories, keys = Names("participant", participants), Names("series", series)
    for record in read_records(tables, reading, _LAYOUT):
        each = Correlation(
            first=record.name("first", laboratories),
            second=record.name("second", laboratories),
            r=read_coefficient(record),
            series="" if cells.is_missing(record.raw("series")) else record.name("series", keys),
        )
        if each.first == each.second and not record.failed:
            record.error("second", "a correlation is between two different laboratories")
        pair = frozenset((each.first, each.second))
        record.unique("second", (pair, each.series), seen, "this pair")
        record.keep(each)
    return require_rows(tables, reading, "correlations")


def read_coefficient(record: Record) -> Decimal:
    r = record.number("r")
    if "r" not in record.failed and abs(r) >= 1:
        record.error("r", f"a correlation must be above −1 and below 1, and is {r:f}")
    return r


def write_correlations(correlations: Iterable[Correlation]) -> bytes:
    rows = ([each.first, each.second, each.r, each.series] for each in correlations)
    return write_rows(_LAYOUT.headings, rows, optional=("series",))
