"""The set-up of an artefact comparison."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower

from apps.comparisons.models.comparison import Comparison
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.fields import ExactDecimalField, one_line


def above_zero(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError("Give a number above zero.")


class Measurand(Record):
    """The points at which every series is measured."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.OneToOneField(Comparison, models.PROTECT, related_name="measurand")
    point_name = models.CharField(
        "what varies from point to point",
        max_length=60,
        default="frequency",
        validators=[one_line],
    )
    point_unit = models.CharField("its unit", max_length=30, blank=True, validators=[one_line])
    # Decimals as text, to keep their digits.
    point_texts = models.JSONField("points", default=list, blank=True)

    objects = VisibleQuerySet["Measurand"].as_manager()

    def __str__(self) -> str:
        return self.point_name

    @property
    def points(self) -> tuple[Decimal, ...]:
        return tuple(map(Decimal, self.point_texts))


class Series(Record):
    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="series")
    key = models.CharField(
        "short name",
        max_length=60,
        validators=[one_line],
        help_text="As results files name it, for example SE-magnitude.",
    )
    artefact = models.CharField(
        max_length=200,
        validators=[one_line],
        help_text="Type and serial number. Write it the same in each series of one artefact.",
    )
    quantity = models.CharField(max_length=100, validators=[one_line])
    unit = models.CharField(max_length=40, blank=True, validators=[one_line])
    relative = models.BooleanField(
        "uncertainties are relative",
        default=False,
        help_text="Laboratories state U in % of their own value, not in the unit.",
    )
    period = ExactDecimalField(
        null=True, blank=True, validators=[above_zero], help_text="360 for a phase in degrees."
    )

    objects = VisibleQuerySet["Series"].as_manager()

    class Meta:
        ordering = ["created_at", "key"]
        verbose_name_plural = "series"
        constraints = [
            models.UniqueConstraint(
                "comparison",
                Lower("key"),
                name="one_series_per_key",
                violation_error_message="A series with this short name exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.key
