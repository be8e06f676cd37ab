"""Previewing and releasing a report. A release is one job, which takes effect whole or not."""

from collections.abc import Collection, Sequence
from typing import Any

from django.utils import timezone

from apps.comparisons import audit, people
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations.models import Run
from apps.jobs import queue
from apps.jobs.kinds import JobKind, Store
from apps.jobs.models import Job
from apps.metrology.design import Progress
from apps.metrology.errors import InputError
from apps.reports import citation_index, freezing, plans, published, readiness
from apps.reports.models import EDITED, PUBLIC, Kind, ReportVersion
from apps.reports.plans import Plan

# What KeyComp generates; and all that a reader can download.
DOWNLOADS = ("pdf", "word", "html", "kcdb", "package", "statement")
FILES = (*EDITED, *DOWNLOADS)


def preview(
    viewer: Viewer,
    kind: Kind,
    runs: Sequence[Run] = (),
    *,
    note: str = "",
    doi: str = "",
    formats: Collection[str] = (),
) -> Job:
    """Make the next version for the pilot's eyes: its page, and any of the `DOWNLOADS`."""
    viewer.require(Action.WRITE_REPORT)
    return _start(viewer, PREVIEW, plans.draw_up(viewer, kind, runs, note, doi), formats)


def release(
    viewer: Viewer,
    kind: Kind,
    runs: Sequence[Run] = (),
    *,
    note: str = "",
    doi: str = "",
    formats: Collection[str] = DOWNLOADS,
) -> Job:
    """Draft A takes a run for each candidate method, and Draft B for approval takes one run.

    The public reports inherit their run, and always have every format.
    """
    viewer.require(Action.RELEASE)
    return _start(viewer, RELEASE, plans.draw_up(viewer, kind, runs, note, doi), formats)


def release_previewed(
    viewer: Viewer, previewed: ReportVersion, formats: Collection[str] = DOWNLOADS
) -> Job:
    """Release exactly what the pilot has read."""
    viewer.require(Action.RELEASE)
    previews = ReportVersion.objects.visible_to(viewer).filter(is_preview=True)
    if not previews.filter(pk=previewed.pk).exists():
        raise Hidden
    return _start(viewer, RELEASE, plans.decode(previewed.plan), formats)


def release_of(viewer: Viewer, plan: Plan) -> ReportVersion | None:
    """The release that this very plan has become, as after a double click."""
    releases = ReportVersion.objects.visible_to(viewer).releases()
    return releases.filter(kind=plan.kind, number=plan.number, plan=plan.encode()).first()


def _start(viewer: Viewer, job: JobKind, plan: Plan, formats: Collection[str]) -> Job:
    if unknown := sorted(set(formats) - set(DOWNLOADS)):
        raise InputError(f"“{unknown[0]}” is not a format. Choose from: {', '.join(DOWNLOADS)}.")
    run = plans.check(viewer, plan)[0]
    if job is RELEASE:
        plans.require_current(viewer, plan, run)
        readiness.require_ready(viewer, plan.kind, run.method)
        formats = {*formats, "pdf", "package"} if plan.edited else formats
        formats = DOWNLOADS if plan.kind in PUBLIC else formats
    return queue.start(viewer, job.name, plan=plan.encode(), formats=sorted(formats))


def _make(
    viewer: Viewer, plan: Plan, runs: list[Run], formats: list[str], progress: Progress, trial: bool
) -> freezing.Written:
    from apps.reports import rendering  # Typst and python-docx are for the worker alone

    version = plans.new_version(
        viewer,
        plan,
        is_preview=trial,
        run=runs[0],
        method=runs[0].method,
        candidates=[run.method for run in runs],
        audit_head=audit.head(viewer.comparison),
        doi=plan.doi,
    )
    files = rendering.report_files(viewer, version, plan, runs, formats, progress)
    progress(0.96, "Storing the files")
    return freezing.write(version, files)


def _preview(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    plan = plans.decode(arguments["plan"])
    runs = plans.check(viewer, plan)
    return _make(viewer, plan, runs, arguments["formats"], progress, trial=True).store_as_preview


def _release(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    plan = plans.decode(arguments["plan"])
    if done := release_of(viewer, plan):
        address = done.get_absolute_url()
        return lambda viewer: address
    runs = plans.check(viewer, plan)
    written = _make(viewer, plan, runs, arguments["formats"], progress, trial=False)

    def store(viewer: Viewer) -> str:
        if done := release_of(viewer, plan):
            written.discard()
            return done.get_absolute_url()
        with written.or_nothing():
            plans.check(viewer, plan)
            plans.require_fresh(viewer, plan, runs[0])
            _enter(viewer, plan, runs[0], written)
        return written.version.get_absolute_url()

    return store


def _enter(viewer: Viewer, plan: Plan, run: Run, written: freezing.Written) -> None:
    comparison, version = viewer.comparison, written.version
    version.place = comparison.report_versions.releases().count() + 1
    revises = comparison.stage == Stage.DRAFT_B
    version.created_at = timezone.now()
    readiness.go_on(viewer, plan.kind, run.method)
    written.save()
    # The final report repeats Draft B's figures: it enters them only if those were kept back.
    if plan.kind == (Kind.FINAL if plan.members_only else Kind.DRAFT_B):
        published.record(viewer, run)
    text = f"{'Published' if version.is_public else 'Released'} {version}."
    subject = (version.pk, freezing.digest(version, written.rows))
    audit.record(viewer, "released", text, Audience.MEMBERS, subject=subject)
    citation_index.store_soon(viewer)  # the next draft may follow another method
    everyone = people.addresses(comparison)
    people.notify(
        comparison, everyone, "reports/mail/released.txt", version=version, revises=revises
    )


PREVIEW = JobKind(
    "report-preview", "Preview of the report", Action.WRITE_REPORT, Action.SEE_EVALUATION, _preview
)
RELEASE = JobKind(
    "release", "Release of the report", Action.RELEASE, Action.SEE_EVALUATION, _release
)
