"""Reading a consensus table."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from apps.formats import cells
from apps.formats.columns import Column, Layout
from apps.formats.consensus.proposal import propose_consensus
from apps.formats.consensus.roles import PARSER, VOCABULARY
from apps.formats.mapped import measurements
from apps.formats.mapped import reading as mapped
from apps.formats.mapped.sections import MappedRecord
from apps.formats.mapping import SheetMapping
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import require_rows
from apps.formats.tables import Table

_LAYOUT = Layout(
    "a consensus table",
    (
        *(Column(key, key, key, required=True) for key in ("lab", "value", "u")),
        Column("in_kcrv", "in_kcrv", "inkcrv", unless="excluded"),
    ),
)


@dataclass(frozen=True, kw_only=True)
class LaboratoryValue:
    lab: str
    value: Decimal
    u: Decimal
    dof: Decimal | None = None
    in_kcrv: bool = True


def read_consensus(
    tables: Sequence[Table], mapping: SheetMapping | None = None
) -> Reading[LaboratoryValue]:
    """A laboratory may have several rows, as with submissions over the years. Never raises."""
    propose, apply = partial(propose_consensus, tables), partial(apply_consensus, tables)
    return mapped.read_with(mapping, propose, apply)


def apply_consensus(tables: Sequence[Table], mapping: SheetMapping) -> Reading[LaboratoryValue]:
    """The values under a mapping, in the first one's unit. Raises `ReadError` if it is unfit."""
    reading: Reading[LaboratoryValue] = Reading()
    records: list[MappedRecord] = []
    for view in mapped.begin(tables, mapping, VOCABULARY, reading):
        section = mapped.section_of(view, _LAYOUT, PARSER, stand_ins=measurements.STAND_INS)
        mapped.note_columns(view, reading)
        if mapped.has_its_columns(section, reading, repeating=("u", "U")):
            mapped.warn_of_fields_without_role(section, reading)
            section.settle_decimal_mark(*measurements.FIGURES, "dof")
            records += mapped.mapped_records(section, reading, MappedRecord)
    units = [measurements.value_unit(record) for record in records]
    wanted = measurements.Wanted(unit=next(filter(None, units), ""), standard=True)
    counted: dict[str, MappedRecord] = {}
    for record, unit in zip(records, units, strict=True):
        if wanted.unit and not unit:
            record.ask(
                f"this has no unit; confirm {quote(wanted.unit)}, as others have, or give it"
            )
        row = _row(record, wanted)
        if row.in_kcrv and (first := counted.setdefault(row.lab, record)) is not record:
            cause = f"{quote(row.lab)} is in the reference twice"
            record.warn("lab", f"{cause}: also in {first.named_from(record)}")
            view = record.section.view
            if first.section is not record.section and not view.block.use.confirmed:
                cause += ", so this table may be of another measurand"
                record.section.ask_about(reading, view.line, f"{cause}; confirm it, or “not used”")
        record.keep(row)
    return require_rows(tables, reading, "results")


def _row(record: MappedRecord, wanted: measurements.Wanted) -> LaboratoryValue:
    lab = record.read_given("lab", record.use.name or record.raw("lab"), cells.read_name, "")
    value, U, k = measurements.read_measurement(record, wanted)
    included = "in_kcrv" not in record.section.positions or record.read(
        "in_kcrv", cells.read_yes_no, False
    )
    excluded = not cells.is_missing(record.raw("excluded")) and record.read(
        "excluded", cells.read_yes_no, False
    )
    return LaboratoryValue(
        lab=lab,
        value=value,
        u=U if k == 1 else U / k,
        dof=record.dof("dof"),
        in_kcrv=included and not excluded,
    )
