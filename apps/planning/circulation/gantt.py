"""The circulation as a Gantt chart: for each visit, the plan above what happened."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from apps.metrology.artefact.snapshot import Visit
from apps.planning.axis import Axis
from apps.planning.circulation.shipments import latest_and_coming
from apps.planning.journey import Stay, by_loop
from apps.planning.models import Step

_DAY = timedelta(days=1)

Span = tuple[str, date, date]  # the kind of bar, and its first and last days


@dataclass(frozen=True)
class Lanes:
    """Each bar is its CSS class and its style."""

    stay: Stay
    planned: list[tuple[str, str]]
    actual: list[tuple[str, str]]


def gantt(stays: Sequence[Stay], today: date) -> tuple[Axis, list[Lanes]]:
    latest = [latest_and_coming(loop)[0] for loop in by_loop(stays).values()]
    spans = []
    for stay in stays:
        is_here = any(step and step.stay is stay for step in latest)
        delayed = stay.expected != stay.visit.planned
        expected = [(f"expected {kind}", a, b) for kind, a, b in _planned(stay.expected)]
        actual = [*(expected if delayed else ()), *_confirmed(stay, today if is_here else None)]
        spans.append((stay, list(_planned(stay.visit.planned)), actual))
    days = [day for _, *lanes in spans for lane in lanes for _, *ends in lane for day in ends]
    axis = Axis.over(days, today)
    return axis, [
        Lanes(stay, _bars(axis, planned), _bars(axis, actual)) for stay, planned, actual in spans
    ]


def _bars(axis: Axis, spans: Sequence[Span]) -> list[tuple[str, str]]:
    return [(kind, axis.span(first, last)) for kind, first, last in spans]


def _planned(visit: Visit) -> Iterator[Span]:
    for left, arrived in (
        (visit.ship_out, visit.measure_from),
        (visit.ship_back, visit.monitor_from),
    ):
        if left and arrived and left < arrived:
            yield "shipping", left, arrived - _DAY
    if visit.monitor_from and visit.monitor_to:
        yield "monitoring", visit.monitor_from, visit.monitor_to
    yield "measuring", visit.measure_from, visit.measure_to


def _confirmed(stay: Stay, today: date | None) -> Iterator[Span]:
    """From each confirmed step to the next; the last lasts until `today`, if that is given."""
    days = [(step, stay.confirmed[step].day) for step in Step if step in stay.confirmed]
    ends = [*(day - _DAY for _, day in days[1:]), today]
    for (step, first), last in zip(days, ends, strict=False):
        if step != Step.RETURNED:
            kind = "measuring" if step == Step.ARRIVED else "shipping"
            yield f"confirmed {kind}", first, max(first, last or first)
