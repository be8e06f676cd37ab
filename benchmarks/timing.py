"""How every benchmark measures and prints."""

import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterable
from dataclasses import dataclass

HEADING = f"| {'Work':<58} | Measured  | Target         | Note |\n|---|---|---|---|"


@dataclass(frozen=True)
class Timing:
    """Medians, in seconds. `cpu` counts this process only."""

    wall: float
    cpu: float


def measure(work: Callable[[], object], repeats: int = 5, warm_up: bool = True) -> Timing:
    if warm_up:
        work()
    walls, cpus = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    return Timing(statistics.median(walls), statistics.median(cpus))


def slowest(timings: Iterable[Timing]) -> Timing:
    return max(timings, key=lambda timing: timing.wall)


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most that Python and NumPy held at once for `work`."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def report(
    label: str,
    value: float,
    unit: str,
    *,
    at_most: float | None = None,
    at_least: float | None = None,
    remark: str = "",
) -> None:
    """Print one figure as a row of docs/performance.md, with whether it meets its target."""
    verdict = ""
    if at_most is not None:
        verdict = f"≤ {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"≥ {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    figure = f"{value:.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"
    print(f"| {label:<58} | {figure:<9} | {verdict:<14} | {remark} |", flush=True)


def report_time(label: str, timing: Timing, at_most: float | None = None) -> None:
    report(label, timing.wall, "s", at_most=at_most, remark=f"CPU {timing.cpu:.3g} s")


def begin(title: str) -> None:
    """Head a group of rows. A shared machine's pace varies, even where no time is stolen."""
    pace = measure(lambda: sum(number * number for number in range(1_000_000)), repeats=9).wall
    report(f"**{title}**; a million squares are summed in", 1000 * pace, "ms")
