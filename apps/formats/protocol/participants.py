"""The institutes, and the gravimeters that they bring."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.annex_a import GRAVIMETER_FIELDS, read_reference_height
from apps.formats.annex_a.fields import HEIGHT
from apps.formats.columns import INSTRUMENT, PARTICIPANT, Column, Layout
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import LENGTH, squash
from apps.metrology.network.snapshot import Instrument
from apps.metrology.snapshot import Participant

ANNEX_A_KEYS = tuple(field.key for field in GRAVIMETER_FIELDS if field.key not in ("model", HEIGHT))

_NMI_OR_DI = Column("nmi_or_di", "nmi_or_di", "(is)?nmi(or)?di", required=True)
_PARTICIPANTS = Layout(
    "the participants",
    (
        Column("participant", "participant", PARTICIPANT, required=True),
        Column("country", "country", "country|economy"),
        Column("rmo", "rmo", "rmo"),
        _NMI_OR_DI,
        Column("full_name", "full_name", "fullname", usual=False),
    ),
)
_INSTRUMENTS = Layout(
    "the instruments",
    (
        Column("instrument", "instrument", INSTRUMENT, required=True),
        Column("institute", "institute", PARTICIPANT, required=True),
        Column("model", "model", "model|type"),
        _NMI_OR_DI,
        Column(HEIGHT, HEIGHT, "reference(instrumental)?height|z0", quantity=LENGTH),
        *(Column(key, key, squash(key), usual=False) for key in ANNEX_A_KEYS),
    ),
)


@dataclass(frozen=True)
class ListedInstrument:
    instrument: Instrument
    nmi_or_di: bool


def read_participants(tables: Sequence[Table]) -> Reading[Participant]:
    reading: Reading[Participant] = Reading()
    seen: dict[Any, Record] = {}
    for record in read_records(tables, reading, _PARTICIPANTS):
        participant = Participant(
            name=record.name("participant"),
            nmi_or_di=record.read("nmi_or_di", cells.read_yes_no, False),
            full_name=record.text("full_name"),
            country=record.text("country"),
            rmo=record.text("rmo"),
        )
        record.unique("participant", participant.name, seen, quote(participant.name))
        record.keep(participant)
    return require_rows(tables, reading, "participants")


def write_participants(participants: Iterable[Participant]) -> bytes:
    rows = ([p.name, p.country, p.rmo, p.nmi_or_di, p.full_name] for p in participants)
    return write_csv([[column.heading for column in _PARTICIPANTS.columns], *rows])


def read_instruments(
    tables: Sequence[Table], institutes: Iterable[str] = ()
) -> Reading[ListedInstrument]:
    reading: Reading[ListedInstrument] = Reading()
    seen: dict[Any, Record] = {}
    known = Names("institute", institutes)
    for record in read_records(tables, reading, _INSTRUMENTS):
        instrument = Instrument(
            name=record.name("instrument"),
            institute=record.name("institute", known),
            model=record.text("model"),
            reference_height_m=_reference_height(record),
            annex_a={key: text for key in ANNEX_A_KEYS if (text := record.text(key))},
        )
        nmi_or_di = record.read("nmi_or_di", cells.read_yes_no, False)
        record.unique("instrument", instrument.name, seen, quote(instrument.name))
        record.keep(ListedInstrument(instrument, nmi_or_di))
    return require_rows(tables, reading, "instruments")


def _reference_height(record: Record) -> Decimal | None:
    match = record.section.match(HEIGHT)
    unit = match.unit.symbol if match and match.unit else "m"
    return record.read(HEIGHT, lambda text: read_reference_height(text, unit), None)


def write_instruments(instruments: Sequence[Instrument], nmi_or_di: Mapping[str, bool]) -> bytes:
    """`nmi_or_di` is by institute."""
    keys = [key for key in ANNEX_A_KEYS if any(each.annex_a.get(key) for each in instruments)]
    rows = (
        [
            *(each.name, each.institute, each.model),
            *(nmi_or_di.get(each.institute, False), each.reference_height_m),
            *map(each.annex_a.get, keys),
        ]
        for each in instruments
    )
    return write_csv([[*_INSTRUMENTS.headings, *keys], *rows])
