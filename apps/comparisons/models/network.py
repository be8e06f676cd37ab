"""The set-up of a network comparison: Annex D."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower

from apps.comparisons.models.comparison import Comparison
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.fields import ExactDecimalField, one_line

_NOT_NEGATIVE = [MinValueValidator(0, "An uncertainty cannot be negative.")]


def share_below_one(value: Decimal) -> None:
    if not 0 <= value < 1:
        raise ValidationError("Give a number from 0 up to, but not including, 1.")


def height_in_metres(value: Decimal) -> None:
    if not 0 <= value <= 3:
        raise ValidationError("Give the height in metres, from 0 to 3.")


def gradient_per_metre(value: Decimal) -> None:
    if not -1000 <= value <= -20:
        raise ValidationError("Give it in µGal/m, with its sign. In free air it is about −308.6.")


class Station(Record):
    SEEN_WITH = Action.SEE_SETUP

    comparison = models.OneToOneField(Comparison, models.PROTECT, related_name="station")
    name = models.CharField("station", max_length=200, blank=True, validators=[one_line])
    latitude = ExactDecimalField(
        "latitude / °",
        null=True,
        blank=True,
        validators=[MinValueValidator(-90), MaxValueValidator(90)],
    )
    longitude = ExactDecimalField(
        "longitude / °",
        null=True,
        blank=True,
        validators=[MinValueValidator(-180), MaxValueValidator(360)],
        help_text="East is positive.",
    )
    altitude_m = ExactDecimalField("altitude / m", null=True, blank=True)
    reference_height_m = ExactDecimalField(
        "reference height / m",
        null=True,
        blank=True,
        validators=[height_in_metres],
        help_text="The height above the sites to which every result is transferred.",
    )
    correlation = ExactDecimalField(
        "default correlation ρ",
        default=Decimal("0.75"),
        validators=[share_below_one],
        help_text="The share of u² common to an instrument's observations, where it states no "
        "long-term reproducibility.",
    )
    tidal_parameters = models.TextField(blank=True, help_text="As TIDALPARAM= lines.")

    objects = VisibleQuerySet["Station"].as_manager()

    def __str__(self) -> str:
        return self.name


class Site(Record):
    """A pier, with g(z) = a z² + b z."""

    SEEN_WITH = Action.SEE_SETUP

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="sites")
    name = models.CharField("site", max_length=40, validators=[one_line])
    b = ExactDecimalField(
        "gradient b / (µGal/m)",
        validators=[gradient_per_metre],
        help_text="Until it has been measured, use the free-air gradient, −308.6.",
    )
    u_b = ExactDecimalField(
        "uncertainty u(b) / (µGal/m)", null=True, blank=True, validators=_NOT_NEGATIVE
    )
    a = ExactDecimalField(
        "curvature a / (µGal/m²)",
        null=True,
        blank=True,
        help_text="Leave empty where the gradient is constant.",
    )
    u_a = ExactDecimalField(
        "uncertainty u(a) / (µGal/m²)", null=True, blank=True, validators=_NOT_NEGATIVE
    )
    cov_ab = ExactDecimalField("covariance of a and b / (µGal²/m³)", null=True, blank=True)

    objects = VisibleQuerySet["Site"].as_manager()

    class Meta:
        ordering = ["created_at", "name"]
        constraints = [
            models.UniqueConstraint(
                "comparison",
                Lower("name"),
                name="one_site_per_name",
                violation_error_message="A site with this name exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.a is None and (self.u_a or self.cov_ab):
            raise ValidationError({"a": "Give a, or leave u(a) and the covariance empty."})
