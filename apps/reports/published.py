"""What published comparisons give to the public index, and to later comparisons' links."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from uuid import uuid5

import msgspec
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.extensions import Vouched
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.evaluations.published import Figures
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.index_entries import Degree as Degree
from apps.reports.contents.report import publishable
from apps.reports.contents.wording import guests
from apps.reports.models import PublishedResult, ReportVersion


def record(viewer: Viewer, run: Run) -> None:
    """In the transaction that publishes a report. It replaces the comparison's earlier entry."""
    comparison = viewer.comparison
    found: dict[tuple[str, str], list[Degree]] = defaultdict(list)
    entries_of = CONTENTS[comparison.design].index_entries
    for institute, instrument, degree in entries_of(run.snapshot, run.result):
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
