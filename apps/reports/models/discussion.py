from typing import TYPE_CHECKING, Self

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.reports.models.versions import Kind, ReportVersion

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class CommentQuerySet(VisibleQuerySet["Comment"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        """A reviewer reads the comments on Draft B, and none on the drafts before or after it."""
        if viewer.can(Action.SEE_COMMENTS) and not viewer.can(Action.SEE_DISCUSSION):
            return self.filter(comparison=viewer.comparison, version__kind=Kind.DRAFT_B)
        return super().visible_to(viewer)


class Comment(Record):
    """A remark on a place in a draft, or a reply to one."""

    SEEN_WITH = Action.SEE_DISCUSSION

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    version = models.ForeignKey(ReportVersion, models.PROTECT, related_name="+")
    # Empty for the draft as a whole, and for a reply.
    anchor = models.CharField(max_length=300, blank=True)
    anchor_title = models.TextField(blank=True)
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="replies")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # None for a reviewer, and for a pilot that does not measure.
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    by_reviewer = models.BooleanField(default=False)
    text = models.TextField()
    resolved_at = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = CommentQuerySet.as_manager()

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
