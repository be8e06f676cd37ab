import threading
from contextlib import suppress

from celery import shared_task
from celery.signals import worker_ready
from django.db import DatabaseError, connection

from apps.jobs import queue
from apps.jobs.models import Job
from apps.mail.waking import wake


@shared_task
def run(job_id: str) -> None:
    if (job := queue.claim(job_id)) is None:
        return
    finished = threading.Event()
    threading.Thread(target=_beat, args=(job, finished), daemon=True).start()
    try:
        queue.perform(job)
    finally:
        finished.set()


def _beat(job: Job, finished: threading.Event) -> None:
    while not finished.wait(queue.HEARTBEAT.total_seconds()):
        with suppress(DatabaseError):
            queue.show_life(job)
        connection.close()


@shared_task
def sweep() -> None:
    queue.sweep()


@worker_ready.connect
def _catch_up(**_: object) -> None:
    """What was interrupted while no worker ran need not wait for the scheduler."""
    wake(sweep.name)
