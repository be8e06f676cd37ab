"""The timetable of a network: what the organiser asks for, the draft, and published versions."""

from datetime import date
from typing import TYPE_CHECKING, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower

from apps.comparisons.models import Comparison, Instrument, Participant, Site
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.planning.models.fields import plausible_day
from apps.records.base import ImmutableQuerySet, ImmutableRecord, Record
from apps.records.fields import one_line

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer


class MeasurementSession(Record):
    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    name = models.CharField(max_length=40, validators=[one_line])
    night_texts = models.JSONField("nights")  # ISO dates, in order

    objects = VisibleQuerySet["MeasurementSession"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "comparison",
                Lower("name"),
                name="one_session_per_name",
                violation_error_message="A session with this name exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def nights(self) -> tuple[date, ...]:
        return tuple(map(date.fromisoformat, self.night_texts))


class Closure(Record):
    """With no first or no last night, the site is closed from or for ever."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    first = models.DateField("first night", null=True, blank=True, validators=[plausible_day])
    last = models.DateField("last night", null=True, blank=True, validators=[plausible_day])
    reason = models.CharField(max_length=200, blank=True, validators=[one_line])

    objects = VisibleQuerySet["Closure"].as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"closure of site {self.site}"

    def clean(self) -> None:
        if self.first and self.last and self.last < self.first:
            raise ValidationError({"last": "The last night cannot be before the first night."})

    def covers(self, night: date) -> bool:
        return (self.first or date.min) <= night <= (self.last or date.max)


class Availability(Record):
    """The weeks in which an institute can come. One that has not answered can come in any."""

    SEEN_WITH = Action.PLAN
    OWN_SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    participant = models.OneToOneField(Participant, models.CASCADE, related_name="+")
    week_texts = models.JSONField("weeks", blank=True)  # the ISO dates of their Mondays
    remarks = models.CharField(max_length=300, blank=True, validators=[one_line])

    objects = VisibleQuerySet["Availability"].as_manager()

    def __str__(self) -> str:
        return f"Availability of {self.participant}"

    @property
    def weeks(self) -> tuple[date, ...]:
        return tuple(map(date.fromisoformat, self.week_texts))


class Entrant(Record):
    """What the organiser decided for one instrument, where that differs from the rest."""

    SEEN_WITH = Action.PLAN

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    instrument = models.OneToOneField(Instrument, models.CASCADE, related_name="+")
    session = models.ForeignKey(
        MeasurementSession, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    occupations = models.PositiveSmallIntegerField(
        "sites to occupy",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
    )
    dropped_out = models.BooleanField("it has dropped out", default=False)

    objects = VisibleQuerySet["Entrant"].as_manager()

    def __str__(self) -> str:
        return str(self.instrument)


class SlotRecord(Record):
    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    night = models.DateField()
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="+")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.instrument} on {self.site}, {self.night}"


class DraftSlot(SlotRecord):
    """A slot of the working grid, which may break the rules until it is published."""

    SEEN_WITH = Action.PLAN

    pinned = models.BooleanField(default=False)

    objects = VisibleQuerySet["DraftSlot"].as_manager()


class VersionQuerySet(ImmutableQuerySet["TimetableVersion"]):
    def visible_to(self, viewer: "Viewer") -> Self:
        rows = self.filter(comparison=viewer.comparison)
        return rows if viewer.can(Action.SEE_SETUP) else rows.none()


class TimetableVersion(ImmutableRecord):
    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    note = models.TextField(blank=True, max_length=2000)

    objects = VersionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "number"], name="timetable_numbers")
        ]

    def __str__(self) -> str:
        return f"Timetable, version {self.number}"


class PublishedSlot(SlotRecord):
    SEEN_WITH = Action.SEE_SETUP

    version = models.ForeignKey(TimetableVersion, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()

    objects = VisibleQuerySet["PublishedSlot"].as_manager()

    class Meta:
        ordering = ["position"]
