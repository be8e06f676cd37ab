from django.db import models

from apps.comparisons.models import Comparison
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action


class CitationIndex(models.Model):
    """What the editor offers from a comparison's latest runs. A cache: no report reads it."""

    SEEN_WITH = Action.SEE_EVALUATION

    comparison = models.OneToOneField(
        Comparison, models.CASCADE, primary_key=True, related_name="+"
    )
    # A digest of all that the content follows from.
    key = models.CharField(max_length=64)
    content = models.BinaryField()

    objects = VisibleQuerySet["CitationIndex"].as_manager()
