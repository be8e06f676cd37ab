"""Degrees of equivalence in an earlier comparison, to which this one is linked."""

from collections.abc import Iterable, Sequence
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results.context import ArtefactContext, number_in
from apps.formats.columns import INSTRUMENT, PARTICIPANT, Column, Layout
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import GRAVITY
from apps.metrology.artefact.snapshot import EarlierEquivalence
from apps.metrology.network.snapshot import LinkingInstrument

_D, _U = "di?|doe|degreeofequivalence", "u(d|di|doe)?|expandeduncertainty"
_INSTRUMENTS = Layout(
    "the link",
    (
        Column("instrument", "instrument", INSTRUMENT, required=True),
        Column("earlier_comparison", "earlier_comparison", "(earlier)?comparison", required=True),
        Column("d", "d_uGal", _D, required=True, quantity=GRAVITY),
        Column("U", "U_uGal", _U, required=True, quantity=GRAVITY),
    ),
)
_PARTICIPANT = Column("participant", "participant", PARTICIPANT, required=True)
_FIGURES = (
    Column("d", "d", _D, required=True, numeric=True),
    Column("U", "U", _U, required=True, numeric=True),
)


def read_link(
    tables: Sequence[Table], instruments: Iterable[str] = ()
) -> Reading[LinkingInstrument]:
    reading: Reading[LinkingInstrument] = Reading()
    seen: dict[Any, Record] = {}
    known = Names("instrument", instruments)
    for record in read_records(tables, reading, _INSTRUMENTS):
        linking = LinkingInstrument(
            instrument=record.name("instrument", known),
            earlier_comparison=record.text("earlier_comparison"),
            d=record.number("d"),
            U=record.number("U", cells.read_positive),
        )
        _warn_of_small_u(record)
        record.unique("instrument", linking.instrument, seen, quote(linking.instrument))
        record.keep(linking)
    return require_rows(tables, reading, "linking instruments")


def write_link(instruments: Iterable[LinkingInstrument]) -> bytes:
    rows = ([each.instrument, each.earlier_comparison, each.d, each.U] for each in instruments)
    return write_csv([_INSTRUMENTS.headings, *rows])


def read_earlier_equivalences(
    tables: Sequence[Table], context: ArtefactContext, participants: Iterable[str] = ()
) -> Reading[EarlierEquivalence]:
    """`participant,series,point,d,U`, with d and U in the series' unit."""
    reading: Reading[EarlierEquivalence] = Reading()
    seen: dict[Any, Record] = {}
    known = Names("participant", participants)
    layout = Layout("the link", (_PARTICIPANT, *context.columns, *_FIGURES))
    for record in read_records(tables, reading, layout):
        key, series, point = context.place(record)
        unit = series.unit if series else ""
        earlier = EarlierEquivalence(
            participant=record.name("participant", known),
            series=key,
            point=point,
            d=number_in(record, "d", unit),
            U=number_in(record, "U", unit, cells.read_positive),
        )
        _warn_of_small_u(record)
        record.unique("point", (earlier.participant, key, point), seen, "this laboratory's point")
        record.keep(earlier)
    return require_rows(tables, reading, "degrees of equivalence")


def write_earlier_equivalences(equivalences: Iterable[EarlierEquivalence]) -> bytes:
    headings = ("participant", "series", "point", "d", "U")
    return write_csv(
        [headings, *([getattr(each, key) for key in headings] for each in equivalences)]
    )


def _warn_of_small_u(record: Record) -> None:
    position = record.section.positions["U"]
    if record.section.headings[position].startswith("u"):
        cause = "read as the expanded uncertainty U, with k = 2"
        record.reading.warn(record.section.problem(cause, position))
