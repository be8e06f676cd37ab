from typing import TYPE_CHECKING, Self

from django.db import models

from apps.comparisons.models import Comparison
from apps.records.base import Record
from apps.submissions.models.submission import Submission

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class RereadingQuerySet(models.QuerySet["Rereading"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        return self.filter(submission__in=Submission.objects.history_for(viewer), differs=True)


class Rereading(Record):
    """What the latest version of KeyComp made of the originals of an earlier one's submission."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    submission = models.OneToOneField(Submission, models.PROTECT, related_name="rereading")
    software_version = models.CharField(max_length=40)
    differs = models.BooleanField()
    # When the institute answered that the stored figures are the ones that it means.
    kept_at = models.DateTimeField(null=True)

    objects = RereadingQuerySet.as_manager()

    def __str__(self) -> str:
        return f"New reading of {self.submission}"
