from typing import TYPE_CHECKING, Self

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Instrument, Participant
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.submissions.models.submission import Submission, digest_of, own_or_evaluated

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class NoticeQuerySet(ImmutableQuerySet["Notice"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        return own_or_evaluated(self, viewer)

    def unanswered(self) -> Self:
        return self.filter(answer=None)


class Notice(ImmutableRecord):
    """The pilot's request to check a result for numerical errors. It holds no free text."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="notices")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="notices")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="notices")
    # Made of the protocol's own names: “site B”, “SE-phase at 10 Hz”. Empty for all results.
    where = models.TextField(blank=True)
    due = models.DateField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Notice about {self.instrument}"

    def digest(self) -> str:
        return digest_of(self, self.instrument_id, self.where, self.due, self.author_id)


class NoticeAnswer(ImmutableRecord):
    """Seen with its notice."""

    notice = models.OneToOneField(Notice, models.PROTECT, related_name="answer")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # None where the laboratory confirms its results.
    correction = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    remark = models.TextField(blank=True)

    objects = ImmutableQuerySet["NoticeAnswer"].as_manager()

    def __str__(self) -> str:
        return "Corrected" if self.correction_id else "Confirmed"

    def digest(self) -> str:
        return digest_of(self, self.notice_id, self.author_id, self.correction_id, self.remark)
