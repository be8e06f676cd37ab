"""Sending, in a thread beside the worker's own, so that no mail server can delay a job."""

import logging
import threading

from celery import shared_task
from celery.signals import worker_process_shutdown, worker_shutdown
from django.db import connection

from apps.mail import outbox

logger = logging.getLogger(__name__)

_LINGER_SECONDS = 1  # in a rush, one connection to the database serves all the receipts
_is_due = threading.Event()
_starting = threading.Lock()
_sender: threading.Thread | None = None


@shared_task
def deliver() -> None:
    global _sender
    _is_due.set()
    with _starting:
        if _sender is None or not _sender.is_alive():
            _sender = threading.Thread(target=_send, name="mail", daemon=True)
            _sender.start()


def _send() -> None:
    while _is_due.wait():
        _is_due.clear()
        try:
            outbox.deliver_due()
            if _is_due.wait(_LINGER_SECONDS):
                continue
        except Exception:
            logger.exception("The outbox could not be emptied; a sweep will try again.")
        connection.close()


def _finish_the_letter(**_: object) -> None:
    """One that a process's end cuts short is sent again, so it might arrive twice."""
    outbox.stop(seconds=2)


worker_process_shutdown.connect(_finish_the_letter)
worker_shutdown.connect(_finish_the_letter)
