from typing import TYPE_CHECKING, Self

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models.comparison import Comparison, Participant
from apps.comparisons.policy import Action
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class ProtocolQuerySet(ImmutableQuerySet["ProtocolVersion"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = self.filter(comparison=viewer.comparison)
        if viewer.can(Action.SEE_SETUP):
            return rows
        if viewer.comparison.protocol_is_public:
            return rows.filter(pk__in=rows.order_by("-number").values("pk")[:1])
        return rows.none()


class ProtocolVersion(ImmutableRecord):
    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="protocols")
    number = models.PositiveIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    changes = models.TextField(blank=True)

    objects = ProtocolQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="protocol_numbers")
        ]

    def __str__(self) -> str:
        return f"Protocol, version {self.number}"


class ProtocolApproval(ImmutableRecord):
    """Seen by those who see the set-up, through `protocol.approvals`."""

    version = models.ForeignKey(ProtocolVersion, models.PROTECT, related_name="approvals")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = ImmutableQuerySet["ProtocolApproval"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "participant"], name="one_approval_each")
        ]

    def __str__(self) -> str:
        return f"{self.version}, approved by {self.participant}"
