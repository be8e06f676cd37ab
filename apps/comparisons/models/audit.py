import hashlib
import json
from datetime import UTC
from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Q

from apps.comparisons.models.comparison import Comparison
from apps.comparisons.policy import Action
from apps.records.base import ImmutableQuerySet, ImmutableRecord

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class Audience(models.TextChoices):
    """Who may read an entry. The institute that it concerns may read all but `PILOT`."""

    PEOPLE = "people", "Members and administrators"
    MEMBERS = "members", "Members"
    DISCUSSION = "discussion", "Participants and pilot"
    PROGRESS = "progress", "The institute, pilot, organiser and reviewer"
    INSTITUTE = "institute", "The institute and the pilot"
    PILOT = "pilot", "The pilot"


_OPENED_BY = {
    Audience.PEOPLE: Action.SEE_PEOPLE,
    Audience.MEMBERS: Action.SEE_SETUP,
    Audience.DISCUSSION: Action.SEE_DISCUSSION,
    Audience.PROGRESS: Action.SEE_PROGRESS,
    Audience.INSTITUTE: Action.SEE_EVALUATION,
    Audience.PILOT: Action.SEE_EVALUATION,
}


class AuditQuerySet(ImmutableQuerySet["AuditEntry"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        allowed = Q(audience__in=[to for to, action in _OPENED_BY.items() if viewer.can(action)])
        if viewer.participant:
            allowed |= Q(participant_id=viewer.participant.pk) & ~Q(audience=Audience.PILOT)
        return self.filter(allowed, comparison=viewer.comparison)


class AuditEntry(ImmutableRecord):
    """One link of a comparison's hash chain. Never show `number`: its gaps count hidden entries."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="audit_entries")
    number = models.PositiveIntegerField()
    # Plain values, not foreign keys: the entry outlives what it names.
    actor_id = models.UUIDField(null=True)
    actor = models.CharField(max_length=400)
    participant_id = models.UUIDField(null=True)
    audience = models.CharField(max_length=20, choices=Audience)
    event = models.CharField(max_length=60)
    text = models.TextField()
    # The id and SHA-256 of the stored thing that the entry vouches for, if any.
    subject_id = models.UUIDField(null=True)
    subject_sha256 = models.CharField(max_length=64, blank=True)
    previous = models.CharField(max_length=64, blank=True)
    sha256 = models.CharField(max_length=64)

    objects = AuditQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="one_unbroken_chain")
        ]

    def __str__(self) -> str:
        return self.text

    def digest(self) -> str:
        """The random id is hashed too, so that a hash does not betray a guessable entry."""
        content = [
            self.previous,
            self.id,
            self.comparison_id,
            self.number,
            self.created_at.astimezone(UTC).isoformat(timespec="microseconds"),
            self.actor_id,
            self.actor,
            self.participant_id,
            self.audience,
            self.event,
            self.text,
            self.subject_id,
            self.subject_sha256,
        ]
        return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()


class AuditHead(models.Model):
    """The chain's last link, kept apart so that a chain cut short shows."""

    comparison = models.OneToOneField(Comparison, models.PROTECT, primary_key=True)
    number = models.PositiveIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.sha256
