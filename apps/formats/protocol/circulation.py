"""The way of the artefacts from laboratory to laboratory."""

from collections.abc import Iterable, Sequence
from functools import partial

from apps.formats.cells import DateOrder, is_missing
from apps.formats.columns import PARTICIPANT, Column, Layout
from apps.formats.names import Names
from apps.formats.protocol.figures import write_rows
from apps.formats.reading import Reading
from apps.formats.records import read_records, require_rows
from apps.formats.tables import Table
from apps.metrology.artefact.snapshot import Visit

_FROM, _TO = "(from|start)", "(to|end|until)"
_LAYOUT = Layout(
    "the circulation",
    (
        Column("participant", "participant", PARTICIPANT, required=True),
        Column("ship_out", "ship_out", "ship(ped|ping)?out"),
        Column("measure_from", "measure_from", f"measure(ments?)?{_FROM}", required=True),
        Column("measure_to", "measure_to", f"measure(ments?)?{_TO}", required=True),
        Column("ship_back", "ship_back", "ship(ped|ping)?back"),
        Column("monitor_from", "monitor_from", f"monitor(ing)?{_FROM}"),
        Column("monitor_to", "monitor_to", f"monitor(ing)?{_TO}"),
        Column("artefacts", "artefacts", "art[ei]facts?", usual=False),
    ),
)


def read_circulation(
    tables: Sequence[Table],
    participants: Iterable[str] = (),
    date_order: DateOrder | None = None,
    artefacts: Iterable[str] = (),
) -> Reading[Visit]:
    """The column `artefacts` names those of one loop, with semicolons between them."""
    travelling = Names("artefact", artefacts)
    reading: Reading[Visit] = Reading()
    known = Names("participant", participants)
    for record in read_records(tables, reading, _LAYOUT, _LAYOUT.headings[1:], date_order):
        visit = Visit(
            participant=record.name("participant", known),
            ship_out=record.optional_day("ship_out"),
            measure_from=record.day("measure_from"),
            measure_to=record.day("measure_to"),
            ship_back=record.optional_day("ship_back"),
            monitor_from=record.optional_day("monitor_from"),
            monitor_to=record.optional_day("monitor_to"),
            artefacts=record.read("artefacts", partial(_artefacts, travelling), ()),
        )
        for first, then, report in (
            ("measure_from", "measure_to", record.error),
            ("monitor_from", "monitor_to", record.error),
            ("ship_out", "measure_from", record.warn),
            ("measure_to", "ship_back", record.warn),
        ):
            earlier, later = getattr(visit, first), getattr(visit, then)
            if earlier and later and later < earlier and not record.failed & {first, then}:
                report(then, f"{later} is before {first}, {earlier}")
        record.keep(visit)
    return require_rows(tables, reading, "laboratories")


def _artefacts(known: Names, text: str) -> tuple[str, ...]:
    if whole := known.find(text):
        return (whole,)
    return () if is_missing(text) else tuple(known.read(n) for n in text.split(";") if n.strip())


def write_circulation(visits: Iterable[Visit]) -> bytes:
    rows = (
        [*(getattr(visit, key) for key in _LAYOUT.headings), "; ".join(visit.artefacts)]
        for visit in visits
    )
    return write_rows([*_LAYOUT.headings, "artefacts"], rows, optional=("artefacts",))
