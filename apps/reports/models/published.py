from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef

from apps.comparisons.models import Comparison
from apps.records.base import ImmutableQuerySet, ImmutableRecord


class PublishedQuerySet(ImmutableQuerySet["PublishedResult"]):
    def current(self) -> Self:
        """Without those that a revised Draft B has replaced."""
        later = PublishedResult.objects.filter(
            comparison=OuterRef("comparison"), revision__gt=OuterRef("revision")
        )
        return self.filter(~Exists(later))


class PublishedResult(ImmutableRecord):
    """One instrument's degrees of equivalence, written with the report that publishes them."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="published_results")
    # How often the comparison's results had been published before.
    revision = models.PositiveIntegerField(default=0)
    institute = models.CharField(max_length=60)
    # In an artefact comparison, the laboratory again.
    instrument = models.CharField(max_length=60)
    in_pilot_study = models.BooleanField()
    count = models.PositiveIntegerField()
    count_equivalent = models.PositiveIntegerField()
    # Its `Degree`s, as JSON.
    degrees = models.TextField()

    objects = PublishedQuerySet.as_manager()
