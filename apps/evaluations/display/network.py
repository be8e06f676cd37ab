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
from apps.metrology.rounding import MISSING

UNIT = "µGal"


def reference_values(solutions: Mapping[str, NetworkResult | PilotStudy]) -> Table:
    """With two solutions, also how far the second lies from the first."""
    columns = [Column("Site")]
    for title in solutions:
        columns += [quantity("[g]", UNIT, title), quantity("[u]", UNIT, title)]
    by_site = [{each.site: each for each in s.reference_values} for s in solutions.values()]
    rows = []
    for site in dict.fromkeys(site for values in by_site for site in values):
        found = [values.get(site) for values in by_site]
        cells = [site]
        for each in found:
            cells += with_uncertainty(each.value, each.u) if each else [MISSING, MISSING]
        if len(found) == 2:
            first, second = found
            cells.append(fixed(second.value - first.value if first and second else None))
        rows.append(Row(cells))
    shift = [quantity("Second − first", UNIT)] * (len(solutions) == 2)
    return Table("Reference values", columns + shift, rows)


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
