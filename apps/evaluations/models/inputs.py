"""What the pilot adds to the submissions. Each row holds a value of a snapshot's field."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, get_args

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.evaluations import encoding
from apps.records.base import ImmutableQuerySet, ImmutableRecord
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


# A pilot that measures could steer its own results by these, so it must have sealed them.
BLIND_INPUTS = ("assigned",)


class InputQuerySet(VisibleQuerySet["Input"], ImmutableQuerySet["Input"]):  # type: ignore[override]
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = super().visible_to(viewer)
        return rows if viewer.can(Action.SEE_EVALUATION) else rows.exclude(field__in=BLIND_INPUTS)


class Input(ImmutableRecord):
    """A version of one input. The one with the highest number is in force."""

    SEEN_WITH = Action.SEE_EVALUATION_INPUTS

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    field = models.CharField(max_length=40)
    content = models.BinaryField()
    value_digest = models.CharField(max_length=64)
    # The `encoding.layout` under which that was taken.
    layout = models.CharField(max_length=64, blank=True)
    # What it holds, in a few words and with no measured value. Empty where it was removed.
    summary = models.TextField(blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = InputQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="input_numbers")
        ]

    def __str__(self) -> str:
        return f"Evaluation input {self.number} ({self.field.replace('_', ' ')})"

    def digest(self) -> str:
        return encoding.digest(self.number, self.field, self.content, self.value_digest)


class DecisionQuerySet(ImmutableQuerySet["Decision"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = self.filter(comparison=viewer.comparison).select_related("comparison")
        if viewer.can(Action.SEE_EVALUATION):
            return rows
        if viewer.can(Action.SEE_EVALUATION_INPUTS):
            # Another pilot's reason could quote a value.
            return rows.filter(field="withdrawals", author=viewer.person)
        return rows.none()

    def in_force(self) -> Self:
        return self.filter(revocation=None)


class Decision(ImmutableRecord):
    """An exclusion, a floor, a correction or a withdrawal, with its reason."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    # It counts the others' decisions, so a blinded pilot is never shown it.
    number = models.PositiveIntegerField()
    field = models.CharField(max_length=40)
    content = models.BinaryField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = DecisionQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="decision_numbers")
        ]

    def __str__(self) -> str:
        return f"Decision {self.number}"

    @cached_property
    def value(self) -> Any:
        kind = get_args(encoding.field_type(self.comparison.design, self.field))[0]
        return encoding.unpack(self.content, kind)

    def digest(self) -> str:
        return encoding.digest(self.number, self.field, self.content)


class Revocation(ImmutableRecord):
    """Seen with its decision."""

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="revocation")
    reason = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = ImmutableQuerySet["Revocation"].as_manager()

    def __str__(self) -> str:
        return f"Revocation of decision {self.decision.number}"

    def digest(self) -> str:
        return encoding.digest(self.decision_id, self.reason)
