"""The set-up of an artefact comparison."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models.functions import Lower

from apps.comparisons.models.comparison import Comparison, Participant
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.metrology.artefact.points import Point, as_point
from apps.metrology.artefact.snapshot import COVERAGES, DRIFT_MODELS, UNCERTAINTIES
from apps.records.base import Record
from apps.records.fields import ExactDecimalField, one_line


def above_zero(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError("Give a number above zero.")


class Measurand(Record):
    """What all series share: the points of those with none of their own, drift and methods."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.OneToOneField(Comparison, models.PROTECT, related_name="measurand")
    point_name = models.CharField(
        "what varies from point to point",
        max_length=60,
        default="point",
        validators=[one_line],
    )
    point_unit = models.CharField("its unit", max_length=30, blank=True, validators=[one_line])
    # Numbers and names as text, which keeps a number's digits.
    point_texts = models.JSONField("points", default=list, blank=True)
    drift_model = models.CharField(max_length=20, choices=DRIFT_MODELS, blank=True)
    drift_epoch = models.DateField("epoch", null=True, blank=True)
    candidates = models.JSONField("candidate methods", default=list, blank=True)
    uncertainty = models.CharField(max_length=20, choices=UNCERTAINTIES, default="propagated")
    coverage = models.CharField(max_length=20, choices=COVERAGES, default="2")
    expand = models.CharField("expansion", max_length=60, blank=True)

    objects = VisibleQuerySet["Measurand"].as_manager()

    def __str__(self) -> str:
        return self.point_name

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(map(as_point, self.point_texts))


class Loops(Record):
    """Ties the series of like artefacts that travel in separate loops."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    correlation = ExactDecimalField()

    objects = VisibleQuerySet["Loops"].as_manager()

    class Meta:
        verbose_name_plural = "loops"

    def __str__(self) -> str:
        return "loops"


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
    nominal = ExactDecimalField(
        "nominal value",
        null=True,
        blank=True,
        help_text="In the series' unit, and seen by all members. A laboratory is warned of a "
        "value that is a thousand times off it.",
    )
    decimals = models.PositiveSmallIntegerField(
        "decimal places in reports",
        null=True,
        blank=True,
        validators=[MaxValueValidator(15)],
        help_text="Of its degrees of equivalence, in the series' unit: 2 prints −4.05 ± 2.95. "
        "Left empty, each U has two significant digits.",
    )
    # None: it has the comparison's points. Empty: it has one value.
    point_texts = models.JSONField("its own list", null=True, blank=True)
    drift_corrected = models.BooleanField("corrected by the drift model", default=True)
    loops = models.ForeignKey(Loops, models.SET_NULL, null=True, blank=True, related_name="+")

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

    @property
    def points(self) -> tuple[Point, ...] | None:
        return None if self.point_texts is None else tuple(map(as_point, self.point_texts))


class Correlation(Record):
    """Of two laboratories' results: in one series, or with none named, in all."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()
    first = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    second = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    series = models.ForeignKey(Series, models.CASCADE, null=True, blank=True, related_name="+")
    r = ExactDecimalField()

    objects = VisibleQuerySet["Correlation"].as_manager()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"correlation of {self.first} and {self.second}"
