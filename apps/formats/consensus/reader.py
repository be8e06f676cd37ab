"""The table of `keycomp consensus`: `lab,value,u[,dof][,in_kcrv]`."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.formats import cells
from apps.formats.columns import PARTICIPANT, Column, Layout
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table

_LAYOUT = Layout(
    "a consensus table",
    (
        Column("lab", "lab", PARTICIPANT, required=True),
        Column("value", "value", "value|result|x", required=True, numeric=True),
        Column("u", "u", "u|(standard|std)?(uncertainty|unc)u?", required=True, numeric=True),
        Column("dof", "dof", "dof|df|degrees?offreedom|ν|nu", numeric=True, usual=False),
        Column("in_kcrv", "in_kcrv", "in(kcrv|crv|reference)|kcrv|included?"),
        Column("k", "k", "k|coveragefactor", numeric=True, usual=False),
    ),
)


@dataclass(frozen=True, kw_only=True)
class LaboratoryValue:
    lab: str
    value: Decimal
    u: Decimal
    dof: Decimal | None = None
    in_kcrv: bool = True


def read_consensus(tables: Sequence[Table]) -> Reading[LaboratoryValue]:
    """A laboratory may have several rows, as with submissions over the years."""
    reading: Reading[LaboratoryValue] = Reading()
    counted: dict[str, Record] = {}
    for record in read_records(tables, reading, _LAYOUT):
        row = LaboratoryValue(
            lab=record.name("lab"),
            value=record.number("value"),
            u=_standard_uncertainty(record),
            dof=record.dof("dof"),
            in_kcrv="in_kcrv" not in record.section.positions
            or record.read("in_kcrv", cells.read_yes_no, False),
        )
        if row.in_kcrv and (first := counted.setdefault(row.lab, record)) is not record:
            cause = (
                f"{quote(row.lab)} is in the reference twice: also in {first.named_from(record)}"
            )
            record.warn("lab", cause)
        record.keep(row)
    return require_rows(tables, reading, "results")


def _standard_uncertainty(record: Record) -> Decimal:
    section, u = record.section, record.number("u", cells.read_positive)
    position = section.positions["u"]
    heading, value_heading = (
        section.headings[position],
        section.headings[section.positions["value"]],
    )
    capital = heading[0] == "U" and not heading[1:2].isalpha()
    if capital and "k" in section.positions:
        return u / record.number("k", cells.read_positive)
    unit, value_unit = (m.aside if (m := section.match(key)) else "" for key in ("u", "value"))
    if (capital and value_heading.islower()) or cells.fold(unit) not in (
        "",
        cells.fold(value_unit),
    ):
        record.failed.add("u")
        cause = "give standard uncertainties in the values' unit under “u”, or “U” with “k”"
        record.reading.error(section.problem(cause, position))
    elif capital:
        record.reading.warn(section.problem("read as the standard uncertainty u", position))
    return u
