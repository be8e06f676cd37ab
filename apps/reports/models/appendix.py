from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Q

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class AppendixQuerySet(models.QuerySet["Appendix"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        """An institute sees its own; the sighted pilot the protocol's, and what is agreed."""
        allowed = Q(pk=None)
        if viewer.can(Action.SEE_EVALUATION):
            allowed |= Q(participant=None) | Q(agreed_by__isnull=False)
        if viewer.can(Action.SEE_OWN_SUBMISSIONS):
            allowed |= Q(participant=viewer.participant)
        rows = self.filter(allowed, comparison=viewer.comparison)
        return rows.select_related("participant", "file")


class Appendix(Record):
    """A PDF for the end of the report. Each version that holds it has a copy of its own."""

    class Kind(models.TextChoices):
        PROTOCOL = "protocol", "Technical protocol"
        BUDGET = "budget", "Uncertainty budget"
        REPORT = "report", "Signed report"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    # Whose it is. The protocol is the pilot's, and has none.
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    title = models.CharField(max_length=200)
    # A copy of the pages alone: never the upload.
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    pages = models.PositiveIntegerField()
    disclosures = models.JSONField(default=list)
    # A digest of the institute's current submissions, or of the protocol's version, at the time.
    basis = models.CharField(max_length=64)
    agreed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = AppendixQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.title

    @property
    def key(self) -> str:
        """As `Layout.left_out` names it."""
        return f"appendix_{self.pk.hex}"
