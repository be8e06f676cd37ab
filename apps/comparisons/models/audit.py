import hashlib
import json
import re
from collections.abc import Collection
from datetime import UTC
from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Q

from apps.comparisons.models.comparison import Comparison
from apps.comparisons.policy import Action
from apps.records.base import ImmutableQuerySet, ImmutableRecord

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer

ERASED = re.compile(r"\[erased [0-9a-f]{64}\]")


class Audience(models.TextChoices):
    """Who may read an entry. The institute that it concerns may read all but `PILOT`."""

    PEOPLE = "people", "Members and administrators"
    MEMBERS = "members", "Members"
    DISCUSSION = "discussion", "Participants and pilot"
    REVIEW = "review", "Participants, pilot and reviewer"
    PROGRESS = "progress", "The institute, pilot, organiser and reviewer"
    INSTITUTE = "institute", "The institute and the pilot"
    PILOT = "pilot", "The pilot"
    NOBODY = "nobody", "Only the audit command"


_OPENED_BY = {
    Audience.PEOPLE: Action.SEE_PEOPLE,
    Audience.MEMBERS: Action.SEE_SETUP,
    Audience.DISCUSSION: Action.SEE_DISCUSSION,
    Audience.REVIEW: Action.SEE_COMMENTS,
    Audience.PROGRESS: Action.SEE_PROGRESS,
    Audience.INSTITUTE: Action.SEE_EVALUATION,
    Audience.PILOT: Action.SEE_EVALUATION,
}


class AuditQuerySet(ImmutableQuerySet["AuditEntry"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        allowed = Q(audience__in=[to for to, action in _OPENED_BY.items() if viewer.can(action)])
        if viewer.participant:
            allowed |= Q(participant_id=viewer.participant.pk) & ~Q(audience=Audience.PILOT)
        return self.filter(allowed, comparison=viewer.comparison).defer("rows", "mentions")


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
    # The hashes of the fields that changed with it: `trail.row_changes.Changes`, as JSON.
    rows = models.TextField(blank=True, default="")
    # Each "Name <address>" or address in `actor` and `text`, with a random salt. The entry's hash
    # is of their salted hashes, so that a person can be erased from it, but not replaced.
    mentions = models.JSONField(default=dict, blank=True)
    previous = models.CharField(max_length=64, blank=True)
    sha256 = models.CharField(max_length=64)

    objects = AuditQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="one_unbroken_chain")
        ]

    def __str__(self) -> str:
        return self.shown_text

    @property
    def shown_actor(self) -> str:
        return "An erased account" if ERASED.fullmatch(self.actor) else self.actor

    @property
    def shown_text(self) -> str:
        return ERASED.sub("[an erased account]", self.text)

    def without(self, text: str, people: Collection[str]) -> str:
        """`text` with the salted hash of each of these mentions in its place."""
        if not self.mentions:
            return text

        def replacement(found: re.Match[str]) -> str:
            salted = json.dumps([self.mentions[found[0]], found[0]]).encode()
            hidden = f"[erased {hashlib.sha256(salted).hexdigest()}]"
            return hidden if found[0] in people else found[0]

        longest_first = sorted(self.mentions, key=len, reverse=True)
        return re.sub("|".join(map(re.escape, longest_first)), replacement, text)

    def digest(self) -> str:
        """The random id is hashed too, so that a hash does not betray a guessable entry."""
        content = [
            self.previous,
            self.id,
            self.comparison_id,
            self.number,
            self.created_at.astimezone(UTC).isoformat(timespec="microseconds"),
            self.actor_id,
            self.without(self.actor, self.mentions),
            self.participant_id,
            self.audience,
            self.event,
            self.without(self.text, self.mentions),
            self.subject_id,
            self.subject_sha256,
            *([self.rows] if self.rows else []),  # entries of release 0.1.0 have none
        ]
        return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()


class AuditHead(models.Model):
    """The chain's last link, kept apart so that a chain cut short shows."""

    comparison = models.OneToOneField(Comparison, models.PROTECT, primary_key=True)
    number = models.PositiveIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.sha256
