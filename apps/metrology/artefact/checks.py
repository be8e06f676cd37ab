"""What an artefact comparison's snapshot must satisfy before it is evaluated."""

from collections.abc import Iterator

from apps.metrology import checks
from apps.metrology.artefact.dependence_checks import setting_faults
from apps.metrology.artefact.names import Names
from apps.metrology.artefact.options import snapshot_faults
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result

__all__ = ["faults", "monitoring_faults", "setting_faults"]

_MOST_TIES = 100
_REPLICATES = range(1_000, 100_001)


def faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    yield from _setting(snapshot)
    yield from _results(snapshot)
    yield from _decisions(snapshot)
    yield from setting_faults(snapshot)


def monitoring_faults(snapshot: ArtefactSnapshot) -> Iterator[str]:
    names = Names(snapshot)
    for result in snapshot.monitoring:
        sound = checks.is_number(result.value) and (
            result.u is None or checks.is_positive(result.u)
        )
        if sound and result.point in names.points.get(result.series, ()):
            continue
        place = f"Monitoring of {result.measured_on}, {snapshot.place(result.series, result.point)}"
        yield from names.unplaced(place, None, result.series, result.point)
        yield from checks.number(place, "the value", result.value)
        if result.u is not None:
            yield from checks.positive(place, "u", result.u)


def _setting(snapshot: ArtefactSnapshot) -> Iterator[str]:
    yield from checks.unique("participant", (each.name for each in snapshot.participants))
    yield from checks.unique("series", (series.key for series in snapshot.series))
    yield from checks.unique("point", snapshot.points)
    for key, points in snapshot.series_points.items():
        yield from checks.known("Points", "series", key, [each.key for each in snapshot.series])
        yield from checks.unique(f"point of {key}", points)
    for series in snapshot.series:
        if series.period is not None:
            yield from checks.positive(f"Series {series.key}", "the period", series.period)
    yield from snapshot_faults(snapshot)
    if not 0 <= snapshot.max_ties <= _MOST_TIES:
        yield f"Settings: max_ties is {snapshot.max_ties}, but must be from 0 to {_MOST_TIES}."
    if snapshot.bootstrap_replicates and snapshot.bootstrap_replicates not in _REPLICATES:
        yield (
            f"Settings: bootstrap_replicates is {snapshot.bootstrap_replicates}, but must be "
            f"0, or from {_REPLICATES[0]} to {_REPLICATES[-1]}."
        )


def _results(snapshot: ArtefactSnapshot) -> Iterator[str]:
    names, seen = Names(snapshot), set()
    for result in snapshot.results:
        key = participant, series, point = result.participant, result.series, result.point
        repeated = key in seen
        seen.add(key)
        u = None
        if series in names.series and _has_numbers(result):
            u = names.series[series].absolute(result.U / result.k, result.value)
        known = participant in names.participants and point in names.points.get(series, ())
        if known and not repeated and u is not None and checks.is_positive(u):
            continue
        # Thousands of results are sound, so only a faulty one is put into words.
        place = f"{participant}, {snapshot.place(series, point)}"
        yield from names.unplaced(place, participant, series, point)
        yield from checks.number(place, "the value", result.value)
        yield from checks.positive(place, "U", result.U)
        yield from checks.positive(place, "k", result.k)
        if result.dof is not None:
            yield from checks.positive(place, "the number of degrees of freedom", result.dof)
        if repeated:
            yield f"{place}: there is more than one result. Keep one."
        if u is not None:
            yield from checks.positive(place, f"with the value {result.value}, the absolute u", u)


def _has_numbers(result: Result) -> bool:
    positive = checks.is_positive(result.U) and checks.is_positive(result.k)
    positive &= result.dof is None or checks.is_positive(result.dof)
    return positive and checks.is_number(result.value)


def _decisions(snapshot: ArtefactSnapshot) -> Iterator[str]:
    names = Names(snapshot)
    for exclusion in snapshot.exclusions:
        place = f"Exclusion of {exclusion.participant}"
        yield from names.unknown(
            place, exclusion.participant, exclusion.series or None, exclusion.point
        )
        yield from checks.reasoned(place, exclusion.reason)
    for floor in snapshot.floors:
        place = f"Uncertainty floor in {floor.series}"
        yield from names.unknown(place, floor.participant or None, floor.series, floor.point)
        yield from checks.positive(place, "u", floor.u)
        yield from checks.reasoned(place, floor.reason)
    artefacts = {series.artefact for series in snapshot.series}
    for withdrawal in snapshot.withdrawals:
        place = f"Withdrawal of {withdrawal.artefact}"
        yield from checks.known(place, "artefact", withdrawal.artefact, artefacts)
        yield from checks.reasoned(place, withdrawal.reason)
