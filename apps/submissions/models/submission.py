import hashlib
import json
import secrets
from datetime import UTC
from functools import cache
from typing import TYPE_CHECKING, Any, Self, TypeVar

import msgspec
from django.db import models
from django.db.models import Exists, OuterRef, Q, prefetch_related_objects

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Instrument, Participant
from apps.comparisons.policy import Action
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class Kind(models.TextChoices):
    ANNEX_A = "annex-a", "Annex A"
    RESULTS = "results", "Results"
    BUDGET = "budget", "Uncertainty budget"
    REPORT = "report", "Signed report"
    # Its content is true, or false where a withdrawn instrument is entered again.
    WITHDRAWAL = "withdrawal", "Withdrawal"
    # For required influence quantities, the rows of the budgets that answer them.
    INFLUENCES = "influences", "Influence quantities"


class Occasion(models.TextChoices):
    ORDINARY = "ordinary", "Submitted"
    IMPORT = "import", "Imported"
    CORRECTION = "correction", "Corrected"
    PROPOSAL = "proposal", "Proposed after Draft A"
    REREADING = "rereading", "Read again"


_IN_EFFECT = ~Q(occasion=Occasion.PROPOSAL) | Q(outcome__result="agreed")
_DELIVERED = Q(occasion__in=[Occasion.ORDINARY, Occasion.IMPORT])


@cache
def _latest(among: Q) -> Q:
    """A removed instrument has no latest version: all of its versions are history."""
    later = Submission.objects.filter(
        among, instrument=OuterRef("instrument"), kind=OuterRef("kind")
    ).filter(version__gt=OuterRef("version"))
    return among & Q(~Exists(later), instrument__removed=False)


_Rows = TypeVar("_Rows", bound=models.QuerySet[Any])


def own_or_evaluated(rows: _Rows, viewer: "Viewer") -> _Rows:
    """All of the comparison's for one who sees the evaluation, or else the own institute's."""
    rows = rows.filter(comparison=viewer.comparison)
    if viewer.can(Action.SEE_EVALUATION):
        return rows
    if viewer.can(Action.SEE_OWN_SUBMISSIONS):
        return rows.filter(participant=viewer.participant)
    return rows.none()


