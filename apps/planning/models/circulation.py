"""The circulation of artefacts: the plan, and what the laboratories confirmed."""

from django.core.exceptions import ValidationError
from django.db import models

from apps.comparisons.models import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.metrology.artefact import snapshot as frozen
from apps.planning.models.fields import plausible_day
from apps.records.base import Record
from apps.records.fields import one_line

_DAY = [plausible_day]


class Visit(Record):
    """As planned. Delays are worked out from the confirmations, so a corrected one undoes them."""

    SEEN_WITH = Action.SEE_SETUP
    DATES = ("ship_out", "measure_from", "measure_to", "ship_back", "monitor_from", "monitor_to")

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    position = models.PositiveIntegerField()
    # Those that travel in its loop. Empty: all.
    artefacts = models.JSONField(default=list, blank=True)
    ship_out = models.DateField("sent to the laboratory", null=True, blank=True, validators=_DAY)
    measure_from = models.DateField("measuring from", validators=_DAY)
    measure_to = models.DateField("measuring until", validators=_DAY)
    ship_back = models.DateField("leaves the laboratory", null=True, blank=True, validators=_DAY)
    monitor_from = models.DateField("monitoring from", null=True, blank=True, validators=_DAY)
    monitor_to = models.DateField("monitoring until", null=True, blank=True, validators=_DAY)

    objects = VisibleQuerySet["Visit"].as_manager()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"visit to {self.participant}{self.loop_note}"

    @property
    def loop_note(self) -> str:
        """To follow a sentence about “the artefacts”, where only some are meant."""
        return f" ({', '.join(self.artefacts)})" if self.artefacts else ""

    def clean(self) -> None:
        for first, last in (("measure_from", "measure_to"), ("monitor_from", "monitor_to")):
            start, end = getattr(self, first), getattr(self, last)
            if start and end and end < start:
                raise ValidationError({last: f"{end} is before the first day, {start}."})

    @property
    def planned(self) -> frozen.Visit:
        dates = {name: getattr(self, name) for name in self.DATES}
        return frozen.Visit(
            participant=self.participant.name, artefacts=tuple(self.artefacts), **dates
        )


class BlockedPeriod(Record):
    """Days when a laboratory cannot work; with none named, when nobody can."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    participant = models.ForeignKey(
        Participant, models.CASCADE, null=True, blank=True, related_name="+"
    )
    first = models.DateField("first day", validators=_DAY)
    last = models.DateField("last day", validators=_DAY)
    reason = models.CharField(max_length=200, blank=True, validators=[one_line])

    objects = VisibleQuerySet["BlockedPeriod"].as_manager()

    class Meta:
        ordering = ["first"]

    def __str__(self) -> str:
        return f"blocked period of {self.participant or 'all'} from {self.first} to {self.last}"

    def clean(self) -> None:
        if self.first and self.last and self.last < self.first:
            raise ValidationError({"last": "The last day cannot be before the first day."})


class Step(models.TextChoices):
    """In the order in which they happen."""

    SENT = "sent", "Sent by the pilot"
    ARRIVED = "arrived", "Arrived"
    DISPATCHED = "dispatched", "Dispatched"
    RETURNED = "returned", "Back at the pilot"


class Condition(models.TextChoices):
    GOOD = "good", "In good condition"
    PACKAGING = "packaging", "Packaging damaged"
    DAMAGED = "damaged", "Damaged or incomplete"


class Confirmation(Record):
    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="+")
    step = models.CharField(max_length=20, choices=Step)
    day = models.DateField("date", validators=_DAY)
    condition = models.CharField(max_length=20, choices=Condition, default=Condition.GOOD)
    tracking = models.CharField(
        "carrier and tracking number", max_length=100, blank=True, validators=[one_line]
    )
    remarks = models.TextField(blank=True, max_length=2000)

    objects = VisibleQuerySet["Confirmation"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["visit", "step"], name="each_step_once")]

    def __str__(self) -> str:
        return f"{self.get_step_display()} on {self.day}"
