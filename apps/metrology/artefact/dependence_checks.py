"""Checks of what makes results depend on each other: drift, loops, correlations, outside values.

None needs results or monitoring, so a set-up can be checked before there are any.
"""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from apps.metrology import checks
from apps.metrology.artefact.correlations import is_positive_definite, stated_correlation
from apps.metrology.artefact.names import Names
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import DRIFT_MODELS, ArtefactSnapshot


def setting_faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    names = Names(snapshot)
    yield from _drift(snapshot, names)
    stated = [*_loops(snapshot, names), *_correlations(snapshot, names)]
    yield from stated or _impossible(snapshot)
    yield from _assigned(snapshot, names)
    yield from _link(snapshot, names)


def _coefficient(place: str, name: str, r: Decimal) -> Iterator[str]:
    if not (r.is_finite() and abs(r) < 1):
        yield f"{place}: {name} is {r}, but a correlation must be above −1 and below 1."


def _drift(snapshot: ArtefactSnapshot, names: Names) -> Iterator[str]:
    if drift := snapshot.drift:
        if drift.model not in DRIFT_MODELS:
            yield f"Drift: “{drift.model}” is not a model. Choose from: {', '.join(DRIFT_MODELS)}."
        for key in drift.series:
            yield from names.unknown("Drift", series=key)
    artefacts = {series.artefact for series in snapshot.series}
    for visit in snapshot.circulation:
        for name in visit.artefacts:
            yield from checks.known(f"Visit to {visit.participant}", "artefact", name, artefacts)


def _loops(snapshot: ArtefactSnapshot, names: Names) -> Iterator[str]:
    for key, count in Counter(key for each in snapshot.loops for key in each.series).items():
        if count > 1:
            yield f"Loops: the series “{key}” is listed {count} times; it can be one loop only."
    for loops in snapshot.loops:
        place = f"Loops {', '.join(loops.series)}".strip()
        yield from _coefficient(place, "the correlation", loops.correlation)
        for key in loops.series:
            yield from names.unknown(place, series=key)
        tied = [names.series[key] for key in loops.series if key in names.series]
        if len(loops.series) < 2:
            yield f"{place}: loops tie at least two series together."
        if len({(each.unit, each.relative, each.period) for each in tied}) > 1:
            yield f"{place}: the series must have the same unit, kind of uncertainty and period."
        for each in tied if len(tied) > 1 else ():
            if not any(names.points[each.key] & names.points[o.key] for o in tied if o is not each):
                yield f"{place}: {each.key} has no point in common with the other loops."


def _correlations(snapshot: ArtefactSnapshot, names: Names) -> Iterator[str]:
    seen = set()
    for each in snapshot.correlations:
        place = f"Correlation of {each.first} and {each.second}"
        yield from names.unknown(place, each.first, each.series or None)
        yield from names.unknown(place, each.second)
        yield from _coefficient(place, "r", each.r)
        if each.first == each.second:
            yield f"{place}: a correlation is between two different laboratories."
        if (key := (frozenset((each.first, each.second)), each.series)) in seen:
            yield f"{place}: it is stated more than once. Keep one."
        seen.add(key)


def _impossible(snapshot: ArtefactSnapshot) -> Iterator[str]:
    """Within each series. Across loops it depends on who measured where, so a run checks that."""
    for key in dict.fromkeys(["", *(each.series for each in snapshot.correlations)]):
        stated = [each for each in snapshot.correlations if each.series in ("", key)]
        whose = [(n, key) for n in dict.fromkeys(n for c in stated for n in (c.first, c.second))]
        matrix = stated_correlation(whose, stated)
        if not whose or is_positive_definite(matrix):
            continue
        # Leave out every laboratory without which the others are still impossible.
        kept = list(range(len(whose)))
        for index in range(len(whose)):
            rest = [each for each in kept if each != index]
            kept = kept if is_positive_definite(matrix[rest][:, rest]) else rest
        yield (
            f"The correlations of {', '.join(whose[index][0] for index in kept)}"
            f"{f' in {key}' if key else ''} are impossible together: their matrix is not positive "
            "definite. Laboratories that are strongly correlated with a third must also be "
            "correlated with each other."
        )
        return


def _assigned(snapshot: ArtefactSnapshot, names: Names) -> Iterator[str]:
    owners: dict[tuple[str, Point], set[str]] = {}
    for each in snapshot.assigned:
        whose = f" of {each.participant}" * bool(each.participant)
        place = f"Assigned value{whose}, {snapshot.place(each.series, each.point)}"
        yield from names.unplaced(place, each.participant or None, each.series, each.point)
        yield from checks.number(place, "the value", each.value)
        yield from checks.positive(place, "U", each.U)
        yield from checks.positive(place, "k", each.k)
        series = names.series.get(each.series)
        if series and series.relative and each.value.is_zero():
            yield f"{place}: the value cannot be 0 where U is a percentage of it."
        others = owners.setdefault((each.series, each.point), set())
        if each.participant in others:
            yield f"{place}: it is given more than once. Keep one."
        elif others and ("" in others or not each.participant):
            yield f"{place}: give one value for all, or one for each participant, but not both."
        others.add(each.participant)


def _link(snapshot: ArtefactSnapshot, names: Names) -> Iterator[str]:
    seen = set()
    for earlier in snapshot.link.equivalences if snapshot.link else ():
        key = earlier.participant, earlier.series, earlier.point
        place = f"Link through {earlier.participant}, {snapshot.place(*key[1:])}"
        yield from names.unplaced(place, *key)
        yield from checks.number(place, "d", earlier.d)
        yield from checks.positive(place, "U", earlier.U)
        yield from _coefficient(place, "r", earlier.r)
        series = names.series.get(earlier.series)
        if series and series.relative and earlier.reference is not None:
            size = earlier.reference.copy_abs()
            yield from checks.positive(place, "the size of the earlier reference value", size)
        if key in seen:
            yield f"{place}: there is more than one earlier degree of equivalence. Keep one."
        seen.add(key)
