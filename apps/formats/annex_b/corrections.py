"""The corrections that the operator has already applied.

They come as a pair of columns for each, in a second table or beside the results; or, as KeyComp
writes them, as a row for each, under “Correction”, “Value” and “Uncertainty”.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.formats import cells
from apps.formats.annex_b.columns import CORRECTIONS, DIFFRACTION, SELF_ATTRACTION
from apps.formats.annex_b.occupation import read_occupation
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import NumberReader, Record, records_of
from apps.formats.sections import Section, looks_like_value
from apps.formats.units import GRAVITY, Unit, squash
from apps.metrology.network.snapshot import AppliedCorrection, Observation

_KNOWN = {"self-attraction": SELF_ATTRACTION, "diffraction": DIFFRACTION}
_UNCERTAINTY = re.compile(r"u(sac|dc)?(?![^\W_])|.*uncert|.*\bunc\b|σ", re.IGNORECASE | re.DOTALL)
_REMARKS = re.compile("remarks?|notes?|comments?|(no|nr|n|row|index|id)?")
_MOST_PAIRINGS = 250_000  # a real Annex B has a few dozen rows

Rows = Sequence[tuple[Record, Observation]]


@dataclass
class CorrectionColumns:
    name: str
    positions: list[int]  # of the value, then of its uncertainty if there is one
    name_position: int | None = None


def correction_columns(section: Section, reading: Reading[Observation]) -> list[CorrectionColumns]:
    found: list[CorrectionColumns] = []
    name_position = None
    for position, heading in enumerate(section.headings):
        match, name = section.matches[position], _name_and_unit(heading)[0]
        known = next((k for k, pattern in _KNOWN.items() if re.search(pattern, squash(name))), "")
        if (match and match.column.key != "correction") or _REMARKS.fullmatch(squash(name)):
            continue
        if _UNCERTAINTY.match(name) or "uncertainty" in squash(name):
            owner = next((each for each in reversed(found) if known in ("", each.name)), None)
            if owner is None or len(owner.positions) > 1:
                continue
            owner.positions.append(position)
            _note_use(section, reading, position, f"uncertainty of {owner.name}")
        elif section.layout is CORRECTIONS and _names_the_row(section, position):
            name_position = position
        elif known or section.layout is CORRECTIONS:
            found.append(CorrectionColumns(known or name, [position], name_position))
            _note_use(section, reading, position, f"correction: {known or name}")
    return found


def _names_the_row(section: Section, position: int) -> bool:
    following = [squash(_name_and_unit(h)[0]) for h in section.headings[position + 1 :][:1]]
    return squash(section.headings[position]) == "correction" and following == ["value"]


def _note_use(section: Section, reading: Reading[Observation], position: int, field: str) -> None:
    unit = _name_and_unit(section.headings[position])[1]
    conversion = f"{unit.symbol} → µGal" if unit and unit.power else ""
    heading = " ".join(section.headings[position].split())
    for index, use in enumerate(reading.columns):
        if (use.sheet, use.column, use.heading) == (section.table.sheet, position + 1, heading):
            reading.columns[index] = replace(use, field=field, conversion=conversion)


def _name_and_unit(heading: str) -> tuple[str, Unit | None]:
    name, symbol = GRAVITY.split(heading)
    return name, GRAVITY.unit(symbol)


def read_beside(record: Record, columns: list[CorrectionColumns]) -> tuple[AppliedCorrection, ...]:
    applied = []
    for column in columns:
        position, *u_position = column.positions
        text = record.raw(position)
        if cells.is_missing(text):
            continue
        in_words = not looks_like_value(text) and not isinstance(text, cells.Unreadable)
        if in_words and column.name not in _KNOWN and column.name_position is None:
            record.warn(position, f"{quote(text)} is not a number, so it stays only in your file")
            continue
        name, u = column.name, None
        if column.name_position is not None:
            name = record.read(column.name_position, cells.read_name, "")
        if u_position and not cells.is_missing(record.raw(u_position[0])):
            u = _in_microgal(record, u_position[0], cells.read_uncertainty)
        value = _in_microgal(record, position, cells.read_number)
        applied.append(AppliedCorrection(name=name, value=value, u=u))
    return tuple(applied)


def _in_microgal(record: Record, position: int, reader: NumberReader) -> Decimal:
    unit = _name_and_unit(record.section.headings[position])[1]
    return record.measure(position, reader, GRAVITY, unit)


def read_corrections(
    sections: Sequence[Section],
    rows: Rows,
    reading: Reading[Observation],
    sites: Names,
    instruments: Names,
) -> dict[Record, tuple[AppliedCorrection, ...]]:
    """The corrections in the second table, by the row of results that each belongs to."""
    applied: dict[Record, tuple[AppliedCorrection, ...]] = defaultdict(tuple)
    by_site = defaultdict(list)
    for row in rows:
        by_site[cells.fold(row[1].site)].append(row)
    all_read = not reading.errors
    sections = [section for section in sections if section.layout is CORRECTIONS]
    if len(rows) * sum(len(section.indices) for section in sections) > _MOST_PAIRINGS:
        reading.error(sections[0].problem("there are too many corrections to match with results"))
        return applied
    for section in sections:
        columns = correction_columns(section, reading)
        section.decimal_mark = section.table.decimal_mark
        for record in records_of(section, reading):
            if not (found := read_beside(record, columns)):
                continue
            owners = _owners(record, by_site[cells.fold(record.name("site", sites))], instruments)
            if record.failed:
                continue
            if not owners and all_read:
                record.error("site", "no row of results has this date, gravimeter and site")
            for owner in owners:
                if {c.name for c in found} & {c.name for c in applied[owner]}:
                    record.error(
                        "site", f"duplicate: {owner.named_from(record)} has this correction"
                    )
                applied[owner] += found
    return applied


def _owners(record: Record, on_site: Rows, instruments: Names) -> list[Record]:
    if record.raw("instrument"):
        name = cells.fold(record.name("instrument", instruments))
        on_site = [row for row in on_site if cells.fold(row[1].instrument) == name]
    if record.raw("time") or record.raw("start"):
        start = read_occupation(record)[0]
        that_day = [row for row in on_site if row[1].start.date() == start.date()]
        exact = [row for row in that_day if row[1].start == start]
        on_site = exact or (that_day if len(that_day) == 1 else [])
    elif record.raw("date"):
        order = record.section.date_order
        day = record.read("date", lambda text: cells.read_date_range(text, order)[0], None)
        on_site = [row for row in on_site if row[1].start.date() == day]
    return [owner for owner, _ in on_site]
