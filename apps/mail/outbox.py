import logging
import threading
from collections.abc import Collection, Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import F, QuerySet
from django.template import Context
from django.template.engine import Engine
from django.utils import timezone

from apps.mail import failures
from apps.mail.models import Letter
from apps.mail.waking import wake

logger = logging.getLogger(__name__)

# Waits double from two minutes up to four hours, so these attempts span about four days.
MAX_ATTEMPTS = 30
_LONGEST_WAIT = timedelta(hours=4)
_delivering = threading.Lock()
_stopping = threading.Event()


def send(
    to: Iterable[str], template: str, context: dict[str, Any], key: str = "", **fields: Any
) -> None:
    """Write a plain-text template, whose first line is the subject, to each address.

    With a `key`, each address gets the letter once, however often this is called. `fields` are
    `Letter.return_to` and `Letter.is_last`.
    """
    values = Context({**context, "site_url": settings.SITE_URL}, autoescape=False)
    text = Engine.get_default().get_template(template).render(values)
    subject, _, body = text.strip().partition("\n")
    send_text(to, subject, body, key, **fields)


def send_text(to: Iterable[str], subject: str, body: str, key: str = "", **fields: Any) -> None:
    letters = [
        Letter(
            to=address,
            subject=" ".join(subject.split()),
            body=body.strip() + "\n",
            key=_full_key(key, address) if key else None,
            **fields,
        )
        for address in sorted(set(to))
    ]
    if letters:
        Letter.objects.bulk_create(letters, ignore_conflicts=True)
        wake("apps.mail.tasks.deliver")


def _full_key(key: str, address: str) -> str:
    return f"{key}:{address}"[:200]


def outage() -> str:
    """Why the mail server is not taking letters, if it is not. Who they are for is blind."""
    stuck = Letter.objects.exclude(failure="").exclude(due_at=None).order_by("created_at")
    return stuck.values_list("failure", flat=True).last() or ""


def has_waited(time: timedelta) -> bool:
    return _due().filter(due_at__lt=timezone.now() - time).exists()


def undelivered(letters: Collection[tuple[str, str]]) -> list[tuple[str, str]]:
    """Those of these keys and addresses whose letter was given up."""
    by_key = {_full_key(*letter): letter for letter in letters}
    given_up = Letter.objects.filter(key__in=[*by_key, ""], due_at=None).exclude(failure="")
    return [by_key[str(key)] for key in given_up.values_list("key", flat=True)]


def last_was_refused(address: str) -> bool:
    ended = Letter.objects.filter(to=address, due_at=None).order_by("created_at")
    return bool(ended.values_list("failure", flat=True).last())


def forget(address: str) -> None:
    Letter.objects.filter(to=address).delete()
    Letter.objects.filter(return_to=address).update(return_to="")


def deliver_due() -> None:
    """One thread of a process at a time."""
    while not _stopping.is_set() and _due().exists() and _delivering.acquire(blocking=False):
        try:
            for letter in _due():
                if not _stopping.is_set() and _claim(letter):
                    _deliver(letter)
        finally:
            _delivering.release()


def stop(seconds: float) -> None:
    """Take no further letter in this process, and wait this long for the one under way."""
    _stopping.set()
    if _delivering.acquire(timeout=seconds):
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
    try:
        EmailMessage(letter.subject, letter.body, to=[letter.to]).send()
    except (OSError, ValueError) as error:
        cause = failures.cause(error)
        logger.warning("The mail server did not take letter %s: %s.", letter.pk, cause)
        if failures.is_permanent(error) or letter.attempts + 1 >= MAX_ATTEMPTS:
            _give_up(letter, cause)
        else:
            Letter.objects.filter(pk=letter.pk).update(failure=cause)
    else:
        _close(letter, sent_at=timezone.now(), failure="")


@transaction.atomic
def _give_up(letter: Letter, cause: str) -> None:
    _close(letter, failure=cause)
    if letter.return_to:
        send([letter.return_to], "mail/returned.txt", {"letter": letter, "cause": cause})


def _close(letter: Letter, **outcome: object) -> None:
    row = Letter.objects.filter(pk=letter.pk)
    if letter.is_last:
        row.delete()
    else:
        row.update(due_at=None, body="", **outcome)  # it may hold an invitation or password link
