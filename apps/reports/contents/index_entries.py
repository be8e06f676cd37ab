"""The degrees of equivalence that a published comparison gives to the public index."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from apps.metrology.artefact import headline
from apps.metrology.artefact.points import AtPoint, Point
from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import DegreeOfEquivalence, Deviation


@dataclass(frozen=True, kw_only=True)
class Degree(Deviation, AtPoint):
    in_reference: bool
    unit: str
    # Where it holds, in an artefact comparison.
    series: str = ""
    point: Point = None
    point_unit: str = ""
    # The earlier comparison from whose reference value it is measured, if it is linked.
    linked_to: str = ""
    # In a relative series: "%" or "ppm", and d and U in that.
    relative_unit: str = ""
    relative: Deviation | None = None


# The institute, its instrument, and a degree of equivalence.
Entry = tuple[str, str, Degree]


def _degree(one: DegreeOfEquivalence, **where: Any) -> Degree:
    """Under an assigned value nobody is in the reference, and only a stated reason is marked."""
    return Degree(d=one.d, U=one.U, in_reference=one.in_reference or not one.reason, **where)


def of_network(snapshot: NetworkSnapshot, result: NetworkResult) -> Iterator[Entry]:
    owners = {instrument.name: instrument.institute for instrument in snapshot.instruments}
    for one in result.degrees_of_equivalence:
        yield owners[one.participant], one.participant, _degree(one, unit="µGal")


def of_artefacts(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[Entry]:
    result = headline.without_doubtful_links(snapshot, result)
    for series in snapshot.series:
        points = [point for point in result.points if point.series == series.key]
        scale = scale_for(points) if series.relative and points else None
        for point in points:
            where = {"series": series.key, "point": point.point, "point_unit": snapshot.point_unit}
            if snapshot.link and point.link:
                where["linked_to"] = snapshot.link.earlier_comparison
            for one in headline.equivalences(point):
                degree = _degree(one, unit=series.unit, **where)
                bare = Deviation(d=one.d, U=one.U)
                if scale and (share := scale.deviation(bare, point.reference_of(one))):
                    degree = replace(degree, relative_unit=scale.symbol, relative=share)
                yield one.participant, one.participant, degree
