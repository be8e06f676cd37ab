"""What becomes of a submission made after Draft A. Both are read through `proposals`."""

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Participant
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.submissions.models.submission import Submission, digest_of


class Consent(ImmutableRecord):
    """One institute's answer to a proposal."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="consents")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    agrees = models.BooleanField()
    remark = models.TextField(blank=True)

    objects = ImmutableQuerySet["Consent"].as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(fields=["submission", "participant"], name="one_consent_each")
        ]

    def __str__(self) -> str:
        return "Agrees" if self.agrees else "Objects"

    def digest(self) -> str:
        ids = (self.submission_id, self.participant_id, self.author_id)
        return digest_of(self, *ids, self.agrees, self.remark)


class Outcome(ImmutableRecord):
    """The end of a proposal. One that has none is still open."""

    class Result(models.TextChoices):
        AGREED = "agreed", "Agreed by all"
        REFUSED = "refused", "Not agreed"
        RETRACTED = "retracted", "Taken back"

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="outcome")
    result = models.CharField(max_length=20, choices=Result)

    objects = ImmutableQuerySet["Outcome"].as_manager()

    def __str__(self) -> str:
        return self.get_result_display()

    def digest(self) -> str:
        return digest_of(self, self.submission_id, self.result)
