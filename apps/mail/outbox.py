import logging
import threading
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F, QuerySet
from django.template import Context
from django.template.engine import Engine
from django.utils import timezone

from apps.mail.models import Letter
from apps.mail.waking import wake

logger = logging.getLogger(__name__)

# Waits double from two minutes up to four hours, so these attempts span about four days.
MAX_ATTEMPTS = 30
_LONGEST_WAIT = timedelta(hours=4)
_delivering = threading.Lock()


def send(to: Iterable[str], template: str, context: dict[str, Any], key: str = "") -> None:
    """Write a plain-text template, whose first line is the subject, to each address.

    With a `key`, each address gets the letter once, however often this is called.
    """
    values = Context({**context, "site_url": settings.SITE_URL}, autoescape=False)
    text = Engine.get_default().get_template(template).render(values)
    subject, _, body = text.strip().partition("\n")
    send_text(to, subject, body, key)


def send_text(to: Iterable[str], subject: str, body: str, key: str = "") -> None:
    letters = [
        Letter(
            to=address,
            subject=" ".join(subject.split()),
            body=body.strip() + "\n",
            key=f"{key}:{address}"[:200] if key else None,
        )
        for address in sorted(set(to))
    ]
    if letters:
        Letter.objects.bulk_create(letters, ignore_conflicts=True)
        wake("apps.mail.tasks.deliver")


def deliver_due() -> None:
    """One thread at a time, so that a mail server that hangs leaves the others free for jobs."""
    while _due().exists() and _delivering.acquire(blocking=False):
        try:
            for letter in _due():
                if _claim(letter):
                    _deliver(letter)
        finally:
            _delivering.release()


def _due() -> QuerySet[Letter]:
    return Letter.objects.filter(due_at__lte=timezone.now(), sent_at=None).order_by("created_at")


def _claim(letter: Letter) -> bool:
    """Of several workers, only one moves the letter to its next attempt."""
    wait = min(timedelta(minutes=2 << letter.attempts), _LONGEST_WAIT)
    last = letter.attempts + 1 >= MAX_ATTEMPTS
    unchanged = Letter.objects.filter(pk=letter.pk, attempts=letter.attempts, sent_at=None)
    next_attempt = None if last else timezone.now() + wait
    return bool(unchanged.update(attempts=F("attempts") + 1, due_at=next_attempt))


def _deliver(letter: Letter) -> None:
    row = Letter.objects.filter(pk=letter.pk)
    try:
        EmailMessage(letter.subject, letter.body, to=[letter.to]).send()
    except (OSError, ValueError) as error:
        logger.warning("Letter %s was not sent: %s", letter.pk, type(error).__name__)
        row.update(failure=type(error).__name__)
    else:
        # The body may hold an invitation or a password link.
        row.update(sent_at=timezone.now(), due_at=None, failure="", body="")
