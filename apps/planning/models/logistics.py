from django.db import models

from apps.comparisons.models import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.fields import one_line
from apps.records.models import StoredFile


class LogisticsDocument(Record):
    SEEN_WITH = Action.SEE_LOGISTICS

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    title = models.CharField(max_length=200, validators=[one_line])
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    objects = VisibleQuerySet["LogisticsDocument"].as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.title


class Needs(Record):
    """What an institute asks of the organiser. It holds no personal documents, by design."""

    SEEN_WITH = Action.PLAN
    OWN_SEEN_WITH = Action.SEE_LOGISTICS
    KINDS = ("invitation_letter", "site_access", "frequency_calibration", "laser_calibration")

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    participant = models.OneToOneField(Participant, models.CASCADE, related_name="+")
    invitation_letter = models.BooleanField("an invitation letter", default=False)
    site_access = models.BooleanField("access to the site", default=False)
    frequency_calibration = models.BooleanField("a frequency calibration", default=False)
    laser_calibration = models.BooleanField("a laser calibration", default=False)
    remarks = models.TextField(
        "anything else",
        blank=True,
        max_length=2000,
        help_text="Give no passport data here. If a letter or a badge needs any, the organiser "
        "will ask you directly.",
    )

    objects = VisibleQuerySet["Needs"].as_manager()

    class Meta:
        ordering = ["created_at"]
        verbose_name_plural = "needs"

    def __str__(self) -> str:
        return f"Needs of {self.participant}"

    @property
    def wanted(self) -> list[str]:
        ticked = (f for f in self._meta.fields if f.name in self.KINDS and getattr(self, f.name))
        return [str(field.verbose_name) for field in ticked]
