import os
import signal
import sys

import pytest
from django.utils import timezone

from apps.config import workers
from apps.jobs.models import Job
from apps.jobs.tasks import sweep


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux tells a process's present size")
@pytest.mark.parametrize(
    ("limit_kb", "state", "retires"),
    [
        (1000, "done", True),
        (1000, "running", False),
        (1000, "queued", False),
        (10**8, "done", False),
    ],
)
def test_the_embedded_worker_retires_when_large_and_idle(
    cast, monkeypatch, limit_kb, state, retires
):
    pilot = cast.viewer("pilot")
    Job.objects.create(
        comparison=pilot.comparison,
        requested_by=pilot.person,
        arguments={},
        state=state,
        touched_at=timezone.now(),
    )
    signalled = []
    monkeypatch.setattr(workers, "MEMORY_LIMIT_KB", limit_kb)
    monkeypatch.setattr(os, "kill", lambda *arguments: signalled.append(arguments))
    workers._retire_if_large_and_idle(sweep)
    assert signalled == [(os.getpid(), signal.SIGTERM)] * retires


def test_beat_never_makes_a_dead_worker_look_alive(db, tmp_path, monkeypatch):
    monkeypatch.setenv("KEYCOMP_ALIVE_FILE", str(shared := tmp_path / "alive"))
    workers._show_beats_life()
    assert shared.exists()
    workers._show_workers_life()
    os.utime(shared, (0, 0))
    workers._show_beats_life()
    assert shared.stat().st_mtime == 0
    assert (tmp_path / "alive.beat").exists()
