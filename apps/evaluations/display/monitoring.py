"""The pilot's monitoring of the artefacts."""

from collections.abc import Sequence
from datetime import timedelta

from apps.evaluations.display import figures
from apps.evaluations.display.addresses import query
from apps.evaluations.display.artefact import point_column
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
from apps.metrology.artefact.result import Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import format_number, format_uncertainty, format_value

_DAYS_PER_YEAR = 365.25


def table(
    setup: ArtefactSnapshot, unit: str, points: Sequence[Stability], shown: Stability
) -> Table:
    columns = [
        point_column(setup),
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
            Cell(format_number(each.point), query(series=each.series, point=f"{each.point:f}")),
            str(len(each.dates)),
            format_value(each.mean, each.u),
            format_uncertainty(each.u),
            *with_uncertainty(each.drift_per_year, each.u_drift_per_year),
            probability(each.p_value),
            Cell("Drifts", tone=SHADED) if each.drifts else verdict,
        ]
        rows.append(Row(cells, CHOSEN * (each.point == shown.point)))
    return Table("Stability", columns, rows)


def figure(stability: Stability, unit: str) -> figures.Figure:
    days = [day.isoformat() for day in stability.dates]
    texts = [
        f"{day}: {format_value(deviation, stability.u)}"
        for day, deviation in zip(days, stability.deviations, strict=True)
    ]
    traces = [
        figures.markers("Monitored", days, stability.deviations, texts, marker=figures.style(0))
    ]
    if (drift := stability.drift_per_year) is not None:
        years = [day.toordinal() / _DAYS_PER_YEAR for day in stability.dates]
        centre = sum(years) / len(years)
        ends = [drift * (years[0] - centre), drift * (years[-1] - centre)]
        line = {"color": figures.INK, "width": 1, "dash": "dash"}
        traces.append(
            figures.markers("Fitted drift", [days[0], days[-1]], ends, [], mode="lines", line=line)
        )
    x = figures.axis("Date", type="date")
    if days[0] == days[-1]:  # left to itself, plotly would span two milliseconds
        x["range"] = [(stability.dates[0] + timedelta(shift)).isoformat() for shift in (-7, 7)]
    return figures.figure(traces, x, figures.axis("Deviation from the mean", unit))
