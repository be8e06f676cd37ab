from django.db import models

from apps.comparisons.models import Participant
from apps.records.base import Record


class HeldFile(Record):
    """An upload between its preview and its submission. No page serves it: see `holding`."""

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.name
