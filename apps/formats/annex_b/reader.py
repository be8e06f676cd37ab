"""Reading Annex B."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from apps.formats import cells
from apps.formats.annex_b import corrections, figures, slips
from apps.formats.annex_b.columns import CORRECTIONS, DATE_KEYS, RESULTS
from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.corrections import CorrectionColumns
from apps.formats.annex_b.headings import QUANTITIES, heading_parser
from apps.formats.annex_b.occupation import read_occupation, time_problems
from apps.formats.annex_b.proposal import propose_annex_b
from apps.formats.annex_b.roles import (
    APPLIED,
    CORRECTION,
    CORRECTION_NAME,
    CORRECTION_U,
    VOCABULARY,
)
from apps.formats.annex_b.timetable import check_timetable
from apps.formats.date_order import settle_date_order
from apps.formats.mapped import reading as mapped
from apps.formats.mapped.roles import VALUE_UNIT
from apps.formats.mapped.sections import MappedRecord, MappedSection
from apps.formats.mapping import BlockView, SheetMapping
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import NumberReader, require_rows
from apps.formats.tables import Table
from apps.formats.tables.g_report import G_REPORT
from apps.formats.units import squash
from apps.metrology.network.snapshot import Observation

_REPEATING = (VALUE_UNIT, CORRECTION, CORRECTION_U, CORRECTION_NAME)
_OF_RESULTS = ("g", "height_m", "vgg", "reproducibility", "u", "U")


def read_annex_b(
    tables: Sequence[Table],
    context: NetworkContext | None = None,
    mapping: SheetMapping | None = None,
) -> Reading[Observation]:
    """The observations in the tables, which may come from several files. Never raises."""
    context = context or NetworkContext()
    propose = partial(propose_annex_b, tables, context)
    return mapped.read_with(mapping, propose, partial(apply_annex_b, tables, context=context))


def apply_annex_b(
    tables: Sequence[Table], mapping: SheetMapping, context: NetworkContext
) -> Reading[Observation]:
    """The observations under a mapping. Raises `ReadError` if it is not for such tables."""
    reading: Reading[Observation] = Reading()
    views = mapped.begin(tables, mapping, VOCABULARY, reading)
    sections = [found for view in views if (found := _section(view, reading))]
    plain = [section for section, _ in sections]
    settle_date_order(plain, DATE_KEYS, context.date_order, context.date_tests)
    sites = Names("site", context.sites)
    instruments = Names("gravimeter", (instrument.name for instrument in context.instruments))
    rows: list[tuple[MappedRecord, Observation]] = []
    for section, beside in sections:
        if section.layout is not CORRECTIONS:
            rows += _read_results(section, beside, reading, sites, instruments)
        elif not section.decimal_mark:
            same = (each.decimal_mark for each in plain if each.table is section.table)
            section.decimal_mark = next(filter(None, same), "")
    for record, observation in rows:
        slips.check_values(record, observation, context)
    slips.check_together(rows)
    check_timetable(rows, context, reading)
    second = [each for each in sections if each[0].layout is CORRECTIONS]
    applied = corrections.read_corrections(second, rows, reading, sites, instruments)
    for record, each in rows:
        all_applied = each.corrections + applied[record]
        record.keep(replace(each, g=slips.with_all_digits(each.g), corrections=all_applied))
    reading.errors.sort(
        key=lambda error: (error.file, error.sheet, error.row or 0, error.column or 0)
    )
    return require_rows(tables, reading, "results")


def _section(
    view: BlockView, reading: Reading[Observation]
) -> tuple[MappedSection, list[CorrectionColumns]] | None:
    """None if its fields cannot be read."""
    layout = CORRECTIONS if view.block.use.role == APPLIED else RESULTS
    if layout is RESULTS and view.block.use.name:
        needed = (replace(c, required=c.required and c.key != "instrument") for c in layout.columns)
        layout = replace(layout, columns=tuple(needed))
    section = mapped.section_of(view, layout, heading_parser(), stand_ins={"u": ("U",)})
    errors = len(reading.errors)
    mapped.has_its_columns(section, reading, _REPEATING)
    figures.check_units(section, reading)
    beside = corrections.correction_columns(section, reading)
    for at, cause in time_problems(section):
        reading.error(section.problem(cause, at))
    for at in section.with_role(*_OF_RESULTS) if layout is CORRECTIONS else ():
        cause = "this has no place among corrections; give it another role"
        reading.error(section.problem(cause, at))
    notes = {at: section.uses[at].role for at in section.with_role(*QUANTITIES)}
    for column in beside:
        said = (f"correction: {column.name}", f"uncertainty of {column.name}")
        notes |= zip(column.positions, said, strict=False)
    conversions = {at: (text, figures.conversion(section, at)) for at, text in notes.items()}
    mapped.note_columns(view, reading, conversions)
    section.settle_decimal_mark(*QUANTITIES, "k", "dof")
    return (section, beside) if len(reading.errors) == errors else None


def _read_results(
    section: MappedSection,
    beside: list[CorrectionColumns],
    reading: Reading[Observation],
    sites: Names,
    instruments: Names,
) -> list[tuple[MappedRecord, Observation]]:
    mapped.warn_of_fields_without_role(section, reading)
    rows = []
    for record in mapped.mapped_records(section, reading, MappedRecord):
        if record.raw("g") or record.raw("u"):
            rows.append((record, _observation(record, beside, sites, instruments)))
        elif any(map(record.raw, section.uses)):
            report = reading.warn if record.raw("time") or record.raw("height_m") else reading.skip
            report(record.problem("g", "this row has no result, and is left out"))
    return rows


def _observation(
    record: MappedRecord, beside: list[CorrectionColumns], sites: Names, instruments: Names
) -> Observation:
    unit = figures.unit_of_g(record)

    def optional(key: str, reader: NumberReader = cells.read_number) -> Decimal | None:
        missing = cells.is_missing(record.raw(key))
        return None if missing else figures.read_figure(record, key, unit, reader)

    start, end = read_occupation(record)
    return Observation(
        instrument=_instrument(record, instruments),
        site=record.name("site", sites),
        start=start,
        end=end,
        g=figures.read_figure(record, "g", unit),
        height_m=figures.read_figure(record, "height_m", unit),
        vgg=optional("vgg"),
        reproducibility=optional("reproducibility", cells.read_uncertainty),
        u=figures.standard_uncertainty(record, unit),
        dof=record.dof("dof"),
        operators=record.text("operators"),
        sets_and_drops=record.text("sets_and_drops"),
        corrections=corrections.read_beside(record, beside, unit),
    )


def _instrument(record: MappedRecord, instruments: Names) -> str:
    """A `g` report names a type and a serial number, not the name that was registered."""
    written = record.raw("instrument") or record.section.view.block.use.name
    if record.section.table.title == G_REPORT and not instruments.find(written):
        alike = [name for name in instruments.names if squash(name) == squash(written)]
        if len(candidates := alike or list(instruments.names)) == 1:
            record.warn("instrument", f"{quote(written)} is taken to be {quote(candidates[0])}")
            return candidates[0]
    return record.read_given("instrument", written, instruments.read, "")
