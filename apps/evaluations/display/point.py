"""One point of an artefact comparison, or a series that has one value."""

from collections.abc import Sequence

from apps.evaluations.display import figures
from apps.evaluations.display.equivalence import (
    CONSISTENCY,
    EN,
    consistency_cells,
    deviation_columns,
    equivalence_table,
    tone,
)
from apps.evaluations.display.place import PILOT_STUDY as PILOT_STUDY
from apps.evaluations.display.place import Place as Place
from apps.evaluations.display.relative import for_a_graph, relative_figures
from apps.evaluations.display.tables import (
    CHOSEN,
    Cell,
    Column,
    Row,
    Table,
    fixed,
    percent,
    quantity,
    with_uncertainty,
)
from apps.evaluations.display.trail import trail as trail
from apps.metrology.artefact.consensus import OUTSIDE_SUBSET
from apps.metrology.artefact.diagnostics import LeaveOneOut
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.result import PairAcrossLoops, PointLink, PointResult
from apps.metrology.result import Deviation
from apps.metrology.rounding import format_number, format_value, round_significant


def equivalences(place: Place, point: PointResult, label: str = "Degrees of equivalence") -> Table:
    results = point.degrees_of_equivalence
    return equivalence_table(
        Column("Laboratory"),
        [(Cell(e.participant, place.laboratory_url(e.participant)), e) for e in results],
        place.series.unit,
        [place.about(each, point.point) for each in results],
        relative_figures(place.series, [(point, each) for each in results]),
        label,
    )


def figure(place: Place, point: PointResult) -> figures.Figure:
    drawn, unit = for_a_graph(place.series, [(point, e) for e in point.degrees_of_equivalence])
    return figures.by_participant(drawn, unit, [place.laboratory_url(e.participant) for e in drawn])


def consistency(point: PointResult) -> Table:
    tested = {
        f"Results in the reference{', all loops' * bool(point.other_loops)}": point.consistency
    }
    if point.drift and point.drift.consistency:
        tested["Monitoring results about the fit"] = point.drift.consistency
    if point.link:
        tested["Linking laboratories"] = point.link.consistency
    rows = [Row([what, *consistency_cells(test)]) for what, test in tested.items()]
    return Table("Consistency", [Column("Of"), *CONSISTENCY], rows)


def own_samples(place: Place, point: PointResult) -> Table:
    unit = place.series.unit
    columns = [
        column
        for group in ("Result", "Assigned to its sample")
        for column in (quantity("Value", unit, group), quantity("[u]", unit, group))
    ]
    rows = [
        Row(
            [
                each.participant,
                *with_uncertainty(each.value, each.u),
                *with_uncertainty(point.reference_of(each), each.u_reference),
            ]
        )
        for each in point.degrees_of_equivalence
    ]
    return Table("Assigned values", [Column("Laboratory"), *columns], rows)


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
    rows = [
        Row([e.participant, *with_uncertainty(e.d, e.U), fixed(e.En), verdict], tone(e))
        for e in link.degrees_of_equivalence
        for verdict in ["Not equivalent." * (not e.equivalent)]
    ]
    columns = [Column("Laboratory"), *deviation_columns(place.series.unit), EN, Column("Remarks")]
    return Table("Linked degrees of equivalence", columns, rows)


def linking_laboratories(place: Place, link: PointLink) -> Table:
    """Each earlier degree of equivalence as the link used it."""
    scaled = any(each.scale != 1 for each in link.earlier)
    columns = [
        Column("Laboratory"),
        *[quantity("Scaled by")] * scaled,
        *deviation_columns(
            place.series.unit, "Earlier, on this artefact's scale" if scaled else "Earlier"
        ),
        quantity("Correlation [r]"),
        quantity("Share", "%"),
    ]
    rows = [
        Row(
            [
                each.participant,
                *[format_number(round_significant(each.scale, 4))] * scaled,
                *with_uncertainty(each.d, each.U),
                fixed(each.r),
                percent(each.share),
            ]
        )
        for each in link.earlier
    ]
    return Table("Linking laboratories", columns, rows)


def pairs_across_loops(
    name: str, series: str, pairs: Sequence[PairAcrossLoops], unit: str
) -> Table:
    """One laboratory's degree of equivalence minus that of each laboratory of another loop."""
    rows = []
    for pair in pairs:
        sides = [(pair.first, pair.first_series), (pair.second, pair.second_series)]
        if (name, series) in sides:
            is_first = sides[0] == (name, series)
            (other, loop), d = (sides[1], pair.d) if is_first else (sides[0], -pair.d)
            seen = Deviation(d=d, U=pair.U)
            figures = [*with_uncertainty(d, pair.U), fixed(seen.En)]
            verdict = "" if seen.equivalent else "Not equivalent."
            rows.append(Row([f"{name} − {other}", loop, *figures, verdict], tone(seen)))
    columns = [Column("Pair"), Column("Its loop"), *deviation_columns(unit), EN, Column("Remarks")]
    return Table("Pairs across loops", columns, rows)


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
        choices = {"series": place.series.key, "point": point_text(point.point)}
        link = place.to.decide("Take out", "take_out", participant=each.participant, **choices)
        rows.append(Row(cells, actions=link))
    return Table("Leaving each laboratory out", columns, rows)
