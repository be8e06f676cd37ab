"""The coverage factor of an uncertainty, from wherever the sheet states it."""

import re
from decimal import Decimal

from apps.formats import cells
from apps.formats.figures import last_place
from apps.formats.mapped.sections import MappedRecord

USUAL_K = Decimal(2)
GREATEST_K = 64  # Student's t for 99 % at one degree of freedom

_NAMED = re.compile(r"k ?= ?", re.IGNORECASE)
_ROUNDING_OF_K = Decimal("0.03")


def coverage_factor(record: MappedRecord, position: int, column: bool = True) -> Decimal | None:
    """Of the field at this position; None if none is stated. `column`: one for k applies to it."""
    section, use = record.section, record.section.uses[position]
    if use.role == "u":
        return Decimal(1)
    in_column = column and not cells.is_missing(record.raw("k"))
    stated = None
    if text := record.use.k or use.k or section.parsed[position].k:
        try:
            stated = _read(cells.StoredNumber(text.replace(",", ".")), "")
        except cells.CellError as error:
            record.failed.add("k")
            record.reading.error(section.problem(f"the coverage factor: {error}", position))
    if not in_column or record.use.k:
        return stated
    k = record.read("k", lambda text: _read(text, section.decimal_mark), USUAL_K)
    if stated and k != stated and "k" not in record.failed:
        record.error(
            "k",
            f"k is {k:f} here, and {stated:f} by the heading of the uncertainty; correct one of "
            "the two",
        )
    return k


def _read(text: str, decimal_mark: str) -> Decimal:
    named = _NAMED.match(text)
    k = cells.read_positive(text[named.end() :] if named else text, decimal_mark)
    if k > GREATEST_K:
        raise cells.CellError(f"{k:f} is not a coverage factor; for 95 %, k is about 2")
    return k


def assumed_factor(record: MappedRecord, position: int, ask: bool) -> Decimal:
    """Where none is stated. `ask`: the assumption changes a figure that is kept."""
    section, level = record.section, record.section.parsed[position].level
    if level and not level.startswith("95"):
        cause = f"a level of {level} % is stated, and no coverage factor; give k, or confirm k = 2"
        section.ask(record.reading, position, cause)
    elif ask:
        cause = "no coverage factor is stated; confirm k = 2, or give k"
        section.ask(record.reading, position, f"{cause}, or make this the standard uncertainty")
    cause = "where no coverage factor is given, k = 2 is assumed"
    record.reading.warn(section.problem(cause, position))
    return USUAL_K


def agree(one: Decimal, one_scale: Decimal, other: Decimal, other_scale: Decimal) -> bool:
    """Whether two figures, each times its scale, differ by no more than their rounding."""
    rounding = (last_place(one) * one_scale + last_place(other) * other_scale) / 2
    one, other = one * one_scale, other * other_scale
    return abs(one - other) <= rounding + _ROUNDING_OF_K * max(one, other)
