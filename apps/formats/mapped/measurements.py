"""A record's value and uncertainty in the unit that is wanted, whatever the sheet's units."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from apps.formats import cells
from apps.formats.figures import is_bare, is_concise, quotient, scaled, split_pair, split_unit
from apps.formats.headings import OF_THE_VALUE, without_relative
from apps.formats.mapped.coverage import USUAL_K, agree, assumed_factor, coverage_factor
from apps.formats.mapped.roles import PAIR, UNCERTAINTY_UNIT, VALUE_UNIT
from apps.formats.mapped.sections import MappedRecord, line_name
from apps.formats.problems import quote
from apps.formats.unit_symbols import is_number_unit, power_between, ratio_power

STAND_INS = {"value": (PAIR,), "U": ("u", PAIR), "u": ("U", PAIR)}
UNCERTAINTIES = ("U", "u", PAIR)
FIGURES = ("value", *UNCERTAINTIES, "k")

_ONE = Decimal(1)
_SURELY_RELATIVE = ("%", "‰", "ppm", "ppb")


@dataclass(frozen=True, kw_only=True)
class Wanted:
    unit: str = ""  # empty: the figures stay in the unit of their value
    relative: bool = False  # U is a percentage of the value
    periodic: bool = False  # a phase, which has no relative uncertainty
    standard: bool = False  # only u is kept, so that an assumed k changes it


@dataclass(frozen=True)
class Uncertainty:
    position: int
    U: Decimal
    relative: bool  # in percent
    k: Decimal | None
    power: int = 0  # of ten, by which the cell's figure was multiplied

    def scale(self, value: Decimal) -> Decimal:
        """What turns U into a standard uncertainty in the value's unit."""
        return (abs(value) / 100 if self.relative else _ONE) / (self.k or USUAL_K)


class _Scales(NamedTuple):
    """How the two bare figures of a row become its value and U."""

    position: int  # of the uncertainty
    value_power: int
    power: int
    k: Decimal

    def read(self, record: MappedRecord) -> tuple[Decimal, Decimal, Decimal] | None:
        value, U, mark = record.raw("value"), record.raw(self.position), record.section.decimal_mark
        if not (is_bare(value) and is_bare(U)):
            return None
        try:
            return (
                scaled(cells.read_number(value, mark), self.value_power),
                scaled(cells.read_positive(U, mark), self.power),
                self.k,
            )
        except cells.CellError:
            return None


def read_measurement(record: MappedRecord, wanted: Wanted) -> tuple[Decimal, Decimal, Decimal]:
    """The value, U and k. Of several uncertainties one is kept, and the others check it."""
    section, raw = record.section, record.raw
    # All that a row can say of its units and k. Most rows of a long table say the same.
    said = (record.use.unit, record.use.k, raw(VALUE_UNIT), raw(UNCERTAINTY_UNIT), raw("k"))
    alike = (wanted, *said, *map(type, said))
    if (scales := section.settled.get(alike)) and (figures := scales.read(record)):
        return figures  # type: ignore[no-any-return]
    value, unit, value_power = _value(record, wanted)
    positions = section.with_role(*UNCERTAINTIES)
    given = [at for at in positions if not cells.is_missing(record.raw(at))] or positions[:1]
    found = [_uncertainty(record, at, wanted, unit) for at in given]
    kept, *others = sorted(
        found,
        key=lambda each: (
            each.k is None,
            (section.uses[each.position].role == "u") != wanted.standard,
            each.relative != wanted.relative,
        ),
    )
    if record.failed.intersection(positions):
        record.failed.add("U")
    if record.failed & {"value", "U", "k"}:
        return value, kept.U, kept.k or USUAL_K
    for other in others:
        _compare(record, kept, other, value)
    k = kept.k or assumed_factor(record, kept.position, ask=wanted.standard)
    if kept.relative == wanted.relative:
        scales = _Scales(kept.position, value_power, kept.power, k)
        if len(positions) == 1 and not section.with_role(PAIR) and scales.read(record):
            section.settled[alike] = scales
        return value, kept.U, k
    if not value:
        record.error("value", "cannot be zero where the uncertainty is relative to it")
        return value, kept.U, k
    if kept.relative:
        exact = (kept.U * abs(value)).normalize()
        return value, record.read("U", lambda _: scaled(exact, -2), _ONE), k
    return value, record.read("U", lambda _: quotient(kept.U * 100, abs(value)), _ONE), k


def value_unit(record: MappedRecord) -> str:
    """As the sheet states it: in the cell, beside it, or for the whole row or column."""
    position = record.section.positions["value"]
    beside = "" if cells.is_missing(record.raw(VALUE_UNIT)) else record.raw(VALUE_UNIT)
    stated = _parts(record, position)[0][1] or record.use.unit or beside
    return without_relative(stated or record.section.unit(position))[0]


def _parts(record: MappedRecord, position: int) -> tuple[tuple[str, str], tuple[str, str]]:
    """The cell's figure and unit as a value, and as an uncertainty."""
    text, is_unit = record.raw(position), record.section.parser.is_unit
    if record.section.uses[position].role != PAIR:
        return (split := split_unit(text, is_unit)), split
    if not (pair := split_pair(text)):
        return split_unit(text, is_unit), ("", "")
    (value, own), (U, unit) = (split_unit(each, is_unit) for each in pair[:2])
    return (value, own or pair[2] or ("" if is_number_unit(unit) else unit)), (U, unit)


