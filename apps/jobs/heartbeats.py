"""When a worker or beat last showed life, and when the last backup was made."""

from contextlib import suppress
from datetime import datetime

from django.db import Error, connection
from django.utils import timezone

from apps.jobs.models import Heartbeat


def record(name: str) -> None:
    """A database that is down, or not yet upgraded, must not stop the caller."""
    with suppress(Error):
        Heartbeat.objects.bulk_create(
            [Heartbeat(name=name, at=timezone.now())],
            update_conflicts=True,
            unique_fields=["name"],
            update_fields=["at"],
        )
    if not connection.in_atomic_block:
        connection.close()  # the worker forks from this thread


def latest() -> dict[str, datetime]:
    return dict(Heartbeat.objects.values_list("name", "at"))
