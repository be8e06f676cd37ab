"""The figures of Annex B in µGal and metres, whatever the sheet's units."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.formats import cells
from apps.formats.annex_b.headings import QUANTITIES, is_expected_unit
from apps.formats.annex_b.roles import CORRECTION, CORRECTION_U
from apps.formats.figures import quotient, split_unit
from apps.formats.mapped.coverage import USUAL_K, agree, assumed_factor, coverage_factor
from apps.formats.mapped.roles import VALUE_UNIT
from apps.formats.mapped.sections import MappedRecord, MappedSection, line_name
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import NumberReader
from apps.formats.units import GRAVITY, Unit

_ONE = Decimal(1)
_SMALL = ("reproducibility", "u", "U", CORRECTION, CORRECTION_U)


def field_unit(section: MappedSection, position: int) -> Unit | None:
    """The one that the mapping or the heading states, or else that of the protocols' form."""
    quantity, usual = QUANTITIES[section.uses[position].role]
    return quantity.unit(section.unit(position) or usual)


def check_units(section: MappedSection, reading: Reading[Any]) -> bool:
    """Whether each unit that is stated is one of its quantity."""
    known = True
    for position in section.with_role(*QUANTITIES):
        if not (unit := field_unit(section, position)):
            symbols = QUANTITIES[section.uses[position].role][0].symbols
            cause = f"{quote(section.unit(position))} is not one of the units {symbols}"
            reading.error(section.problem(cause, position))
            known = False
        elif match := section.matches[position]:
            section.matches[position] = replace(match, unit=unit)
    return known


def conversion(section: MappedSection, position: int) -> str:
    unit, quantity = field_unit(section, position), QUANTITIES[section.uses[position].role][0]
    return f"{unit.symbol} → {quantity.units[0].symbol}" if unit and unit.power else ""


def stated_unit(record: MappedRecord, position: int) -> Unit | None:
    """In the cell; in a field of units after it; for the whole field; in any field of units."""
    section = record.section
    quantity = QUANTITIES[section.uses[position].role][0]
    if own := split_unit(record.raw(position), quantity.unit)[1]:
        return quantity.unit(own)
    whole = field_unit(section, position) if section.unit(position) else None
    for at in sorted(section.with_role(VALUE_UNIT), key=lambda at: (at < position, at)):
        if cells.is_missing(text := record.raw(at)):
            continue
        unit = quantity.unit(text)
        if not is_expected_unit(text):
            record.error(at, f"{quote(text)} is not a unit of gravity, height or gradient")
        elif unit and whole and at == position + 1 and unit.power != whole.power:
            record.error(at, f"the unit is {unit.symbol} here, and {whole.symbol} by the heading")
        elif unit and not whole:
            return unit
    return whole


def read_figure(
    record: MappedRecord, key: str | int, g_unit: Unit, reader: NumberReader = cells.read_number
) -> Decimal:
    """A figure with no unit has that of the form; but beside a g in another, that is asked."""
    section = record.section
    position = key if isinstance(key, int) else section.positions[key]
    role = section.uses[position].role
    quantity, usual = QUANTITIES[role]
    if not (unit := stated_unit(record, position)):
        if role in _SMALL and g_unit.power:
            cause = f"no unit is stated, beside figures in {g_unit.symbol}"
            section.ask(record.reading, position, f"{cause}; confirm µGal, or give the unit")
        if role not in (CORRECTION, CORRECTION_U):
            cause = f"the heading names no unit, so {usual} is assumed"
            record.reading.warn(section.problem(cause, position))
    return record.measure(key, reader, quantity, unit or quantity.unit(usual))


def unit_of_g(record: MappedRecord) -> Unit:
    return stated_unit(record, record.section.positions["g"]) or GRAVITY.units[0]


def standard_uncertainty(record: MappedRecord, g_unit: Unit) -> Decimal:
    """u; or U over its k. Where both are given, U checks u."""
    section = record.section
    standard, expanded = section.with_role("u"), section.with_role("U")
    if standard and (not expanded or not cells.is_missing(record.raw(standard[0]))):
        u = read_figure(record, "u", g_unit, cells.read_positive)
        if expanded and not cells.is_missing(record.raw(expanded[0])):
            _compare(record, u, expanded[0], g_unit)
        return u
    U = read_figure(record, expanded[0], g_unit, cells.read_positive)
    k = coverage_factor(record, expanded[0]) or assumed_factor(record, expanded[0], ask=True)
    if record.failed & {expanded[0], "k"}:
        record.failed.add("u")
    return divided(record, expanded[0], U, k)


def divided(record: MappedRecord, position: int, U: Decimal, k: Decimal) -> Decimal:
    return U if k == 1 else record.read(position, lambda _: quotient(U, k), _ONE)


def _compare(record: MappedRecord, u: Decimal, position: int, g_unit: Unit) -> None:
    section, U = record.section, read_figure(record, position, g_unit, cells.read_positive)
    k = coverage_factor(record, position) or min(max(U / u, _ONE), 2 * USUAL_K)
    if not record.failed and not agree(u, k, U, _ONE):
        used = line_name(section.view, section.view.field_line(section.positions["u"]))
        cause = f"in {section.line_name(record.index)} this is not k times u in {used}"
        section.ask(record.reading, position, f"{cause}; confirm that u is right, or correct it")
