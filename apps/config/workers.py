"""Celery's worker and scheduler, as the launcher and as production run them."""

import os
import signal
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from celery import bootsteps, signals
from celery.exceptions import SecurityWarning

from apps.config.celery import app
from apps.jobs.models import Job
from apps.jobs.tasks import sweep

# Typst keeps about 400 MB after a large PDF, and only the end of the process gives it back.
MEMORY_LIMIT_KB = 350_000


def work_in_threads() -> None:
    """Mail and sweeps go on beside a long job, and no child process can be orphaned."""
    warnings.simplefilter("ignore", SecurityWarning)  # it runs as whoever started the launcher
    signals.task_postrun.connect(_retire_if_large_and_idle)
    _work("--pool=threads", "--concurrency=3")


def work_in_processes(count: int) -> None:
    app.steps["consumer"].add(_ShowLife)
    _work(
        "--pool=prefork",
        f"--concurrency={count}",
        f"--max-memory-per-child={MEMORY_LIMIT_KB}",
        "--prefetch-multiplier=1",  # leaves waiting jobs to the other machines
    )


def beat() -> None:
    signals.after_task_publish.connect(_show_life)
    # Every task is a sweep over the database, so the scheduler needs no memory of its own.
    _start("beat", "--scheduler=celery.beat.Scheduler", "--max-interval=5")


def _work(*options: str) -> None:
    _start("worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat")


def _start(*words: str) -> None:
    # With a receiver here, Celery adds no handlers of its own, which would quote errors' texts.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    # The log is on standard error. Standard output gets only the likes of "Warm shutdown".
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    app.start(["--quiet", *words])


def _retire_if_large_and_idle(task: Any, **_: Any) -> None:
    """The launcher starts a fresh worker. A job that slips in meanwhile is finished first."""
    if task.name != sweep.name or _resident_kb() < MEMORY_LIMIT_KB:
        return
    if not Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).exists():
        os.kill(os.getpid(), signal.SIGTERM)


def _resident_kb() -> int:
    """Linux only. getrusage would not do: its peak is inherited from the launcher."""
    with suppress(FileNotFoundError):
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") // 1024
    return 0


def _show_life(**_: Any) -> None:
    if path := os.environ.get("KEYCOMP_ALIVE_FILE"):
        Path(path).touch()


class _ShowLife(bootsteps.StartStopStep):
    """Runs for as long as the worker is connected to the broker."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _ticking: Any = None

    def start(self, parent: Any) -> None:
        _show_life()
        self._ticking = parent.timer.call_repeatedly(10, _show_life)

    def stop(self, parent: Any) -> None:
        if self._ticking:
            self._ticking.cancel()
