"""The pilot's monitoring of the artefacts."""

from collections.abc import Sequence

from apps.evaluations.display import figures
from apps.evaluations.display.addresses import query
from apps.evaluations.display.place import point_column, point_name
from apps.evaluations.display.tables import (
    CHOSEN,
    SHADED,
    Cell,
    Column,
    Row,
    Table,
    probability,
    quantity,
    with_uncertainty,
)
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.result import Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import format_uncertainty, format_value
from apps.presentation.graphs.history import stability_graph


def table(
    setup: ArtefactSnapshot, unit: str, points: Sequence[Stability], shown: Stability
) -> Table:
    columns = [
        point_column(setup, shown.series),
        quantity("Results"),
        quantity("Mean", unit),
        quantity("Standard deviation", unit),
        quantity("Drift in a year", unit),
        quantity("Its [u]", unit),
        quantity("[p]"),
        Column("Test at 95 %"),
    ]
    rows = []
    for each in points:
        verdict = "Too few results" if each.p_value is None else "No drift found"
        cells: list[Cell | str] = [
            Cell(
                point_name(each.point) or each.series,
                query(series=each.series, point=point_text(each.point)),
            ),
            str(len(each.dates)),
            format_value(each.mean, each.u),
            format_uncertainty(each.u),
            *with_uncertainty(each.drift_per_year, each.u_drift_per_year),
            probability(each.p_value),
            Cell("Drifts", tone=SHADED) if each.drifts else verdict,
        ]
        rows.append(Row(cells, CHOSEN * (each == shown and len(points) > 1)))
    return Table("Stability", columns, rows)


def figure(stability: Stability, unit: str) -> figures.Figure:
    return figures.plotted(stability_graph({"Monitored": stability}, unit))
