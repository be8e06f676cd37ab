"""A network's observations: their residuals, and the trail of each."""

from collections.abc import Callable, Sequence

from apps.evaluations.display import figures
from apps.evaluations.display.addresses import Addresses, Link
from apps.evaluations.display.network import UNIT
from apps.evaluations.display.tables import DOUBTFUL, Cell, Column, Row, Table, fixed, quantity
from apps.metrology.network.checks import name_of
from apps.metrology.network.result import ReducedObservation
from apps.presentation.graphs import observations as graphs

_CORRECTIONS = {
    "operator-transfer": "Operator's transfer undone",
    "height-transfer": "Height transfer",
    "gravity-variation": "Gravity variation",
    "pilot-correction": "Pilot's corrections",
}


def exclusion_link(observation: ReducedObservation, to: Addresses) -> list[Link]:
    if observation.excluded:
        return []
    return to.decide("Exclude", "exclude", observation=name_of(observation))


def table(observations: Sequence[ReducedObservation], to: Addresses) -> Table:
    used = {step.kind for each in observations for step in each.steps}
    kinds = [kind for kind in _CORRECTIONS if kind in used]
    columns = [
        Column("Instrument"),
        Column("Site"),
        Column("Start / UTC"),
        quantity("Submitted [g]", UNIT),
        *(quantity(_CORRECTIONS[kind], UNIT) for kind in kinds),
        quantity("Reduced [g]", UNIT),
        quantity("[u]", UNIT),
        quantity("Residual", UNIT),
        quantity("Standardised residual"),
    ]
    rows = []
    for each in observations:
        corrections: dict[str, float] = {}
        for step in each.steps:
            corrections[step.kind] = corrections.get(step.kind, 0.0) + step.correction
        cells: list[Cell | str] = [
            Cell(each.instrument, tone="nowrap"),
            each.site,
            Cell(f"{each.start:%Y-%m-%d %H:%M}", tone="nowrap"),
            fixed(each.submitted_g),
            *(fixed(corrections.get(kind)) for kind in kinds),
            fixed(each.g),
            fixed(each.u),
            fixed(each.residual),
            "excluded" if each.excluded else fixed(each.standardised_residual),
        ]
        actions = [
            ("Trail", to.page("trail", observation=name_of(each))),
            *exclusion_link(each, to),
        ]
        rows.append(Row(cells, DOUBTFUL if each.excluded else "", actions))
    return Table("Observations", columns, rows)


def trail(observation: ReducedObservation) -> Table:
    columns = [
        Column("Step"),
        quantity("Correction", UNIT),
        quantity("Its [u]", UNIT),
        quantity("[g]", UNIT),
        quantity("[u]([g])", UNIT),
    ]
    first = f"As submitted, at {observation.submitted_height_m:g} m"
    steps = [
        (first, None, None, observation.submitted_g, observation.submitted_u),
        *((s.description, s.correction, s.u_correction, s.g, s.u) for s in observation.steps),
        ("Reduced", None, None, observation.g, observation.u),
    ]
    rows = [Row([text, *(fixed(number, 3) for number in numbers)]) for text, *numbers in steps]
    return Table("Trail", columns, rows)


def residuals_by_site(observations: Sequence[ReducedObservation], to: Addresses) -> figures.Figure:
    return figures.plotted(graphs.residuals_by_site(observations, _trail_of(to)))


def residuals_by_date(observations: Sequence[ReducedObservation], to: Addresses) -> figures.Figure:
    return figures.plotted(graphs.residuals_by_date(observations, _trail_of(to)))


def _trail_of(to: Addresses) -> Callable[[ReducedObservation], str]:
    return lambda each: to.page("trail", observation=name_of(each))
