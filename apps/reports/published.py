"""What published comparisons give to the public index, and to later comparisons' links."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any
from uuid import uuid5

import msgspec
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.extensions import Vouched
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.viewer import Viewer
from apps.evaluations.earlier import without_doubtful_links
from apps.evaluations.models import Run
from apps.evaluations.published import Figures
from apps.metrology.artefact import headline
from apps.metrology.artefact.points import AtPoint, Point
from apps.metrology.artefact.relative import scale_for
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import DegreeOfEquivalence, Deviation
from apps.reports.contents.report import publishable
from apps.reports.contents.wording import guests
from apps.reports.models import PublishedResult, ReportVersion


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
_Entry = tuple[str, str, Degree]


def _degree(one: DegreeOfEquivalence, **where: Any) -> Degree:
    """Under an assigned value nobody is in the reference, and only a stated reason is marked."""
    return Degree(d=one.d, U=one.U, in_reference=one.in_reference or not one.reason, **where)


def _of_network(snapshot: NetworkSnapshot, result: NetworkResult) -> Iterator[_Entry]:
    owners = {instrument.name: instrument.institute for instrument in snapshot.instruments}
    for one in result.degrees_of_equivalence:
        yield owners[one.participant], one.participant, _degree(one, unit="µGal")


def _of_artefacts(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[_Entry]:
    result = without_doubtful_links(snapshot, result)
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


_ENTRIES: dict[str, Callable[[Any, Any], Iterator[_Entry]]] = {
    "network": _of_network,
    "artefact": _of_artefacts,
}


def record(viewer: Viewer, run: Run) -> None:
    """In the transaction that publishes a report. It replaces the comparison's earlier entry."""
    comparison = viewer.comparison
    found: dict[tuple[str, str], list[Degree]] = defaultdict(list)
    for institute, instrument, degree in _ENTRIES[comparison.design](run.snapshot, run.result):
        found[institute, instrument].append(degree)
    outside, now = guests(run.snapshot), timezone.now()
    revision = comparison.published_results.values("revision").distinct().count()
    PublishedResult.objects.bulk_create(
        PublishedResult(
            comparison=comparison,
            revision=revision,
            created_at=now,
            institute=institute,
            instrument=instrument,
            in_pilot_study=institute in outside,
            count=len(degrees),
            count_equivalent=sum(degree.equivalent for degree in degrees),
            degrees=msgspec.json.encode(degrees).decode(),
        )
        for (institute, instrument), degrees in found.items()
    )
    text = "Entered the degrees of equivalence in the public index."
    for entries in list(vouched(comparison))[revision:]:
        audit.record(
            viewer, "indexed", text, Audience.MEMBERS, subject=(entries.id, entries.sha256)
        )


def vouched(comparison: Comparison) -> Iterator[Vouched]:
    """The rows of each revision as one thing; the first has the comparison's own id."""
    fields = ("institute", "instrument", "in_pilot_study", "count", "count_equivalent", "degrees")
    revisions = defaultdict(list)
    for revision, *row in comparison.published_results.values_list("revision", *fields):
        revisions[revision].append(row)
    for revision, rows in sorted(revisions.items()):
        sha256 = hashlib.sha256(json.dumps(sorted(rows)).encode()).hexdigest()
        key = uuid5(comparison.pk, str(revision)) if revision else comparison.pk
        yield Vouched(key, "The entry in the public index", sha256)


def degrees_of(result: PublishedResult) -> list[Degree]:
    return msgspec.json.decode(result.degrees, type=list[Degree])


def naturally(name: str) -> str:
    """AG-2 comes before AG-10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name.casefold())


def figures(viewer: Viewer) -> Figures | None:
    """The inputs and results of the latest public report, as its data package has them."""
    version = ReportVersion.objects.visible_to(viewer).public().first()
    if version is None or version.run is None:
        return None
    run = version.run
    return publishable(run.snapshot, run.result), replace(run.result, suspects=())
