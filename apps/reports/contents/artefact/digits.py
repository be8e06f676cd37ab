"""The decimal places of a series that fixes them. Others go by each figure's uncertainty."""

from collections.abc import Sequence
from statistics import median

from apps.metrology.artefact.relative import Scale
from apps.metrology.artefact.result import PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import places_of, round_significant


def degree_places(
    snapshot: ArtefactSnapshot, points: Sequence[PointResult], scale: Scale | None = None
) -> dict[str, int]:
    """By series. In a relative scale, the places that are as fine as those in the series' unit."""
    places = {one.key: one.decimals for one in snapshot.series if one.decimals is not None}
    for key in places if scale else ():
        own = [p for p in points if p.series == key]
        sizes = [abs(p.reference_of(one)) for p in own for one in p.degrees_of_equivalence]
        if scale and sizes and median(sizes):
            step = 10.0 ** -places[key] * scale.factor / median(sizes)
            places[key] = max(0, places_of(round_significant(3 * step, 1)))
    return places


def reference_places(snapshot: ArtefactSnapshot, points: Sequence[PointResult]) -> dict[str, int]:
    """By series: more than those of its degrees of equivalence, where its least U needs them."""
    places = degree_places(snapshot, points)
    for point in points:
        if point.series in places and point.U:
            places[point.series] = max(places[point.series], places_of(round_significant(point.U)))
    return places