class SubmissionQuerySet(ImmutableQuerySet["Submission"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        """The sighted pilot sees all, an institute its own, a sighted organiser the current."""
        rows = self.filter(comparison=viewer.comparison)
        if viewer.can(Action.SEE_ALL_SUBMISSIONS) and not viewer.can(Action.SEE_EVALUATION):
            return rows.filter(_latest(_IN_EFFECT) | Q(participant=viewer.participant))
        return rows.history_for(viewer)

    def history_for(self, viewer: "Viewer") -> Self:
        """Those whose version, occasion, reason and record the viewer may know too."""
        return own_or_evaluated(self, viewer)

    def in_effect(self) -> Self:
        """Without the proposals that are not agreed."""
        return self.filter(_IN_EFFECT)

    def current(self) -> Self:
        """The version that counts, of each instrument and kind."""
        return self.filter(_latest(_IN_EFFECT))

    def delivered(self) -> Self:
        """Without corrections, proposals and new readings, of which no organiser may learn."""
        return self.filter(_DELIVERED)

    def last_delivered(self) -> Self:
        return self.filter(_latest(_DELIVERED))


def new_nonce() -> str:
    return secrets.token_hex(32)


def _indented(record: object) -> bytes:
    """The bytes of `json.dumps` with an indent, which is slow: the comparison is locked."""
    try:
        return msgspec.json.format(json.dumps(record, sort_keys=True).encode(), indent=1)
    except msgspec.DecodeError:  # half a surrogate pair, or an infinity
        return json.dumps(record, indent=1, sort_keys=True).encode()


class Submission(ImmutableRecord):
    """One version of one thing that an institute delivers for an instrument."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="submissions")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="submissions")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="submissions")
    kind = models.CharField(max_length=20, choices=Kind)
    version = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    occasion = models.CharField(max_length=20, choices=Occasion)
    # Made after the institute had sealed its results, so the report prints the reason.
    after_sealing = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    # By the deadline of that time. Pages ask `lateness`, since a deadline may move afterwards.
    late = models.BooleanField(default=False)
    # JSON as text, which every database keeps to the byte. `contents` reads it.
    content = models.TextField()
    # How the content follows from the originals, as JSON that `sources` reads. Empty where it was
    # typed or imported, and in every submission of release 0.1.0.
    source = models.TextField(blank=True, default="")
    # The version of KeyComp that took it; empty for release 0.1.0.
    software_version = models.CharField(max_length=40, blank=True, default="")
    # The warnings that the author acknowledged.
    warnings = models.JSONField(default=list)
    # The comparison, institute, instrument and author, as they were called at the time.
    names = models.JSONField(default=dict)
    # Hashed with the rest, so that the receipt's hash cannot be used to test guessed values.
    nonce = models.CharField(max_length=64, default=new_nonce)
    sha256 = models.CharField(max_length=64)

    # Not stored: true on what `versions.submit` returns when it was sent the same again.
    repeated = False

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "kind", "version"], name="submission_versions"
            )
        ]

    def __str__(self) -> str:
        return f"{self.title}, version {self.version}"

    @property
    def title(self) -> str:
        return f"{self.get_kind_display()} of {self.instrument}"

    @property
    def originals(self) -> list[StoredFile]:
        """Prefetch `files__file` where there are many submissions."""
        prefetch_related_objects([self], "files__file")
        return [each.file for each in self.files.all()]

    def record(self, originals: list[StoredFile]) -> bytes:
        """What the receipt's SHA-256 is of. Changing its form would void every stored hash."""
        record = {
            "format": 1,
            "id": str(self.id),
            "names": self.names,
            "ids": [str(self.participant_id), str(self.instrument_id), str(self.author_id)],
            "kind": self.kind,
            "version": self.version,
            "received": self.created_at.astimezone(UTC).isoformat(timespec="microseconds"),
            "occasion": self.occasion,
            "after_sealing": self.after_sealing,
            "reason": self.reason,
            "late": self.late,
            "files": [{"name": file.name, "sha256": file.sha256} for file in originals],
            "warnings": self.warnings,
            "content": json.loads(self.content),
            "nonce": self.nonce,
        }
        if self.source:
            record["source"] = json.loads(self.source)
        if self.software_version:
            record["software_version"] = self.software_version
        return _indented(record) + b"\n"

    def digest(self, originals: list[StoredFile]) -> str:
        return hashlib.sha256(self.record(originals)).hexdigest()


class SubmittedFileQuerySet(ImmutableQuerySet["SubmittedFile"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        return self.filter(submission__in=Submission.objects.visible_to(viewer))


class SubmittedFile(ImmutableRecord):
    """An original, as it was uploaded or pasted."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="files")
    position = models.PositiveIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    objects = SubmittedFileQuerySet.as_manager()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.file.name


class BudgetAcceptance(ImmutableRecord):
    """The pilot's acceptance of one version of a budget as a document. The latest counts."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="acceptances")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Empty where the pilot takes an acceptance back.
    reason = models.TextField(blank=True)

    objects = ImmutableQuerySet["BudgetAcceptance"].as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return "Acceptance of a budget"

    def digest(self) -> str:
        return digest_of(self, self.submission_id, self.author_id, self.reason)


def digest_of(row: ImmutableRecord, *facts: object) -> str:
    """For the audit trail. The random id keeps a short record from being guessed."""
    made = row.created_at.astimezone(UTC).isoformat(timespec="microseconds")
    return hashlib.sha256(json.dumps([row.id, made, *facts], default=str).encode()).hexdigest()
