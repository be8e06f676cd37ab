"""An artefact comparison's sheets of the KCDB workbook. `formats.protocol.kcdb` reads them back."""

from apps.formats.protocol import kcdb
from apps.metrology.artefact.coverage import equivalence_coverage, reference_coverage
from apps.metrology.artefact.findings import warnings
from apps.metrology.artefact.relative import Scale, scale_for
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.rounding import round_pair
from apps.reports.contents.artefact.degrees import linked
from apps.reports.contents.artefact.digits import degree_places, reference_places
from apps.reports.contents.artefact.panels import has_points, panel_of
from apps.reports.contents.artefact.results import Points, by_series, reference_cells
from apps.reports.contents.artefact.setting import earlier_name, in_unit, place, point_column
from apps.reports.contents.equivalence import deviation_cells
from apps.reports.contents.wording import counted, per, reference_name
from apps.reports.document.table import Cell, Row, Table, Value, columns, row
from apps.reports.document.text import text
from apps.reports.document.workbook import Chart, Sheet


def kcdb_facts(snapshot: ArtefactSnapshot, result: ArtefactResult) -> list[tuple[str, str]]:
    facts = [("Warning", words) for words in warnings(snapshot)]
    if any(point.link for point in result.points):
        facts.append((kcdb.LINKED_TO, earlier_name(snapshot)))
    if drift := snapshot.drift:
        epoch = drift.epoch or "the mean date of the results"
        facts.append(("Drift correction", f"{drift.model.capitalize()}, to {epoch}"))
    for series in snapshot.series_in_use():
        if series.decimals is not None:
            facts.append(
                (
                    f"Rounding of {series.key}",
                    f"d and U to {counted(series.decimals, 'decimal place')}",
                )
            )
    return facts


def kcdb_sheets(snapshot: ArtefactSnapshot, result: ArtefactResult) -> tuple[Sheet, ...]:
    units, pointed = {s.key: s.unit for s in snapshot.series}, has_points(snapshot)
    places, covered = reference_places(snapshot, result.points), equivalence_coverage(result.method)
    own = "Each laboratory's own sample has an assigned value: see the sheet of its series."
    values = Table(
        caption=text(
            "The {} {}, with U for {}.",
            reference_name(snapshot),
            "at each point" if pointed else "of each series",
            reference_coverage(result.points),
        ),
        columns=columns("Series")
        + point_column(snapshot) * pointed
        + columns("Value", "U", "Unit"),
        rows=tuple(
            row(p.series, *[p.point] * pointed, *reference_cells(p, places), units[p.series])
            for p in result.points
        ),
        note=text(own * any(point.own_samples for point in result.points)),
    )
    solved = list(by_series(snapshot, result.points))
    return (
        Sheet(kcdb.VALUES, values),
        *(_sheet(snapshot, series, points, covered) for series, points in solved),
        *(
            _sheet(snapshot, s, points, covered, scale_for(points))
            for s, points in solved
            if s.relative
        ),
    )


def _sheet(
    snapshot: ArtefactSnapshot,
    series: Series,
    points: Points,
    covered: str,
    scale: Scale | None = None,
) -> Sheet:
    """In the series' unit, with charts, or in a relative scale. Linked figures come first."""
    members = {one.name for one in snapshot.participants if one.nmi_or_di}
    is_linked, own_samples = any(p.link for p in points), any(p.own_samples for p in points)
    keys = panel_of(snapshot, series).column if points[0].point is not None else ()
    unit = per(scale.symbol if scale else series.unit)
    headings = [f"{kind}{name}{unit}" for kind in [kcdb.LINKED] * is_linked + [""] for name in "dU"]
    headings.insert(2, "In the reference")
    headings += [kcdb.OWN_VALUE + per(series.unit), f"Its U{per(series.unit)}"] * own_samples
    rows: list[Row] = []
    charts, places = [], degree_places(snapshot, points, scale).get(series.key)
    for point in points:
        first, quoted = len(rows), {one.participant: one for one in linked(point)}
        for one in (e for e in point.degrees_of_equivalence if e.participant in members):
            cells: list[Value | Cell] = []
            reference = point.reference_of(one)
            for degree in [quoted.get(one.participant)] * is_linked + [one]:
                cells += deviation_cells(
                    scale.deviation(degree, reference) if scale and degree else degree,
                    places=places,
                )
            cells.insert(2, "yes" if one.in_reference else "no")
            if own_samples:
                cells += round_pair(reference, 2 * (one.u_reference or 0))
            rows.append(row(*[point.point] * len(keys), one.participant, *cells))
        if len(rows) > first and not scale:
            d = len(keys) + (4 if is_linked and not point.link else 1)
            state = f", linked to {earlier_name(snapshot)}" if point.link else ", not linked"
            chart = Chart(
                title=place(snapshot, series.key, point.point) + state * bool(snapshot.link),
                y_title=f"d{unit}",
                rows=range(first, len(rows)),
                names=len(keys),
                values=d,
                errors=d + 1,
            )
            charts.append(chart)
    link_note = (
        f" Linked d and U refer to {earlier_name(snapshot)}; the others to this comparison's own "
        "reference value."
    )
    table = Table(
        caption=text(
            "{} of equivalence for the {} of {}{}, with U for {}.",
            *(kcdb.RELATIVE if scale else "Degrees", series.quantity, series.artefact),
            f", in {scale.symbol} of the reference value" if scale else in_unit(series),
            covered,
        ),
        columns=keys + columns(kcdb.LABORATORY, *headings),
        rows=tuple(rows),
        note=text("Shaded: |d| > U.{}", link_note * is_linked),
    )
    return Sheet(f"{series.key} in {scale.symbol}" if scale else series.key, table, tuple(charts))
