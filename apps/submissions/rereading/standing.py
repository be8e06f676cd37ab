"""Which submissions read differently now, and when their new reading needs nobody's agreement."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import OuterRef, Q, Subquery, TextField, Value
from django.db.models.functions import Coalesce

from apps import __version__
from apps.comparisons.models import Instrument
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import Observation
from apps.submissions import contents, sources
from apps.submissions.budgets.designs import design_of
from apps.submissions.designs import annexes_of
from apps.submissions.entry import File
from apps.submissions.models import (
    BudgetAcceptance,
    Kind,
    Occasion,
    Rereading,
    Submission,
    SubmittedFile,
)
from apps.submissions.models.rereading import RereadingQuerySet
from apps.submissions.models.submission import SubmissionQuerySet
from apps.submissions.rereading.originals import originals_of
from apps.submissions.sources import Source

REASON = (
    "A later version of KeyComp read the same files again. "
    "No value or uncertainty that the evaluation uses has changed."
)


class Doubt(NamedTuple):
    differs: bool  # false: its originals have yet to be read again
    url: str = ""


def _counted(submissions: SubmissionQuerySet) -> SubmissionQuerySet:
    """The current ones, but for budgets accepted as documents, whose figures nobody uses."""
    latest = BudgetAcceptance.objects.filter(submission=OuterRef("pk")).order_by("-created_at")
    accepted = Coalesce(Subquery(latest.values("reason")[:1]), Value(""), output_field=TextField())
    return submissions.current().alias(accepted=accepted).filter(accepted="")


def unread(submissions: SubmissionQuerySet) -> SubmissionQuerySet:
    """Those that another version took from files, and that this one has not read again yet."""
    typed = Q(source="") & ~Q(software_version="") & ~Q(occasion=Occasion.IMPORT)
    settled = Rereading.objects.filter(Q(software_version=__version__) | Q(kept_at__isnull=False))
    return (
        _counted(submissions)
        .filter(kind__in=[Kind.RESULTS, Kind.BUDGET])
        .filter(pk__in=SubmittedFile.objects.values("submission"))
        .exclude(typed | Q(software_version=__version__) | Q(content=contents.encode(())))
        .exclude(pk__in=settled.values("submission"))
    )


def open_among(submissions: SubmissionQuerySet) -> RereadingQuerySet:
    """Those that wait for their institute. Pass only what the viewer knows the history of."""
    rows = Rereading.objects.filter(
        submission__in=_counted(submissions), differs=True, kept_at=None
    )
    related = rows.select_related("submission__instrument", "submission__participant")
    light = related.defer("submission__content", "submission__source", "submission__warnings")
    return light.order_by("submission__instrument__name", "submission__kind")


def open_to(viewer: Viewer) -> RereadingQuerySet:
    return open_among(Submission.objects.history_for(viewer))


def open_for(viewer: Viewer, instrument: Instrument, kind: str) -> Rereading | None:
    if kind not in (Kind.RESULTS, Kind.BUDGET):
        return None
    if not Rereading.objects.filter(submission__instrument=instrument).exists():
        return None  # as nearly always, and at a fraction of the cost
    return open_to(viewer).filter(submission__instrument=instrument, submission__kind=kind).first()


def doubt_about(viewer: Viewer, submission: Submission | None) -> Doubt | None:
    """For a version that the viewer has opened: that its figures may not be those of its files."""
    if submission is None or submission.software_version == __version__:
        return None
    one = Submission.objects.filter(pk=submission.pk)
    if rereading := open_among(one).first():
        is_visible = Rereading.objects.visible_to(viewer).filter(pk=rereading.pk).exists()
        return Doubt(True, viewer.url("submissions:rereading", rereading.pk) * is_visible)
    return Doubt(False) if unread(one).exists() else None


def is_harmless(
    viewer: Viewer, stored: Submission, content: Any, files: Sequence[File], source: Source | None
) -> bool:
    """Whether this comes from the stored originals, and leaves the evaluation as it is."""
    originals = originals_of(stored)
    hashes = {hashlib.sha256(data).hexdigest() for _, data in files}
    if hashes != {file.sha256 for file in originals.files}:
        return False
    setup, row_type = setup_snapshot(viewer), annexes_of(viewer.comparison).row_type
    if stored.kind == Kind.RESULTS:
        return _evaluated(setup, contents.decode(stored, row_type)) == _evaluated(setup, content)
    fixed_then = [each.fixes for v in originals.versions if (each := sources.decode(v.source))]
    if source is None or tuple(content[: source.kept]) != tuple(originals.typed):
        return False
    if Counter(source.fixes.values()) - Counter(t for each in fixed_then for t in each.values()):
        return False
    # Of a budget, the evaluation uses only whether it lets the results in.
    own = Submission.objects.visible_to(viewer).current().filter(instrument=stored.instrument)
    results = contents.decode(own.filter(kind=Kind.RESULTS).first(), row_type)
    gap = design_of(viewer.comparison).gap
    said = contents.answers_in(own.filter(kind=Kind.INFLUENCES).first())
    was, now = (gap(setup, each, results, said) for each in (contents.budgets_in(stored), content))
    return not setup.needs_budget(stored.instrument.name) or bool(was) == bool(now)


def _evaluated(setup: Any, rows: Sequence[Any]) -> Counter[tuple[object, ...]]:
    def used(row: Any) -> tuple[object, ...]:
        if isinstance(row, Observation):
            place = (row.site, row.start, row.end, row.height_m)
            return (*place, row.g, row.u, row.vgg, row.reproducibility)
        dated = row.measured_on if setup.drift else None
        return row.series, row.point, row.value, row.U / row.k, row.dof, dated

    return Counter(map(used, rows))
