from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons.models import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.planning.milestones import Milestone, label_of
from apps.planning.models.fields import plausible_day
from apps.records.base import Record
from apps.records.fields import one_line


def _usual_days_before() -> list[int]:
    return [14, 3]


def _usual_days_after() -> list[int]:
    return [1, 7, 14]


class Plan(Record):
    """The organiser's settings. Every comparison has one."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.OneToOneField(Comparison, models.PROTECT, related_name="plan")
    remind_days_before = models.JSONField(default=_usual_days_before, blank=True)
    remind_days_after = models.JSONField(default=_usual_days_after, blank=True)
    occupations = models.PositiveSmallIntegerField(
        "sites that each instrument occupies",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
    )
    logistics = models.TextField("travel and shipping notes", blank=True, max_length=20_000)
    # The route and weeks that the circulation was last generated with, to offer them again.
    generated_with = models.JSONField(default=dict, blank=True)
    # When its dates came from a folder. What was in by then has no true time of delivery.
    imported_at = models.DateTimeField(null=True, blank=True)
    # Counts the changes to dates that all members see. Calendars need a number that only rises.
    revision = models.PositiveIntegerField(default=0)
    revised_at = models.DateTimeField(default=timezone.now)

    objects = VisibleQuerySet["Plan"].as_manager()

    def __str__(self) -> str:
        return f"Plan of {self.comparison}"

    @classmethod
    def revise(cls, comparison: Comparison) -> None:
        plan = cls.objects.filter(comparison=comparison)
        plan.update(revision=F("revision") + 1, revised_at=timezone.now())


class Deadline(Record):
    SEEN_WITH = Action.SEE_SUMMARY

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="deadlines")
    milestone = models.CharField(max_length=100, validators=[one_line])
    day = models.DateField("date", null=True, blank=True, validators=[plausible_day])

    objects = VisibleQuerySet["Deadline"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["comparison", "milestone"], name="one_date_each")
        ]

    def __str__(self) -> str:
        return label_of(self.milestone)


class Extension(Record):
    """An institute's own, later date. One that is taken back stays, with no date."""

    SEEN_WITH = Action.SEE_PROGRESS
    OWN_SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    milestone = models.CharField(max_length=100, choices=Milestone)
    day = models.DateField("new date", null=True, blank=True, validators=[plausible_day])
    reason = models.CharField(max_length=300, blank=True, validators=[one_line])
    # Counted apart from the plan's, which would tell other institutes of the extension.
    revision = models.PositiveIntegerField(default=0)
    revised_at = models.DateTimeField(default=timezone.now)

    objects = VisibleQuerySet["Extension"].as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(fields=["participant", "milestone"], name="one_extension_each")
        ]

    def __str__(self) -> str:
        return f"{self.participant}: {label_of(self.milestone)}"


class CalendarFeed(Record):
    """The hash of the secret in a person's calendar address."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    sha256 = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return f"Calendar of {self.user}"
