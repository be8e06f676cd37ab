"""Who is not equivalent and where, in words that say no more than the tables."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from apps.metrology.artefact import headline
from apps.metrology.artefact.points import Point, point_text
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import Deviation
from apps.reports.contents.artefact.setting import earlier_name
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import counted, guests, listed, quantity
from apps.reports.document.blocks import items, paragraph
from apps.reports.document.text import Span, plain

# One laboratory's results, or one pair's, by series and then by point.
BySeries = dict[str, dict[Point, Deviation]]

_SHORTEST_RANGE = 3
_MOST_PLACES = 4  # that are named one by one
_MOST_IN_A_SUMMARY = 3
_HERTZ = ((9, "GHz"), (6, "MHz"), (3, "kHz"))


def summary(snapshot: ArtefactSnapshot, result: ArtefactResult) -> str:
    """For the abstract: everything where that is short, and otherwise who."""
    found = _disagreeing(snapshot, result)
    if sum(map(len, found.values())) > _MOST_IN_A_SUMMARY:
        return f"The results that are not equivalent are those of {listed(found)}."
    return " ".join(f"{name} is not equivalent {'; '.join(own)}." for name, own in found.items())


def disagreements(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    """For the conclusions: what the summary has no room for."""
    found = _disagreeing(snapshot, result)
    if sum(map(len, found.values())) <= _MOST_IN_A_SUMMARY:
        return ()
    linked = f", to {earlier_name(snapshot)} where they are linked" * bool(snapshot.link)
    lines = [(Span(name, bold=True), *plain(f" {'; '.join(own)}.")) for name, own in found.items()]
    everyone = _by_laboratory(snapshot, result)
    agreeing = [name for name in everyone if name not in found]
    rest = paragraph("Every result of {} is equivalent.", listed(agreeing))
    opening = paragraph(
        "These results have |*d*| > *U*{}. “High” or “low” says that all those named lie on that "
        "side of the reference:",
        linked,
    )
    return opening, items(lines), *[rest] * bool(agreeing)


def phrases(snapshot: ArtefactSnapshot, results: BySeries, signed: bool = True) -> list[str]:
    """One for each series in which some result has |d| > U."""
    found = []
    for key, own in results.items():
        if not (failing := [one for one in own.values() if not one.equivalent]):
            continue
        signs = {one.d > 0 for one in failing}
        remarks = [f"{len(failing)} of {len(own)} points"] * (1 < len(failing) < len(own))
        remarks += ["high" if signs.pop() else "low"] if signed and len(signs) == 1 else []
        place = f"in {key} {_where(own, snapshot.point_unit)}".strip()
        found.append(place + f" ({', '.join(remarks)})" * bool(remarks))
    return found


def _by_laboratory(snapshot: ArtefactSnapshot, result: ArtefactResult) -> dict[str, BySeries]:
    found: dict[str, BySeries] = {one.name: {} for one in snapshot.participants}
    for point in result.points:
        for one in headline.equivalences(point):
            found[one.participant].setdefault(point.series, {})[point.point] = one
    outside = guests(snapshot)
    return {name + " (pilot study)" * (name in outside): own for name, own in found.items() if own}


def _disagreeing(snapshot: ArtefactSnapshot, result: ArtefactResult) -> dict[str, list[str]]:
    found = {name: phrases(snapshot, own) for name, own in _by_laboratory(snapshot, result).items()}
    return {name: own for name, own in found.items() if own}


def _where(results: dict[Point, Deviation], unit: str) -> str:
    failing = [point for point, one in results.items() if not one.equivalent]
    if failing == [None]:
        return ""
    if len(failing) == len(results) >= _SHORTEST_RANGE:
        return f"at all {len(results)} points"
    numbers = sorted(point for point in results if isinstance(point, Decimal))
    if len(numbers) < len(results):
        return f"for {listed(map(point_text, failing))}"
    return listed(_ranges(numbers, [not results[point].equivalent for point in numbers], unit))


def _ranges(points: Sequence[Decimal], failing: Sequence[bool], unit: str) -> Iterator[str]:
    """A range is named only where every result within it fails."""
    names = [_named(point, unit) for point in points]
    runs = [list(run) for fails, run in groupby(range(len(points)), failing.__getitem__) if fails]
    longest = sorted(runs, key=len, reverse=True)[:_MOST_PLACES]
    ranges = sorted(run for run in longest if len(run) >= _SHORTEST_RANGE)
    for first, *_, last in ranges:
        if last == len(points) - 1:
            yield f"above {names[first - 1]}"
        elif first == 0:
            yield f"below {names[last + 1]}"
        else:
            yield f"from {names[first]} to {names[last]}"
    single = [names[n] for run in runs if run not in ranges for n in run]
    if len(single) > _MOST_PLACES:
        points_there = counted(len(single), f"{'other ' * bool(ranges)}point")
        yield f"at {points_there} between {single[0]} and {single[-1]}"
    elif single:
        yield f"at {listed(single)}"


def _named(point: Decimal, unit: str) -> str:
    for power, multiple in _HERTZ if unit == "Hz" else ():
        if point.adjusted() >= power:
            return quantity(point.scaleb(-power).normalize(), multiple)
    return quantity(point, unit)
