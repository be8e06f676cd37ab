from typing import TYPE_CHECKING, Self

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison
from apps.jobs.kinds import KINDS
from apps.records.base import Record

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        kinds = [name for name, kind in KINDS.items() if viewer.can(kind.seen_with)]
        return self.filter(comparison=viewer.comparison, kind__in=kinds)

    def unfinished(self) -> Self:
        return self.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])


class Job(Record):
    class State(models.TextChoices):
        QUEUED = "queued", "Waiting for a worker"
        RUNNING = "running", "Running"
        DONE = "done", "Done"
        FAILED = "failed", "Failed"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=40)
    arguments = models.JSONField(default=dict)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    # Counts claims. A worker may write only while this is still the number of its own claim.
    attempt = models.PositiveIntegerField(default=0)
    interruptions = models.PositiveIntegerField(default=0)
    # When it was last queued, or its worker last showed life.
    touched_at = models.DateTimeField()
    percent = models.PositiveSmallIntegerField(default=0)
    doing = models.TextField(blank=True)
    causes = models.JSONField(default=list)
    result_url = models.CharField(max_length=400, blank=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return KINDS[self.kind].title

    def get_absolute_url(self) -> str:
        return self.comparison.url("jobs:job", self.pk)

    @property
    def is_finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)


class Heartbeat(models.Model):
    """The last sign of "worker", "beat" or "backup", on any machine."""

    name = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()
