"""A network's solution, its diagnostics, and several solutions side by side."""

from collections.abc import Mapping

from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.equivalence import (
    CONSISTENCY,
    EN,
    consistency_cells,
    deviation_columns,
    equivalence_table,
)
from apps.evaluations.display.tables import (
    Cell,
    Column,
    Row,
    Table,
    fixed,
    percent,
    quantity,
    with_uncertainty,
)
from apps.metrology.network.result import NetworkResult, PilotStudy
from apps.metrology.result import Deviation
from apps.presentation import equivalence as cells
from apps.presentation.equivalence import sites_side_by_side
from apps.presentation.table import with_column

UNIT = "µGal"


def reference_values(solutions: Mapping[str, NetworkResult | PilotStudy]) -> Table:
    """With two solutions, also how far the second lies from the first."""
    by_title = {title: each.reference_values for title, each in solutions.items()}
    table = sites_side_by_side(by_title, UNIT)
    if len(solutions) == 2:
        first, second = ({each.site: each.value for each in own} for own in by_title.values())
        shifts = (
            second[at] - first[at] if at in first and at in second else None
            for at in first | second
        )
        table = with_column(
            table, f"Second − first / {UNIT}", [cells.fixed(one, 2) for one in shifts]
        )
    return Table.of("Reference values", table)


def equivalences(result: NetworkResult, to: Addresses) -> Table:
    results = result.degrees_of_equivalence
    named = [
        (Cell(each.participant, to.page("observations", instrument=each.participant)), each)
        for each in results
    ]
    return equivalence_table(Column("Instrument"), named, UNIT, [to.about(e) for e in results])


def consistency(results: Mapping[str, NetworkResult]) -> Table:
    rows = [
        Row([f"{title}: {what.lower()}" if title else what, *consistency_cells(test)])
        for title, result in results.items()
        for what, test in (
            ("Residuals of the observations", result.consistency),
            ("Instruments in the reference", result.reference_consistency),
        )
    ]
    return Table("Consistency", [Column("Of"), *CONSISTENCY], rows)


def leave_one_out(result: NetworkResult, to: Addresses) -> Table:
    now = {each.participant: each for each in result.degrees_of_equivalence}
    inside, outside = "In the reference", "Left out"
    columns = [
        Column("Instrument"),
        quantity("Weight", "%", inside),
        quantity("Shift of all reference values", UNIT, outside),
        *deviation_columns(UNIT, outside),
        EN._replace(group=outside),
    ]
    rows = [
        Row(
            [
                each.participant,
                percent(now[each.participant].weight),
                fixed(each.shift),
                *with_uncertainty(each.d, each.U),
                fixed(Deviation(d=each.d, U=each.U).En),
            ],
            actions=to.decide("Take out", "take_out", participant=each.participant),
        )
        for each in result.leave_one_out
    ]
    return Table("Leaving each instrument out", columns, rows)