def _value(record: MappedRecord, wanted: Wanted) -> tuple[Decimal, str, int]:
    """With its stated unit, and the power of ten from that to the one wanted."""
    section, stated = record.section, _meant(value_unit(record), wanted.unit)
    position = section.positions["value"]
    power = power_between(stated, wanted.unit) if stated and wanted.unit else 0
    if power is None:
        _refuse(record, position, stated, wanted)
        record.failed.add("value")
    elif stated and not wanted.unit and not wanted.standard and ratio_power(stated):
        cause = f"the protocol names no unit; confirm that it asks for figures in {quote(stated)}"
        section.ask(record.reading, position, cause)
    in_heading = without_relative(section.unit(position))[0]
    if in_heading and stated == record.raw(VALUE_UNIT) and power_between(stated, in_heading):
        cause = f"{quote(stated)} is used, and the heading of the values says {quote(in_heading)}"
        section.ask(record.reading, section.positions[VALUE_UNIT], f"{cause}; confirm that")
    figure, mark = _parts(record, position)[0][0], section.decimal_mark
    value = record.read(
        "value", lambda _: scaled(cells.read_number(figure, mark), power or 0), _ONE
    )
    return value, stated, power or 0


def _uncertainty(record: MappedRecord, position: int, wanted: Wanted, of_value: str) -> Uncertainty:
    section = record.section
    figure, own = _parts(record, position)[1]
    is_pair = section.uses[position].role == PAIR
    beside = "" if cells.is_missing(record.raw(UNCERTAINTY_UNIT)) else record.raw(UNCERTAINTY_UNIT)
    in_heading, relative = without_relative("" if is_pair else section.unit(position))
    stated, said = without_relative(own or beside or in_heading)
    stated = _meant(stated, "%" if wanted.relative else wanted.unit)
    if is_pair and not stated:
        relative, power = False, _power(of_value, wanted.unit)
    else:
        relative, power = _kind(record, position, wanted, of_value, stated, relative or said)
    if power is None or (relative and wanted.periodic and not wanted.relative):
        if "value" not in record.failed:
            _refuse(record, position, stated or OF_THE_VALUE, wanted)
        record.failed.add(position)
    mark = section.decimal_mark
    U = record.read(position, lambda _: scaled(cells.read_positive(figure, mark), power or 0), _ONE)
    k = coverage_factor(record, position)
    concise = is_pair and is_concise(record.raw(position))
    return Uncertainty(position, U, relative, k or (_ONE if concise else None), power or 0)


def _meant(stated: str, unit: str) -> str:
    """Of `% or °` over several series, the one that is for this series."""
    options = stated.split(" or ") if unit and " or " in stated else ()
    return next((each for each in options if power_between(each, unit) is not None), stated)


def _power(stated: str, unit: str) -> int | None:
    return power_between(stated, unit) if stated and unit else 0


def _kind(
    record: MappedRecord, position: int, wanted: Wanted, of_value: str, stated: str, said: bool
) -> tuple[bool, int | None]:
    """Whether the uncertainty is relative, and the power of ten to percent or the value's unit."""

    def ask(cause: str) -> None:
        record.section.ask(record.reading, position, f"{cause}; confirm that, or give its unit")

    unit = wanted.unit or of_value
    if not stated:
        if said and not wanted.relative:
            ask("this relative uncertainty has no unit, and is taken for a percentage")
        if said or wanted.relative:
            return True, 0
        in_heading = without_relative(record.section.unit(record.section.positions["value"]))[0]
        if _power(of_value, unit) and of_value == in_heading and not wanted.standard:
            ask(f"this has no unit, and is taken to be in {quote(of_value)} like the value")
        return False, _power(of_value, unit)
    stated, unit, of_value = (each.replace("°C", "K") for each in (stated, unit, of_value))
    ratio, absolute = ratio_power(stated), power_between(stated, unit) if unit else None
    own = power_between(stated, of_value or unit) if unit else None
    # A percentage is relative, unless the values are percentages themselves.
    if ratio is not None and (said or own is None or (stated == "%" and (own or wanted.relative))):
        if not said and is_number_unit(stated) and stated not in _SURELY_RELATIVE:
            ask(f"{quote(stated)} is taken to be relative to the value")
        return True, ratio + 2
    alike = is_number_unit(of_value or unit) and (not own or stated not in _SURELY_RELATIVE)
    if own is not None and is_number_unit(stated) and not alike:
        ask(f"{quote(stated)} is taken for a unit like {quote(unit)}, not as relative to the value")
    if not unit:
        ask(f"the values have no unit, and are taken to be in {quote(stated)} too")
        return False, 0
    return False, absolute


def _refuse(record: MappedRecord, position: int, stated: str, wanted: Wanted) -> None:
    whose = "the first value is in" if wanted.standard else "the protocol asks for"
    cause = (
        f"the unit is {quote(stated)}, and {whose} {quote(wanted.unit or 'another')}; convert the "
        "figures, or correct the unit"
    )
    if stated in record.section.unit(position):
        record.reading.error(record.section.problem(cause, position))
    else:
        record.error(position, cause)


def _compare(record: MappedRecord, kept: Uncertainty, other: Uncertainty, value: Decimal) -> None:
    if other.k is None and kept.k is not None:  # any usual factor will do
        implied = other.U * replace(other, k=_ONE).scale(value) / (kept.U * kept.scale(value) or 1)
        other = replace(other, k=min(max(implied, _ONE), Decimal("4.4")))
    if not agree(kept.U, kept.scale(value), other.U, other.scale(value)):
        section = record.section
        used = line_name(section.view, section.view.field_line(kept.position))
        cause = f"does not agree with the uncertainty in {used}, which is the one that is used"
        own_heading = section.headings[kept.position] == "u"  # as KeyComp asks for it
        if own_heading and other.U > kept.U and section.headings[other.position] == "U":
            record.warn(other.position, cause)
        else:
            cause = f"in {section.line_name(record.index)} this {cause}"
            section.ask(record.reading, other.position, f"{cause}; confirm that, or correct it")
