"""The corrections that the operator has already applied.

They come as a pair of columns for each, in a second table or beside the results; or, as KeyComp
writes them, as a row for each, under “Correction”, “Value” and “Uncertainty”.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from apps.formats import cells
from apps.formats.annex_b.columns import CORRECTIONS
from apps.formats.annex_b.figures import divided, read_figure, stated_unit, unit_of_g
from apps.formats.annex_b.headings import KNOWN_CORRECTIONS, known_correction
from apps.formats.annex_b.occupation import read_occupation
from apps.formats.annex_b.roles import CORRECTION, CORRECTION_NAME, CORRECTION_U
from apps.formats.annex_b.zones import offset_of
from apps.formats.mapped.coverage import coverage_factor
from apps.formats.mapped.reading import mapped_records
from apps.formats.mapped.sections import MappedRecord, MappedSection
from apps.formats.mapping import is_figure
from apps.formats.names import Names
from apps.formats.problems import column_letters, quote
from apps.formats.reading import Reading
from apps.formats.units import GRAVITY, Unit
from apps.metrology.network.snapshot import AppliedCorrection, Observation

_MOST_PAIRINGS = 250_000  # a real Annex B has a few dozen rows

Rows = Sequence[tuple[MappedRecord, Observation]]


@dataclass
class CorrectionColumns:
    name: str
    positions: list[int]  # of the value, then of its uncertainty if there is one
    name_position: int | None = None


def correction_columns(
    section: MappedSection, reading: Reading[Observation]
) -> list[CorrectionColumns]:
    """An uncertainty is of the correction that it names, or else of the one before it."""
    found, names = [], section.with_role(CORRECTION_NAME)
    for at in section.with_role(CORRECTION):
        own = section.parsed[at].name
        name = section.uses[at].name or known_correction(own) or own
        naming = max((each for each in names if each < at), default=min(names, default=None))
        found.append(
            CorrectionColumns(name or f"correction {column_letters(at + 1)}", [at], naming)
        )
    for at in section.with_role(CORRECTION_U):
        name = cells.fold(section.uses[at].name)
        named = [each for each in found if cells.fold(each.name) == name]
        before = [each for each in (named if name else found) if each.positions[0] < at]
        owner = next(reversed(before or named), None)
        if owner and len(owner.positions) == 1:
            owner.positions.append(at)
        else:
            cause = (
                "this uncertainty belongs to no correction, or to one that has an uncertainty "
                "already; give it the name"
            )
            reading.error(section.problem(f"{cause} of its correction, or another role", at))
    return found


def read_beside(
    record: MappedRecord, columns: list[CorrectionColumns], g_unit: Unit | None = None
) -> tuple[AppliedCorrection, ...]:
    applied, g_unit = [], g_unit or unit_of_g(record)
    for column in columns:
        position, *u_position = column.positions
        text = record.raw(position)
        u_position = [at for at in u_position if not cells.is_missing(record.raw(at))]
        if cells.is_missing(text) or cells.fold(text) == "not applied":
            for at in u_position:
                record.warn(at, "this has no correction beside it, so it stays only in your file")
            continue
        in_words = not is_figure(text) and column.name_position is None
        if in_words and column.name not in KNOWN_CORRECTIONS:
            record.warn(position, f"{quote(text)} is not a number, so it stays only in your file")
            continue
        if column.name_position is None:
            name = record.read_given(position, column.name, cells.read_name, "")
        else:
            name = record.read(column.name_position, cells.read_name, "")
        value = read_figure(record, position, g_unit)
        unit = stated_unit(record, position) or g_unit
        u = _uncertainty(record, u_position[0], unit) if u_position else None
        applied.append(AppliedCorrection(name=name, value=value, u=u))
    return tuple(applied)


def _uncertainty(record: MappedRecord, position: int, g_unit: Unit) -> Decimal:
    """A column of k applies to it only in the table of corrections."""
    U = read_figure(record, position, g_unit, cells.read_uncertainty)
    k = coverage_factor(record, position, column=record.section.layout is CORRECTIONS)
    return divided(record, position, U, k or Decimal(1))


def read_corrections(
    sections: Sequence[tuple[MappedSection, list[CorrectionColumns]]],
    rows: Rows,
    reading: Reading[Observation],
    sites: Names,
    instruments: Names,
) -> dict[MappedRecord, tuple[AppliedCorrection, ...]]:
    """The corrections in the second table, by the row of results that each belongs to."""
    applied: dict[MappedRecord, tuple[AppliedCorrection, ...]] = defaultdict(tuple)
    all_read = not reading.errors
    if len(rows) * sum(len(section.indices) for section, _ in sections) > _MOST_PAIRINGS:
        reading.error(
            sections[0][0].problem(
                "there are too many corrections to match with results; keep only those of these "
                "results"
            )
        )
        return applied
    g_unit = unit_of_g(rows[0][0]) if rows else GRAVITY.units[0]
    for section, columns in sections:
        for record in mapped_records(section, reading, MappedRecord):
            if not (found := read_beside(record, columns, g_unit)):
                continue
            owners = _owners(record, rows, sites, instruments)
            if record.failed:
                continue
            if not owners and all_read:
                record.error(
                    "site",
                    "no row of results has this date, gravimeter and site; correct them, or "
                    "remove this row",
                )
            for owner in owners:
                if {c.name for c in found} & {c.name for c in applied[owner]}:
                    # Rows that name their corrections may repeat a name, as stored results do.
                    report = record.warn if section.with_role(CORRECTION_NAME) else record.error
                    report(
                        "site",
                        f"duplicate: {owner.named_from(record)} has this correction; remove one "
                        "of the two",
                    )
                applied[owner] += found
    return applied


def _named(rows: Rows, name: str, name_of: Callable[[Observation], str]) -> Rows:
    exact = [row for row in rows if name_of(row[1]) == name]
    return exact or [row for row in rows if cells.fold(name_of(row[1])) == cells.fold(name)]


def _owners(
    record: MappedRecord, rows: Rows, sites: Names, instruments: Names
) -> list[MappedRecord]:
    """A table with no sites holds for all of them."""
    if "site" in record.section.keys:
        rows = _named(rows, record.name("site", sites), lambda each: each.site)
    if written := record.raw("instrument") or record.section.view.block.use.name:
        name = record.read_given("instrument", written, instruments.read, "")
        rows = _named(rows, name, lambda each: each.instrument)
    # With no zone of their own, the dates and times are as the results write them.
    own = offset_of(record)
    starts = {
        owner: each.start + (offset_of(owner) or timedelta(0) if own is None else own)
        for owner, each in rows
    }
    if record.raw("time") or record.raw("start"):
        start = read_occupation(record)[0] + (own or timedelta(0))
        that_day = [owner for owner in starts if starts[owner].date() == start.date()]
        exact = [owner for owner in that_day if starts[owner] == start]
        return exact or (that_day if len(that_day) == 1 else [])
    if record.raw("date"):
        order = record.section.date_order
        day = record.read("date", lambda text: cells.read_date_range(text, order)[0], None)
        return [owner for owner in starts if starts[owner].date() == day]
    return list(starts)
