from django.db import models
from django.utils import timezone

from apps.records.base import Record


class Letter(Record):
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    # Two letters with one key are the same letter.
    key = models.CharField(max_length=200, null=True, unique=True)  # noqa: DJ001
    attempts = models.PositiveSmallIntegerField(default=0)
    # When to try next; null once sent or given up.
    due_at = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    sent_at = models.DateTimeField(null=True)
    failure = models.CharField(max_length=200, blank=True)
    # Who is told if it cannot be delivered.
    return_to = models.EmailField(blank=True, default="")
    # To an erased account: once it is sent or given up, not even its address is kept.
    is_last = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.subject
