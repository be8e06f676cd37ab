"""One point of an artefact comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.evaluations.display.addresses import Addresses, Link, query
from apps.evaluations.display.decisions import uncertainty_unit
from apps.evaluations.display.equivalence import (
    CONSISTENCY,
    EN,
    consistency_cells,
    deviation_columns,
    equivalence_table,
    tone,
)
from apps.evaluations.display.tables import (
    CHOSEN,
    Cell,
    Column,
    Row,
    Table,
    fixed,
    quantity,
    with_uncertainty,
)
from apps.metrology.artefact.consensus import OUTSIDE_SUBSET
from apps.metrology.artefact.diagnostics import LeaveOneOut
from apps.metrology.artefact.entries import prepare_entries
from apps.metrology.artefact.result import LaboratoryResult, PointLink, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.result import Deviation
from apps.metrology.rounding import format_number, format_uncertainty, format_value

PILOT_STUDY = "pilot-study"


@dataclass(frozen=True)
class Place:
    """Where in a run a page is."""

    to: Addresses
    outline: ArtefactSnapshot
    series: Series
    solution: str = ""  # or PILOT_STUDY
    point: Decimal | None = None

    def query(self, point: Decimal | None = None, **more: object) -> str:
        at = None if point is None else f"{point:f}"
        return query(series=self.series.key, solution=self.solution, point=at, **more)

    def point_url(self, point: Decimal, page: str = "point") -> str:
        return self.to.page(page) + self.query(point)

    def laboratory_url(self, name: str) -> str:
        return self.to.page("laboratory") + self.query(laboratory=name)

    def name_of(self, point: Decimal) -> str:
        return f"{format_number(point)} {self.outline.point_unit}".strip()

    def about(self, result: LaboratoryResult, point: Decimal) -> list[Link]:
        return self.to.about(result, series=self.series.key, point=f"{point:f}")


def equivalences(place: Place, point: PointResult) -> Table:
    results = point.degrees_of_equivalence
    named = [
        (Cell(each.participant, place.laboratory_url(each.participant)), each) for each in results
    ]
    actions = [place.about(each, point.point) for each in results]
    return equivalence_table(Column("Laboratory"), named, place.series.unit, actions)


def consistency(point: PointResult) -> Table:
    row = Row(["Results in the reference", *consistency_cells(point.consistency)])
    return Table("Consistency", [Column("Of"), *CONSISTENCY], [row])


def ties(place: Place, point: PointResult) -> Table:
    unit, test = place.series.unit, point.consistency
    outside = sorted(
        e.participant for e in point.degrees_of_equivalence if e.reason == OUTSIDE_SUBSET
    )
    chosen = [
        "Chosen",
        ", ".join(outside),
        *with_uncertainty(point.value, point.u),
        fixed(test.chi_squared if test else None),
    ]
    rows = [Row(chosen, CHOSEN)] if point.ties else []
    for number, tie in enumerate(point.ties, 1):
        figures = [*with_uncertainty(tie.value, tie.u), fixed(tie.chi_squared)]
        rows.append(Row([f"Tie {number}", ", ".join(tie.outside), *figures]))
    columns = [quantity("Reference value", unit), quantity("[u]", unit), quantity("[χ]²")]
    return Table("Ties", [Column("Subset"), Column("Outside it"), *columns], rows)


def linked(place: Place, link: PointLink) -> Table:
    rows = []
    for each in link.degrees_of_equivalence:
        deviation = Deviation(d=each.d, U=each.U)
        remarks = "Not equivalent. " * (not deviation.equivalent)
        remarks += "Carries the link." * (each.participant in link.laboratories)
        cells = [each.participant, *with_uncertainty(each.d, each.U), fixed(deviation.En), remarks]
        rows.append(Row(cells, tone(deviation)))
    columns = [Column("Laboratory"), *deviation_columns(place.series.unit), EN, Column("Remarks")]
    return Table("Linked degrees of equivalence", columns, rows)


def leave_one_out(place: Place, point: PointResult, trials: Sequence[LeaveOneOut]) -> Table:
    unit = place.series.unit
    columns = [
        Column("Left out"),
        quantity("Reference value", unit),
        quantity("[u]", unit),
        quantity("Shift", unit),
        quantity("Birge ratio"),
        *deviation_columns(unit),
        EN,
    ]
    rows = []
    for each in trials:
        own = None if each.d is None or each.U is None else Deviation(d=each.d, U=each.U)
        cells = [
            each.participant,
            *with_uncertainty(each.value, each.u),
            format_value(each.shift, point.u),
            fixed(each.consistency.birge_ratio if each.consistency else None),
            *with_uncertainty(each.d, each.U),
            fixed(own.En if own else None),
        ]
        choices = {"series": place.series.key, "point": f"{point.point:f}"}
        link = place.to.decide("Take out", "take_out", participant=each.participant, **choices)
        rows.append(Row(cells, actions=link))
    return Table("Leaving each laboratory out", columns, rows)


def trail(place: Place, point: PointResult, submitted: Sequence[Result]) -> Table:
    """From each submitted result to the value and the u that the method took."""
    series, unit, outline = place.series, place.series.unit, place.outline
    used = {each.participant: each for each in point.degrees_of_equivalence}
    plain = prepare_entries(replace(outline, floors=()), series, submitted, 0.0, ())
    floored = prepare_entries(outline, series, submitted, 0.0, ())
    given, steps, taken = "As submitted", "Standard uncertainty", "As evaluated"
    columns = [
        Column("Laboratory"),
        quantity("Value", unit, given),
        quantity("[U]", uncertainty_unit(series), given),
        quantity("[k]", "", given),
        quantity("[U]/[k]", unit, steps),
        *[quantity("After the floor", unit, steps)] * bool(outline.floors),
        *[quantity("With the stability term", unit, steps)] * outline.stability_term,
        quantity("Value", unit, taken),
        quantity("Standardised residual [d]/[u]([d])", "", taken),
    ]
    rows = []
    for result, before, after in zip(submitted, plain, floored, strict=True):
        final = used.get(result.participant)
        cells = [
            result.participant,
            *map(format_number, (result.value, result.U, result.k)),
            format_uncertainty(before.u),
            *[format_uncertainty(after.u)] * bool(outline.floors),
            *[format_uncertainty(final.u if final else None)] * outline.stability_term,
            format_number(after.value),
            fixed(2 * final.En if final and final.En is not None else None),
        ]
        rows.append(Row(cells))
    return Table("Trail", columns, rows)
