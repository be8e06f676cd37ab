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
from apps.jobs import heartbeats
from apps.jobs.models import Job
from apps.jobs.tasks import sweep

# Typst keeps about 400 MB after a large PDF, and only the end of the process gives it back.
MEMORY_LIMIT_KB = 350_000
_WORKER = "worker\n"


def work_in_threads() -> None:
    """Sweeps go on beside a long job, and no child process can be orphaned."""
    warnings.simplefilter("ignore", SecurityWarning)  # it runs as whoever started the launcher
    signals.task_postrun.connect(_retire_if_large_and_idle)
    _work("--pool=threads", "--concurrency=3")


def work_in_processes(count: int) -> None:
    _work(
        "--pool=prefork",
        f"--concurrency={count}",
        f"--max-memory-per-child={MEMORY_LIMIT_KB}",
        "--prefetch-multiplier=1",  # leaves waiting jobs to the other machines
    )


def beat() -> None:
    signals.after_task_publish.connect(_show_beats_life)
    # Every task is a sweep over the database, so the scheduler needs no memory of its own.
    _start("beat", "--scheduler=celery.beat.Scheduler", "--max-interval=5")


def _work(*options: str) -> None:
    app.steps["consumer"].add(_ShowLife)
    _start("worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat")


def _start(*words: str) -> None:
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would load every view: 30 MB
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


def _show_workers_life() -> None:
    heartbeats.record("worker")
    if path := os.environ.get("KEYCOMP_ALIVE_FILE"):
        Path(path).write_text(_WORKER)


def _show_beats_life(sender: str = sweep.name, **_: Any) -> None:
    if sender != sweep.name:
        return
    heartbeats.record("beat")
    if path := os.environ.get("KEYCOMP_ALIVE_FILE"):
        # Given a worker's file too, beat would make that worker look alive for ever.
        is_workers = Path(path).exists() and Path(path).read_text() == _WORKER
        Path(f"{path}.beat" if is_workers else path).touch()


class _ShowLife(bootsteps.StartStopStep):
    """Runs for as long as the worker is connected to the broker."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _ticking: Any = None

    def start(self, parent: Any) -> None:
        _show_workers_life()
        self._ticking = parent.timer.call_repeatedly(10, _show_workers_life)

    def stop(self, parent: Any) -> None:
        if self._ticking:
            self._ticking.cancel()
