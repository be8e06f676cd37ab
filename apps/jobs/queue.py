"""Starting, running and recovering jobs. The broker may lose or repeat any message."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet
from django.http import Http404
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.viewer import Viewer, viewer_of, writing
from apps.jobs.kinds import KINDS
from apps.jobs.models import Job
from apps.mail.waking import wake
from apps.metrology.errors import InputError

logger = logging.getLogger(__name__)

HEARTBEAT = timedelta(seconds=4)
SILENCE = timedelta(seconds=20)
MAX_INTERRUPTIONS = 3

_NOT_ALLOWED = "The person who started this may no longer do it, or what it needs is gone."
_UNEXPECTED = "The site met an unexpected error ({}). Try again, or tell its administrator."
_INTERRUPTED = "The worker stopped during this job several times. It may be short of memory."


class _Superseded(Exception):
    """Another worker has taken over the job."""


def start(viewer: Viewer, kind: str, **arguments: Any) -> Job:
    """Queue a job, or return the same one if it is under way. Arguments must be JSON."""
    with writing(viewer, KINDS[kind].action) as viewer:
        for job in viewer.comparison.jobs.filter(kind=kind, state=Job.State.QUEUED):
            if job.arguments == arguments:
                return job
        job = Job.objects.create(
            comparison=viewer.comparison,
            kind=kind,
            arguments=arguments,
            requested_by=viewer.person,
            touched_at=timezone.now(),
        )
        _announce(job.pk)
    return job


def retry(viewer: Viewer, job: Job) -> Job:
    if job.state != Job.State.FAILED:
        raise InputError("Only a job that failed can be tried again.")
    return start(viewer, job.kind, **job.arguments)


def _announce(job_id: UUID) -> None:
    wake("apps.jobs.tasks.run", str(job_id))


def claim(job_id: UUID | str) -> Job | None:
    """Take a queued job. Of several workers, one gets it."""
    if (job := Job.objects.filter(pk=job_id, state=Job.State.QUEUED).first()) is None:
        return None
    waiting = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, attempt=job.attempt)
    job.attempt += 1
    taken = waiting.update(state=Job.State.RUNNING, attempt=job.attempt, touched_at=timezone.now())
    return job if taken else None


def _held(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempt=job.attempt)


def show_life(job: Job) -> None:
    _held(job).update(touched_at=timezone.now())


def perform(job: Job) -> None:
    """Do a claimed job, as the person who asked for it."""
    kind = KINDS[job.kind]
    shown = -1

    def progress(share: float, doing: str) -> None:
        nonlocal shown
        percent = min(int(share * 100), 99)
        if percent // 4 != shown // 4:  # 248 points need not make 248 writes
            shown = percent
            _held(job).update(percent=percent, doing=doing)

    try:
        viewer = viewer_of(job.requested_by, job.comparison)
        viewer.require(kind.action)
        store = kind.work(viewer, job.arguments, progress)
        with suppress(_Superseded), writing(viewer, kind.action) as viewer:
            if not _held(job).update(state=Job.State.DONE, percent=100, doing=""):
                raise _Superseded
            audit.record_unrecorded(viewer.comparison)
            Job.objects.filter(pk=job.pk).update(result_url=store(viewer))
    except InputError as error:
        _fail(_held(job), error.messages)
    except Http404:
        _fail(_held(job), [_NOT_ALLOWED])
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.pk, job.kind)
        cause = error.strerror if isinstance(error, OSError) else None
        _fail(_held(job), [_UNEXPECTED.format(cause or type(error).__name__)])


def _fail(jobs: QuerySet[Job], causes: Sequence[str]) -> None:
    jobs.update(state=Job.State.FAILED, causes=list(causes), doing="")


def run_now(job: Job) -> Job:
    """Do a queued job in this process, for the demo's loader and for tests."""
    if claimed := claim(job.pk):
        perform(claimed)
    job.refresh_from_db()
    return job


def sweep() -> None:
    """Queue again the jobs whose worker died, and announce again those that nobody took."""
    silent = Job.objects.filter(touched_at__lt=timezone.now() - SILENCE)
    dead = silent.filter(state=Job.State.RUNNING)
    _fail(dead.filter(interruptions__gte=MAX_INTERRUPTIONS - 1), [_INTERRUPTED])
    dead.update(state=Job.State.QUEUED, interruptions=F("interruptions") + 1, percent=0, doing="")
    for job_id in silent.filter(state=Job.State.QUEUED).values_list("pk", flat=True):
        silent.filter(pk=job_id).update(touched_at=timezone.now())
        _announce(job_id)
