from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.reports.models.versions import ReportVersion


class Comment(Record):
    """A remark on a place in a confidential draft, or a reply to one."""

    SEEN_WITH = Action.SEE_DISCUSSION

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    version = models.ForeignKey(ReportVersion, models.PROTECT, related_name="+")
    # Empty for the draft as a whole, and for a reply.
    anchor = models.CharField(max_length=300, blank=True)
    anchor_title = models.TextField(blank=True)
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="replies")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # None for a pilot that does not measure.
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    text = models.TextField()
    resolved_at = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = VisibleQuerySet["Comment"].as_manager()

    class Meta:
        ordering = ["created_at"]

    def get_absolute_url(self) -> str:
        return self.comparison.url("reports:thread", self.parent_id or self.pk)


class Answer(Record):
    """An institute's vote on Draft A's method, or its approval of Draft B or objection to it."""

    SEEN_WITH = Action.SEE_DISCUSSION
    APPROVE, OBJECT = "approve", "object"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    version = models.ForeignKey(ReportVersion, models.PROTECT, related_name="answers")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    # A method's key, APPROVE or OBJECT.
    choice = models.CharField(max_length=40)
    remark = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    changed_at = models.DateTimeField(auto_now=True)

    objects = VisibleQuerySet["Answer"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "participant"], name="one_answer_each")
        ]
