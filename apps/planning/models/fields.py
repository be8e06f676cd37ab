from datetime import date

from django.core.exceptions import ValidationError


def plausible_day(day: date) -> None:
    """Catches a slip in the year, and keeps sums of dates inside the calendar."""
    if not 1900 <= day.year <= 2200:
        raise ValidationError(f"{day} is not between the years 1900 and 2200.")
