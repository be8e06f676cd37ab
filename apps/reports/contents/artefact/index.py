"""The degrees of equivalence that the public index lists."""

from collections.abc import Iterator
from dataclasses import replace

from apps.metrology.artefact import headline
from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import Deviation
from apps.reports.contents.artefact.digits import degree_places
from apps.reports.contents.index_entries import Entry, degree_of


def entries(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[Entry]:
    result = headline.without_doubtful_links(snapshot, result)
    for series in snapshot.series:
        points = [point for point in result.points if point.series == series.key]
        scale = scale_for(points) if series.relative and points else None
        places = degree_places(snapshot, points).get(series.key)
        relative_places = degree_places(snapshot, points, scale).get(series.key)
        for point in points:
            where = {"series": series.key, "point": point.point, "point_unit": snapshot.point_unit}
            if snapshot.link and point.link:
                where["linked_to"] = snapshot.link.earlier_comparison
            for one in headline.equivalences(point):
                degree = degree_of(one, unit=series.unit, places=places, **where)
                bare = Deviation(d=one.d, U=one.U)
                if scale and (share := scale.deviation(bare, point.reference_of(one))):
                    degree = replace(
                        degree,
                        relative_unit=scale.symbol,
                        relative=share,
                        relative_places=relative_places,
                    )
                yield one.participant, one.participant, degree
