"""The assigned values, as the pilot entered them."""

from collections.abc import Sequence

from apps.evaluations.display.addresses import query
from apps.evaluations.display.decisions import uncertainty_unit
from apps.evaluations.display.tables import Column, Row, Table, quantity
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot, AssignedValue
from apps.metrology.rounding import format_number


def assigned_table(setup: ArtefactSnapshot, values: Sequence[AssignedValue], edit: str) -> Table:
    """`edit` is the address of the form of one value, if the viewer may use it."""
    units = {each.key: (each.unit, uncertainty_unit(each)) for each in setup.series}
    columns = [Column("Of"), Column("For"), quantity("Value"), Column("Unit")]
    columns += [quantity("[U]"), Column("Its unit"), quantity("[k]")]
    rows = []
    for each in values:
        unit, stated_in = units.get(each.series, ("", ""))
        cells = [setup.place(each.series, each.point), each.participant or "all laboratories"]
        cells += [format_number(each.value), unit, format_number(each.U), stated_in]
        at = query(series=each.series, point=point_text(each.point), participant=each.participant)
        rows.append(
            Row([*cells, format_number(each.k)], actions=[("Edit", edit + at)] * bool(edit))
        )
    return Table("Assigned values", columns, rows)
