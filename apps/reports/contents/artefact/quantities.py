"""The figures of an artefact comparison that the pilot's text can cite."""

from collections.abc import Iterator
from statistics import stdev

from apps.metrology.artefact.points import point_key
from apps.metrology.artefact.result import ArtefactResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import round_pair, round_significant
from apps.reports.contents.artefact.digits import degree_places, reference_places
from apps.reports.contents.artefact.results import reference_cells
from apps.reports.contents.quantity import Quantity, of_degree, of_reference, of_scatter, with_unit
from apps.reports.contents.wording import guests


def quantities(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[Quantity]:
    series, outside = {one.key: one for one in snapshot.series}, guests(snapshot)
    places = degree_places(snapshot, result.points)
    finer = reference_places(snapshot, result.points)
    for point in result.points:
        where = ", ".join(filter(None, (point.series, point_key(point.point))))
        unit = series[point.series].unit
        value, expanded = reference_cells(point, finer)
        if value is not None and expanded is not None:
            yield from of_reference(where, value, expanded, point.u or 0, unit)
        yield from _at_point(where, point, unit, places.get(point.series))
        ds = [one.d for one in point.degrees_of_equivalence if one.participant not in outside]
        deviation = stdev(ds) if len(ds) > 1 else None
        yield from of_scatter(where, deviation, point.consistency, unit)


def _at_point(where: str, point: PointResult, unit: str, places: int | None) -> Iterator[Quantity]:
    if point.tau is not None:
        yield Quantity("tau", where, with_unit(unit, round_significant(point.tau)))
    for one in point.degrees_of_equivalence:
        whose = f"{one.participant}, {where}"
        if point.own_samples:
            value, u = point.reference_of(one), one.u_reference or 0
            yield from of_reference(whose, *round_pair(value, 2 * u), u, unit)
        yield from of_degree("doe", whose, one, unit, places)
    for linked in point.link.degrees_of_equivalence if point.link else ():
        yield from of_degree("linked", f"{linked.participant}, {where}", linked, unit, places)
