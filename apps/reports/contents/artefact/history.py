"""Graphs against time: the monitoring, the drift function and the results as submitted."""

from collections.abc import Sequence
from datetime import date

from apps.metrology.artefact.drift import dates_of, fitted_line
from apps.metrology.artefact.result import PointResult, Stability
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.artefact.stability import monitored_points
from apps.metrology.rounding import format_number, format_pair
from apps.reports.contents.artefact.panels import Panel
from apps.reports.contents.artefact.setting import place
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import per
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.figure import INK, MUTED, Figure, Gallery, Graph, Trace
from apps.reports.document.text import text

_MOST_GRAPHS = 6


def history_figures(
    snapshot: ArtefactSnapshot,
    panel: Panel,
    monitored: Sequence[Stability],
    points: Sequence[PointResult],
) -> Blocks:
    """One for each monitored place; of a long series, for some spread evenly over it."""
    shown, last = list(monitored), len(monitored) - 1
    if panel.numeric and len(shown) > _MOST_GRAPHS:
        shown = [shown[round(n * last / (_MOST_GRAPHS - 1))] for n in range(_MOST_GRAPHS)]
    solved = {(point.series, point.point): point for point in points}
    figures = tuple(
        Figure(
            anchor=anchor("figure", "history", one.series, one.point),
            caption=text("{}, against time.", place(snapshot, one.series, one.point)),
            content=Graph(
                traces=_traces(snapshot, one, solved.get((one.series, one.point))),
                y_title=f"x{per(panel.series.unit)}",
                dates=True,
            ),
        )
        for one in shown
    )
    introduction = paragraph(
        "The graphs{} show the monitoring, and the results before any correction, against time. "
        "Bars show twice the standard uncertainty.",
        f", for {len(shown)} of the {len(monitored)} points," * (len(shown) < len(monitored)),
    )
    return (introduction, Gallery(figures)) if len(figures) > 1 else (introduction, *figures)


def _days(dates: Sequence[date]) -> tuple[float, ...]:
    return tuple(float(day.toordinal()) for day in dates)


def _traces(
    snapshot: ArtefactSnapshot, stability: Stability, point: PointResult | None
) -> tuple[Trace, ...]:
    where = stability.series, stability.point
    own = monitored_points(m for m in snapshot.monitoring if (m.series, m.point) == where)[where]
    stated = tuple(2 * float(one.u) for one in own if one.u is not None)
    traces = [
        Trace(
            name="Monitoring",
            x=_days(stability.dates),
            y=tuple(stability.mean + deviation for deviation in stability.deviations),
            error=stated if len(stated) == len(own) else (),
            readings=tuple(f"{one.measured_on}: {format_number(one.value)}" for one in own),
            marker="square",
            filled=False,
            colour=INK,
        )
    ]
    date_of = dates_of(snapshot)
    dates = {r.participant: date_of(r) for r in snapshot.results if (r.series, r.point) == where}
    results = [
        (
            one.participant,
            day,
            one.value - (one.drift_correction or 0),
            2 * (one.u**2 - (one.u_drift or 0) ** 2) ** 0.5,
        )
        for one in (point.degrees_of_equivalence if point and not point.own_samples else ())
        if (day := dates.get(one.participant))
    ]
    if results:
        traces.append(
            Trace(
                name="Results",
                x=_days([day for _, day, _, _ in results]),
                y=tuple(value for _, _, value, _ in results),
                error=tuple(expanded for _, _, _, expanded in results),
                readings=tuple(
                    f"{name}, {day}: {format_pair(x, U)}" for name, day, x, U in results
                ),
            )
        )
    if point and point.drift and (line := fitted_line(snapshot, *where, [r[1] for r in results])):
        fitted = Trace(
            name="Drift function", x=_days(line.dates), y=line.values, marker="line", colour=MUTED
        )
        traces.insert(0, fitted)
    return tuple(traces)
