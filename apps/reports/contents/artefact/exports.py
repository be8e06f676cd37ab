"""An artefact comparison's results for one institute, for the KCDB and for the data package."""

from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.reports.contents.artefact.results import Points, by_series, reference_cells
from apps.reports.contents.artefact.setting import place, point_column
from apps.reports.contents.artefact.submissions import in_unit
from apps.reports.contents.design import Blocks, Listing
from apps.reports.contents.equivalence import KEY, degree_cells, deviation_cells
from apps.reports.contents.wording import per, reference_name
from apps.reports.document.table import Row, Table, columns, row
from apps.reports.document.text import text
from apps.reports.document.workbook import Chart, Sheet


def statement(snapshot: ArtefactSnapshot, result: ArtefactResult, institute: str) -> Blocks:
    own = {
        (point.series, point.point): one
        for point in result.points
        for one in point.degrees_of_equivalence
        if one.participant == institute
    }
    if not own:
        return ()
    keys, points = {key for key, _ in own}, {point for _, point in own}
    measured = [series for series in snapshot.series if series.key in keys]
    headings = point_column(snapshot)
    for series in measured:
        headings += columns(text("*d*"), text("*U*"), group=series.key + per(series.unit))
    table = Table(
        anchor="table_equivalence",
        caption=text("Degrees of equivalence of {}.", institute),
        columns=headings,
        rows=tuple(
            row(point, *(c for s in measured for c in degree_cells(own.get((s.key, point)))))
            for point in snapshot.points
            if point in points
        ),
        note=KEY
        + text(" {}", " ".join(f"{s.key}: {s.quantity} of {s.artefact}." for s in measured)),
    )
    return (table,)


def kcdb_sheets(snapshot: ArtefactSnapshot, result: ArtefactResult) -> tuple[Sheet, ...]:
    units = {series.key: series.unit for series in snapshot.series}
    values = Table(
        caption=text("The {} at each point, with U for k = 2.", reference_name(snapshot)),
        columns=columns("Series") + point_column(snapshot) + columns("Value", "U", "Unit"),
        rows=tuple(
            row(p.series, p.point, *reference_cells(p), units[p.series]) for p in result.points
        ),
    )
    series = (_sheet(snapshot, *one) for one in by_series(snapshot, result.points))
    return Sheet("Reference values", values), *series


def _sheet(snapshot: ArtefactSnapshot, series: Series, points: Points) -> Sheet:
    members = {one.name for one in snapshot.participants if one.nmi_or_di}
    rows: list[Row] = []
    charts = []
    for point in points:
        first = len(rows)
        rows += (
            row(point.point, e.participant, *deviation_cells(e), "yes" if e.in_reference else "no")
            for e in point.degrees_of_equivalence
            if e.participant in members
        )
        if len(rows) > first:
            chart = Chart(
                title=place(snapshot, series.key, point.point),
                y_title=f"d{per(series.unit)}",
                rows=range(first, len(rows)),
                names=1,
                values=2,
                errors=3,
            )
            charts.append(chart)
    table = Table(
        caption=text(
            "Degrees of equivalence for the {} of {}{}, with U for k = 2.",
            *(series.quantity, series.artefact, in_unit(series)),
        ),
        columns=point_column(snapshot)
        + columns("Laboratory", f"d{per(series.unit)}", f"U{per(series.unit)}", "In the reference"),
        rows=tuple(rows),
        note=text("Shaded: |d| > U."),
    )
    return Sheet(series.key, table, tuple(charts))


def listings(result: ArtefactResult) -> dict[str, Listing]:
    return {
        "reference_values": [
            ("series", "point", "value", "u"),
            *((point.series, point.point, point.value, point.u) for point in result.points),
        ],
        "degrees_of_equivalence": [
            ("series", "point", "participant", "d", "U", "in_reference"),
            *_degrees(result),
        ],
    }


def _degrees(result: ArtefactResult) -> Listing:
    return [
        (point.series, point.point, one.participant, one.d, one.U, one.in_reference)
        for point in result.points
        for one in point.degrees_of_equivalence
    ]
