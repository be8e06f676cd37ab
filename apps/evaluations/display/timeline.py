"""Monitoring results and the laboratories' results against time, with the line through them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from apps.evaluations.display import figures
from apps.metrology.artefact import drift
from apps.metrology.artefact.branch import on_branch
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Drift, Result, Series
from apps.metrology.errors import InputError
from apps.metrology.result import COVERAGE_FACTOR
from apps.metrology.rounding import format_number


class Timeline(NamedTuple):
    figure: figures.Figure
    # Whether the line is that of the correction, and not just one that is fitted to be seen.
    corrects: bool
    problems: Sequence[str]
    undated: Sequence[str]


def timeline(
    snapshot: ArtefactSnapshot,
    series: Series,
    point: Point,
    results: Sequence[Result] = (),
    epoch: date | None = None,
) -> Timeline:
    """`snapshot.monitoring` holds that of this point, which must have some."""
    monitored = sorted(snapshot.monitoring, key=lambda each: each.measured_on)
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
    traces.append(
        _with_bars(
            "Monitoring",
            [
                (e.measured_on, placed(e.value), float(e.u or 0) * COVERAGE_FACTOR)
                for e in monitored
            ],
            [f"Monitoring, {e.measured_on}: {format_number(e.value)}" for e in monitored],
            {"color": figures.INK, "symbol": "square", "size": 7},
        )
    )
    if dated:
        traces.append(
            _with_bars(
                "Results, as submitted",
                [(day, placed(each.value), _expanded(series, each)) for day, each in dated],
                [f"{e.participant}, {day}: {format_number(e.value)}" for day, e in dated],
                {"color": figures.ACCENT, "symbol": "circle", "size": 9},
            )
            | {
                "mode": "markers+text",
                "text": [figures.label(f" {each.participant}") for _, each in dated],
                "textposition": "bottom right",
                "textfont": {"size": 11, "color": figures.ACCENT},
                "cliponaxis": False,
            }
        )
    days = [each.measured_on for each in monitored] + [day for day, _ in dated]
    drawn = _against_time(traces, days, epoch, series.unit)
    return Timeline(drawn, corrects, problems, [e.participant for e in results if not date_of(e)])


def _expanded(series: Series, result: Result) -> float:
    return COVERAGE_FACTOR * float(series.absolute(result.U / result.k, result.value))


def _with_bars(
    name: str, rows: Sequence[tuple[date, float, float]], texts: list[str], marker: figures.Trace
) -> figures.Trace:
    days, values, bars = zip(*rows, strict=True)
    error_y = {"array": bars, "color": marker["color"], "thickness": 1.2, "width": 3}
    return figures.markers(
        name,
        [day.isoformat() for day in days],
        values,
        texts,
        marker=marker,
        error_y=error_y | {"visible": any(bars)},
    )


def _line(line: drift.Line, name: str) -> list[figures.Trace]:
    days = [day.isoformat() for day in line.dates]
    plain = {"mode": "lines", "hoverinfo": "skip"}
    margins = [COVERAGE_FACTOR * u for u in line.u]
    upper, lower = (
        [value + sign * margin for value, margin in zip(line.values, margins, strict=True)]
        for sign in (1, -1)
    )
    band = {"fill": "toself", "fillcolor": "rgba(135,148,160,0.2)", "line": {"width": 0}}
    stroke = {"color": figures.INK, "width": 1.3, "dash": "dash"}
    return [
        figures.markers(
            "±2u of the line", days + days[::-1], upper + lower[::-1], [], **plain, **band
        ),
        figures.markers(name, days, list(line.values), [], **plain, line=stroke),
    ]


def _against_time(
    traces: list[figures.Trace], days: Sequence[date], epoch: date | None, unit: str
) -> figures.Figure:
    first, last = min(*days, epoch or days[0]), max(*days, epoch or days[0])
    # Left to itself, plotly would span two milliseconds around a single day.
    margin = max((last - first) / 12, timedelta(days=7 * (first == last)))
    x = figures.axis("Date", type="date", range=[str(first - margin), str(last + margin)])
    drawn = figures.figure(traces, x, figures.axis("Value", unit, zeroline=False), height=440)
    if epoch:
        at = {"xref": "x", "yref": "paper"}
        stroke = {"color": figures.EDGE, "width": 1, "dash": "dot"}
        ends = {"x0": str(epoch), "x1": str(epoch), "y0": 0, "y1": 1}
        drawn["layout"]["shapes"] = [{"type": "line", **at, **ends, "line": stroke}]
        text = {"text": "Epoch", "showarrow": False, "xanchor": "left", "yanchor": "top"}
        drawn["layout"]["annotations"] = [{**at, "x": str(epoch), "y": 1, **text}]
    return drawn
