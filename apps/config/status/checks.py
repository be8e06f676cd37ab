import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal
from uuid import uuid4

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.utils import timezone

from apps.config.celery import app
from apps.jobs import heartbeats
from apps.jobs.models import Job
from apps.mail import outbox
from apps.records.models import StoredFile

_SILENCE = timedelta(minutes=1)
_LONG_WAIT = timedelta(minutes=5)
_OLD_BACKUP = timedelta(days=2)
_LITTLE_SPACE = 1 << 30


@dataclass(frozen=True)
class Check:
    part: str
    state: Literal["good", "warn", "bad"]
    finding: str
    # When it last showed life, or was last done.
    last: datetime | None = None


def run_checks() -> list[Check]:
    seen = heartbeats.latest()
    return [
        _process("Worker", seen.get("worker"), "Evaluations, reports and e-mail wait for it."),
        _process("Scheduler (beat)", seen.get("beat"), "Reminders and retries wait for it."),
        _queue(),
        _mail(),
        _storage(),
        _backup(seen.get("backup")),
    ]


def _process(part: str, last: datetime | None, effect: str) -> Check:
    if last and timezone.now() - last < _SILENCE:
        return Check(part, "good", "It is running.", last)
    return Check(part, "bad", f"It is not running, or cannot reach the queue. {effect}", last)


def _queue() -> Check:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception as error:  # kombu and redis-py share no base class
        why = " Its certificate is not trusted." if "CERTIFICATE_VERIFY" in str(error) else ""
        return Check("Queue", "bad", f"It cannot be reached.{why} Submissions are still taken.")
    since = timezone.now() - _LONG_WAIT
    if Job.objects.filter(state=Job.State.QUEUED, created_at__lt=since).exists():
        return Check("Queue", "warn", "A job has waited for a worker for more than five minutes.")
    return Check("Queue", "good", "It answers, and no job has waited long.")


def _mail() -> Check:
    if not settings.MAIL_GOES_OUT:
        finding = "No mail server is set, so e-mail lands in the data folder. Set KEYCOMP_SMTP_URL."
        return Check("Mail", "warn", finding)
    if cause := outbox.outage():
        finding = f"The mail server is not taking e-mail: {cause}. The site tries for four days."
        return Check("Mail", "bad", finding)
    if outbox.has_waited(_LONG_WAIT):
        return Check("Mail", "warn", "An e-mail has waited for more than five minutes.")
    return Check("Mail", "good", "No e-mail is held up.")


def _storage() -> Check:
    try:
        name = default_storage.save(f"probes/{uuid4().hex}", ContentFile(b"probe"))
        default_storage.open(name).close()
        default_storage.delete(name)
        if not StoredFile.are_in_storage():
            return Check("Storage", "bad", "The stored files are not there. Is the folder mounted?")
    except OSError as error:
        return Check("Storage", "bad", f"A file cannot be stored and read. {error.strerror}.")
    is_folder = isinstance(default_storage, FileSystemStorage)
    if is_folder and shutil.disk_usage(default_storage.path("")).free < _LITTLE_SPACE:
        return Check("Storage", "warn", "Less than 1 GB is free.")
    return Check("Storage", "good", "A file was just written, read and deleted.")


def _backup(last: datetime | None) -> Check:
    if last is None:
        return Check("Backup", "warn", "“keycomp backup” has not yet made a complete backup.")
    if timezone.now() - last > _OLD_BACKUP:
        return Check("Backup", "warn", "The last complete backup is more than two days old.", last)
    return Check("Backup", "good", "A complete backup was made in the last two days.", last)
