"""Degrees of equivalence in an earlier comparison, to which this one is linked."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results.context import COVERAGE, ArtefactContext, number_in
from apps.formats.columns import INSTRUMENT, PARTICIPANT, Column, Layout
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.protocol.correlations import R, read_coefficient
from apps.formats.protocol.figures import relative_power, write_rows
from apps.formats.reading import Reading
from apps.formats.records import NumberReader, Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import GRAVITY
from apps.metrology.artefact.points import Point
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
    Column("k", "k", "k|coveragefactork?", numeric=True, usual=False),
    Column("reference", "reference", "(earlier)?(ref|reference|k?crv)(value)?|xref", numeric=True),
    replace(R, required=False),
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
    """`participant,series,point,d,U[,reference][,r]`, in the series' unit.

    In a relative series, the headings of d and U may say % or ppm instead.
    """
    reading: Reading[EarlierEquivalence] = Reading()
    seen: dict[Any, Record] = {}
    known = Names("participant", participants)
    for record in read_records(tables, reading, layout_of_equivalences(context.columns)):
        key, series, point = context.place(record)
        unit, relative = (series.unit, series.relative) if series else ("", False)
        earlier = earlier_equivalence(
            record, record.name("participant", known), key, point, unit, relative
        )
        record.unique("point", (earlier.participant, key, point), seen, "this laboratory's point")
        record.keep(earlier)
    return require_rows(tables, reading, "degrees of equivalence")


def layout_of_equivalences(place: Iterable[Column]) -> Layout:
    return Layout("the link", (_PARTICIPANT, *place, *_FIGURES))


def earlier_equivalence(
    record: Record, participant: str, series: str, point: Point, unit: str, relative: bool
) -> EarlierEquivalence:
    """One row. Relative figures with no reference value are parts of 100, or of a million."""
    reference = None
    if not cells.is_missing(record.raw("reference")):
        reference = number_in(record, "reference", unit)
        if relative and not reference:
            record.error(
                "reference",
                "the earlier reference value cannot be zero, since d and U carry over as "
                "fractions of it",
            )
    powers = {key: relative_power(record, key, unit) if relative else 0 for key in ("d", "U")}
    if reference is None and powers["d"] != powers["U"]:
        record.error("U", "d and U have different units, so the column “reference” is needed")
    elif reference is None and powers["d"]:
        reference = Decimal(10 ** powers["d"])

    def figure(key: str, reader: NumberReader) -> Decimal:
        if not powers[key] or reference is None:
            return number_in(record, key, unit, reader)
        return record.number(key, reader) * reference / Decimal(10) ** powers[key]

    _warn_of_small_u(record)
    expanded = abs(figure("U", cells.read_positive))
    heading = record.section.headings[record.section.positions["U"]]
    k = next((Decimal(k.replace(",", ".")) for k in COVERAGE.findall(heading)), None)
    k = record.optional("k", cells.read_positive) or k
    return EarlierEquivalence(
        participant=participant,
        series=series,
        point=point,
        d=figure("d", cells.read_number),
        U=expanded * 2 / k if k and k != 2 else expanded,
        reference=reference,
        r=Decimal(0) if cells.is_missing(record.raw("r")) else read_coefficient(record),
    )


def write_earlier_equivalences(equivalences: Iterable[EarlierEquivalence]) -> bytes:
    headings = ("participant", "series", "point", "d", "U", "reference", "r")
    rows = (
        [*(getattr(each, key) for key in headings[:-1]), None if str(each.r) == "0" else each.r]
        for each in equivalences
    )
    return write_rows(headings, rows, optional=("point", "reference", "r"))


def _warn_of_small_u(record: Record) -> None:
    position = record.section.positions["U"]
    heading = record.section.headings[position]
    if heading.startswith("u") and not (COVERAGE.search(heading) or record.raw("k")):
        cause = "read as the expanded uncertainty U, with k = 2"
        record.reading.warn(record.section.problem(cause, position))
