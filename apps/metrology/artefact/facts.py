"""An artefact comparison's inputs as named facts, so that two snapshots can be compared."""

from collections.abc import Iterator
from decimal import Decimal

from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.differences import Fact, attributes

_SETTINGS = ("point_name", "point_unit", "stability_term", "max_ties", "bootstrap_replicates")


def facts(snapshot: ArtefactSnapshot) -> Iterator[Fact]:
    def place(series: str, point: Decimal | None) -> str:
        series = series or "every series"
        return series if point is None else snapshot.place(series, point.normalize())

    yield Fact("Settings", "", attributes(snapshot, *_SETTINGS))
    for point in snapshot.points:
        yield Fact("Points", f"{point.normalize():f}", {})
    for series in snapshot.series:
        yield Fact("Series", series.key, attributes(series, but=["key"]))
    for result in snapshot.results:
        content = attributes(result, "value", "U", "k")
        yield Fact(f"Results of {result.participant}", place(result.series, result.point), content)
    for participant, system in snapshot.calibration_systems.items():
        yield Fact("Calibration systems", participant, system)
    for visit in snapshot.circulation:
        yield Fact("Circulation", visit.participant, attributes(visit, but=["participant"]))
    for monitored in snapshot.monitoring:
        where = place(monitored.series, monitored.point)
        yield Fact(f"Monitoring of {monitored.measured_on}", where, {"value": monitored.value})
    if link := snapshot.link:
        yield Fact("Link", "", attributes(link, "earlier_comparison"))
        for earlier in link.equivalences:
            where = place(earlier.series, earlier.point)
            yield Fact(f"Link through {earlier.participant}", where, attributes(earlier, "d", "U"))
    for exclusion in snapshot.exclusions:
        where = place(exclusion.series, exclusion.point)
        yield Fact(f"Exclusion of {exclusion.participant}", where, {"reason": exclusion.reason})
    for floor in snapshot.floors:
        group = f"Uncertainty floor of {floor.participant or 'all laboratories'}"
        yield Fact(group, place(floor.series, floor.point), attributes(floor, "u", "reason"))
    for withdrawal in snapshot.withdrawals:
        yield Fact(f"Withdrawal of {withdrawal.artefact}", "", {"reason": withdrawal.reason})
