"""Telling the workers that there is work, without ever waiting for the broker."""

import logging
import threading
from contextlib import suppress
from queue import Full, Queue

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)

_waiting: Queue[tuple[str, tuple[str, ...]]] = Queue(maxsize=1000)
_starting = threading.Lock()
_publisher: threading.Thread | None = None


def wake(task: str, *arguments: str) -> None:
    """Queue a task after the commit. If the message is lost, a periodic sweep makes up for it."""
    transaction.on_commit(lambda: _hand_over(task, arguments))


def _hand_over(task: str, arguments: tuple[str, ...]) -> None:
    """A broker that hangs holds up one thread of each process, and no request."""
    global _publisher
    with suppress(Full):
        _waiting.put_nowait((task, arguments))
    with _starting:
        if _publisher is None or not _publisher.is_alive():  # a fork leaves threads behind
            _publisher = threading.Thread(target=_publish, name="publisher", daemon=True)
            _publisher.start()


def _publish() -> None:
    while True:
        task, arguments = _waiting.get()
        try:
            current_app.send_task(task, arguments, ignore_result=True, retry=False)
        except Exception:
            logger.warning("The broker did not take %s; a sweep will send it again.", task)
