"""An artefact comparison's inputs as named facts, so that two snapshots can be compared."""

from collections.abc import Iterator

from apps.metrology.artefact.points import Point, as_point, point_key
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.differences import Fact, attributes

_SETTINGS = (
    *("point_name", "point_unit", "stability_term", "max_ties", "bootstrap_replicates"),
    *("uncertainty", "coverage", "expand"),
)


def facts(snapshot: ArtefactSnapshot) -> Iterator[Fact]:
    def place(series: str, point: Point) -> str:
        return snapshot.place(series or "every series", as_point(point_key(point)))

    yield Fact("Settings", "", attributes(snapshot, *_SETTINGS))
    for key in snapshot.candidates:
        yield Fact("Candidate methods", key, {})
    for point in snapshot.points:
        yield Fact("Points", point_key(point), {})
    for key, points in snapshot.series_points.items():
        for point in points or (None,):
            yield Fact(f"Points of {key}", point_key(point) or "one value", {})
    for series in snapshot.series:
        yield Fact("Series", series.key, attributes(series, but=["key"]))
    for result in snapshot.results:
        content = attributes(result, "value", "U", "k", "measured_on", "dof")
        yield Fact(f"Results of {result.participant}", place(result.series, result.point), content)
    for participant, system in snapshot.calibration_systems.items():
        yield Fact("Calibration systems", participant, system)
    for visit in snapshot.circulation:
        content = attributes(visit, but=["participant"]) | {"artefacts": ", ".join(visit.artefacts)}
        yield Fact("Circulation", visit.participant, content)
    for monitored in snapshot.monitoring:
        where = place(monitored.series, monitored.point)
        content = attributes(monitored, "value", "u")
        yield Fact(f"Monitoring of {monitored.measured_on}", where, content)
    if drift := snapshot.drift:
        yield Fact("Drift correction", "", attributes(drift) | {"series": ", ".join(drift.series)})
    for loops in snapshot.loops:
        yield Fact("Loops", ", ".join(loops.series), attributes(loops, "correlation"))
    for each in snapshot.correlations:
        group = f"Correlation of {each.first} and {each.second}"
        yield Fact(group, each.series, attributes(each, "r"))
    for assigned in snapshot.assigned:
        group = f"Assigned value of {assigned.participant or 'all laboratories'}"
        content = attributes(assigned, "value", "U", "k")
        yield Fact(group, place(assigned.series, assigned.point), content)
    if link := snapshot.link:
        yield Fact("Link", "", attributes(link, "earlier_comparison"))
        for earlier in link.equivalences:
            where = place(earlier.series, earlier.point)
            content = attributes(earlier, "d", "U", "reference") | {"r": earlier.r or None}
            yield Fact(f"Link through {earlier.participant}", where, content)
    for exclusion in snapshot.exclusions:
        where = place(exclusion.series, exclusion.point)
        yield Fact(f"Exclusion of {exclusion.participant}", where, {"reason": exclusion.reason})
    for floor in snapshot.floors:
        group = f"Uncertainty floor of {floor.participant or 'all laboratories'}"
        yield Fact(group, place(floor.series, floor.point), attributes(floor, "u", "reason"))
    for withdrawal in snapshot.withdrawals:
        yield Fact(f"Withdrawal of {withdrawal.artefact}", "", {"reason": withdrawal.reason})
