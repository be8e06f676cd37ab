"""The tables of degrees of equivalence that both designs use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from apps.evaluations.display.tables import (
    SHADED,
    Cell,
    Column,
    Row,
    Table,
    fixed,
    percent,
    probability,
    quantity,
    unit_or_caption,
    with_uncertainty,
)
from apps.metrology.artefact.result import LaboratoryResult
from apps.metrology.result import Consistency, DegreeOfEquivalence, Deviation, Pair
from apps.metrology.rounding import MISSING, format_uncertainty
from apps.presentation.equivalence import side_by_side

EN = quantity("[E]<sub>n</sub>")
CONSISTENCY = [
    quantity("[χ]²"),
    quantity("Degrees of freedom"),
    quantity("[p]"),
    quantity("Birge ratio"),
    Column("Test at 95 %"),
]


class Relative(NamedTuple):
    """Each result's d and U as parts of its reference value. None where that is zero."""

    symbol: str
    results: Sequence[LaboratoryResult | None]

    def cells(self, number: int) -> list[str]:
        each = self.results[number]
        return with_uncertainty(each.d, each.U) if each else [MISSING, MISSING]


def deviation_columns(unit: str, group: str = "") -> list[Column]:
    return [quantity("[d]", unit, group), quantity("[U]([d])", unit, group)]


def tone(deviation: Deviation) -> str:
    return "" if deviation.equivalent else SHADED


def remark(result: DegreeOfEquivalence) -> str:
    verdict = "" if result.equivalent else "Not equivalent."
    return f"{verdict} {result.reason}".strip()


def consistency_cells(test: Consistency | None) -> list[Cell | str]:
    if test is None:
        return [*[MISSING] * 4, "Nothing to test"]
    return [
        fixed(test.chi_squared),
        str(test.dof),
        probability(test.p_value),
        fixed(test.birge_ratio),
        "Passed" if test.consistent else Cell("Failed", tone=SHADED),
    ]


def equivalence_table(
    who: Column,
    results: Sequence[tuple[Cell, DegreeOfEquivalence]],
    unit: str,
    actions: Sequence[Sequence[tuple[str, str]]],
    relative: Relative | None = None,
    label: str = "Degrees of equivalence",
) -> Table:
    """A row for each result, under the name in its cell."""
    weighs = any(each.weight is not None for _, each in results)
    bootstrap = any(each.U_bootstrap is not None for _, each in results)
    columns = [
        who,
        *deviation_columns(unit),
        *(deviation_columns(relative.symbol) if relative else ()),
        *[quantity("[U]([d]) by parametric bootstrap", unit)] * bootstrap,
        EN,
        *[quantity("Weight", "%")] * weighs,
        Column("Remarks"),
    ]
    rows = [
        Row(
            [
                name if each.in_reference else name._replace(text=f"{name.text}*"),
                *with_uncertainty(each.d, each.U),
                *(relative.cells(number) if relative else ()),
                *[format_uncertainty(each.U_bootstrap)] * bootstrap,
                fixed(each.En),
                *[percent(each.weight)] * weighs,
                remark(each),
            ],
            tone(each),
            links,
        )
        for number, ((name, each), links) in enumerate(zip(results, actions, strict=True))
    ]
    return Table(label, columns, rows)


def equivalences_side_by_side(
    who: str, solutions: Mapping[str, Sequence[DegreeOfEquivalence]], unit: str
) -> Table:
    unit, caption = unit_or_caption(unit, len(solutions))
    table = side_by_side(who, solutions, unit)
    return Table.of("Degrees of equivalence side by side", table, caption)


def pairs_table(name: str, pairs: Sequence[Pair], unit: str) -> Table:
    """One participant minus each of the others."""
    rows = []
    for pair in pairs:
        if name in (pair.first, pair.second):
            other, d = (pair.second, pair.d) if name == pair.first else (pair.first, -pair.d)
            seen = Deviation(d=d, U=pair.U)
            verdict = "" if seen.equivalent else "Not equivalent."
            cells = [f"{name} − {other}", *with_uncertainty(d, pair.U), fixed(seen.En), verdict]
            rows.append(Row(cells, tone(seen)))
    columns = [Column("Pair"), *deviation_columns(unit), EN, Column("Remarks")]
    return Table("Pairwise degrees of equivalence", columns, rows)
