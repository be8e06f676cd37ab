"""An artefact against time: its monitoring, the line through that, and the results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from apps.metrology.artefact import drift
from apps.metrology.artefact.branch import on_branch
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import Stability
from apps.metrology.artefact.snapshot import (
    ArtefactSnapshot,
    Drift,
    MonitoringResult,
    Result,
    Series,
)
from apps.metrology.errors import InputError
from apps.metrology.result import COVERAGE_FACTOR
from apps.metrology.rounding import format_number, format_value
from apps.presentation.figure import INK, Graph, Trace, day_number, style
from apps.presentation.wording import per


class History(NamedTuple):
    graph: Graph
    # Whether the line is that of the correction, and not just one that is fitted to be seen.
    corrects: bool
    problems: Sequence[str]
    undated: Sequence[str]


def history(
    snapshot: ArtefactSnapshot,
    series: Series,
    point: Point,
    results: Sequence[Result] = (),
    epoch: date | None = None,
) -> History:
    """Of one point, which must have been monitored. Bars and the band show ±2u."""
    monitored = [m for m in snapshot.monitoring if (m.series, m.point) == (series.key, point)]
    monitored.sort(key=lambda each: each.measured_on)
    corrects = bool(snapshot.drift and snapshot.drift.corrects(series.key))
    fitted = snapshot if corrects else replace(snapshot, drift=Drift(model="linear"))
    date_of = drift.dates_of(snapshot)
    dated = [(day, each) for each in results if (day := date_of(each))]
    line, problems = None, list[str]()
    try:
        line = drift.fitted_line(fitted, series.key, point, also=[day for day, _ in dated])
    except InputError as error:
        problems += error.messages if corrects else ()
    centre = Decimal(str(line.values[0])) if line else monitored[0].value

    def placed(value: Decimal) -> float:
        return float(on_branch(value, centre, series.period) if series.period else value)

    traces = _line(line, "Drift function" if corrects else "Fitted line") if line else []
    traces.append(_monitoring(monitored, placed))
    if dated:
        traces.append(_results(series, dated, placed))
    graph = Graph(
        traces=tuple(traces),
        y_title=f"Value{per(series.unit)}",
        dates=True,
        marks=((day_number(epoch), "Epoch"),) if epoch else (),
    )
    return History(graph, corrects, problems, [e.participant for e in results if not date_of(e)])


def stability_graph(monitored: Mapping[str, Stability], unit: str) -> Graph:
    """Several named points against time, each about its own mean."""
    traces = tuple(
        Trace(
            name=name,
            x=tuple(map(day_number, one.dates)),
            y=one.deviations,
            readings=tuple(
                f"{name}, {day}: {format_value(deviation, one.u)} {unit}".rstrip()
                for day, deviation in zip(one.dates, one.deviations, strict=True)
            ),
            marker=style(number)[0],
            colour=style(number)[1],
            joined=True,
        )
        for number, (name, one) in enumerate(monitored.items())
    )
    title = f"Deviation from the mean{per(unit)}"
    return Graph(traces=traces, y_title=title, dates=True, zero_line=True)


def _monitoring(results: Sequence[MonitoringResult], placed: Callable[[Decimal], float]) -> Trace:
    bars = tuple(COVERAGE_FACTOR * float(each.u or 0) for each in results)
    return Trace(
        name="Monitoring",
        x=tuple(day_number(each.measured_on) for each in results),
        y=tuple(placed(each.value) for each in results),
        error=bars * any(bars),
        readings=tuple(f"Monitoring, {e.measured_on}: {format_number(e.value)}" for e in results),
        marker="square",
        filled=False,
        colour=INK,
    )


def _results(
    series: Series, dated: Sequence[tuple[date, Result]], placed: Callable[[Decimal], float]
) -> Trace:
    return Trace(
        name="Results, as submitted",
        x=tuple(day_number(day) for day, _ in dated),
        y=tuple(placed(each.value) for _, each in dated),
        error=tuple(COVERAGE_FACTOR * float(series.absolute(e.U / e.k, e.value)) for _, e in dated),
        readings=tuple(f"{e.participant}, {day}: {format_number(e.value)}" for day, e in dated),
        labels=tuple(each.participant for _, each in dated),
    )


def _line(line: drift.Line, name: str) -> list[Trace]:
    curve = Trace(name=name, x=tuple(map(day_number, line.dates)), y=line.values, colour=INK)
    margins = tuple(COVERAGE_FACTOR * u for u in line.u)
    return [
        replace(curve, name="±2u of the line", error=margins, marker="band"),
        replace(curve, marker="line", dashed=True),
    ]
