from django.db import models

from apps.comparisons.models import Instrument


class BudgetCheck(models.Model):
    """What an instrument's budget lacked when it was last stored. Seen through its submissions."""

    instrument = models.OneToOneField(
        Instrument, models.CASCADE, primary_key=True, related_name="+"
    )
    # A digest of all that the gap follows from. Under another, the budget is checked again.
    key = models.CharField(max_length=64)
    gap = models.TextField(blank=True)
