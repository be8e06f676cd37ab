"""Reading Annex B."""

from collections.abc import Sequence
from dataclasses import replace

from apps.formats import cells
from apps.formats.annex_b import corrections, slips
from apps.formats.annex_b.columns import CORRECTIONS, DATE_KEYS, RESULTS
from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.occupation import read_occupation, time_problems
from apps.formats.annex_b.timetable import check_timetable
from apps.formats.date_order import settle_date_order
from apps.formats.mapping import SheetMapping
from apps.formats.names import Names
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, records_of, require_rows
from apps.formats.sections import Section, find_sections, warn_of_unused_columns
from apps.formats.tables import Table
from apps.formats.tables.g_report import G_REPORT
from apps.formats.units import squash
from apps.metrology.network.snapshot import Observation


def read_annex_b(
    tables: Sequence[Table],
    context: NetworkContext | None = None,
    mapping: SheetMapping | None = None,
) -> Reading[Observation]:
    """The observations in the tables, which may come from several files. Never raises."""
    context = context or NetworkContext()
    reading: Reading[Observation] = Reading()
    sections = find_sections(tables, reading, RESULTS, CORRECTIONS)
    settle_date_order(sections, DATE_KEYS, context.date_order, context.date_tests)
    sites = Names("site", context.sites)
    instruments = Names("gravimeter", (instrument.name for instrument in context.instruments))
    rows: list[tuple[Record, Observation]] = []
    for section in sections:
        for position, cause in time_problems(section):
            reading.error(section.problem(cause, position))
        if section.layout is RESULTS:
            rows += _read_results(section, reading, sites, instruments)
    for record, observation in rows:
        slips.check_values(record, observation, context)
    slips.check_together(rows)
    check_timetable(rows, context, reading)
    applied = corrections.read_corrections(sections, rows, reading, sites, instruments)
    for record, observation in rows:
        record.keep(replace(observation, corrections=observation.corrections + applied[record]))
    reading.errors.sort(
        key=lambda error: (error.file, error.sheet, error.row or 0, error.column or 0)
    )
    return require_rows(tables, reading, "results")


def _read_results(
    section: Section, reading: Reading[Observation], sites: Names, instruments: Names
) -> list[tuple[Record, Observation]]:
    beside = corrections.correction_columns(section, reading)
    warn_of_unused_columns(section, reading, [p for column in beside for p in column.positions])
    if (u := section.match("u")) and u.heading.startswith("U") and not u.heading[1:2].isalpha():
        cause = "read as the standard uncertainty u, although U usually means an expanded one"
        reading.warn(section.problem(cause, section.positions["u"]))
    rows = []
    for record in records_of(section, reading):
        if not (record.failed or record.raw("g") or record.raw("u")):
            report = reading.warn if record.raw("time") or record.raw("height_m") else reading.skip
            report(record.problem("g", "this row has no result, and is left out"))
            continue
        start, end = read_occupation(record)
        observation = Observation(
            instrument=_instrument(record, instruments),
            site=record.name("site", sites),
            start=start,
            end=end,
            g=record.number("g"),
            height_m=record.number("height_m"),
            vgg=record.optional("vgg"),
            reproducibility=record.optional("reproducibility", cells.read_uncertainty),
            u=record.number("u", cells.read_positive),
            dof=record.dof("dof"),
            operators=record.text("operators"),
            sets_and_drops=record.text("sets_and_drops"),
            corrections=corrections.read_beside(record, beside),
        )
        rows.append((record, observation))
    return rows


def _instrument(record: Record, instruments: Names) -> str:
    """A `g` report names a type and a serial number, not the name that was registered."""
    written = record.raw("instrument")
    if record.section.table.title == G_REPORT and not instruments.find(written):
        alike = [name for name in instruments.names if squash(name) == squash(written)]
        if len(candidates := alike or list(instruments.names)) == 1:
            record.warn("instrument", f"{quote(written)} is taken to be {quote(candidates[0])}")
            return candidates[0]
    return record.name("instrument", instruments)
