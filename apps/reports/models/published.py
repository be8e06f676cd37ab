from django.db import models

from apps.comparisons.models import Comparison
from apps.records.base import ImmutableQuerySet, ImmutableRecord


class PublishedResult(ImmutableRecord):
    """One instrument's degrees of equivalence, as published. Written with Draft B, so public."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="published_results")
    institute = models.CharField(max_length=60)
    # In an artefact comparison, the laboratory again.
    instrument = models.CharField(max_length=60)
    in_pilot_study = models.BooleanField()
    count = models.PositiveIntegerField()
    count_equivalent = models.PositiveIntegerField()
    # Its `Degree`s, as JSON.
    degrees = models.TextField()

    objects = ImmutableQuerySet["PublishedResult"].as_manager()
