"""The milestones of a comparison, and what usually lies between them."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta

from django.db import models


class Milestone(models.TextChoices):
    """In their usual order. The values are the keys of `[deadlines]` in comparison.toml."""

    PROTOCOL_APPROVAL = "protocol_approval", "Protocol approved"
    ANNEX_A = "annex_a", "Annex A due"
    GRADIENTS = "gradients", "Gradients measured"
    MEASUREMENTS_START = "measurements_start", "Measurements start"
    MEASUREMENTS_END = "measurements_end", "Measurements end"
    ANNEX_B = "annex_b", "Results (Annex B) due"
    DRAFT_A = "draft_a", "Draft A"
    DRAFT_A_COMMENTS = "draft_a_comments", "Comments on Draft A due"
    DRAFT_B = "draft_b", "Draft B"


Dates = Mapping[str, date | None]

_WEEKS_BEFORE_START = {
    Milestone.PROTOCOL_APPROVAL: 8,
    Milestone.ANNEX_A: 4,
    Milestone.GRADIENTS: 1,
    Milestone.MEASUREMENTS_START: 0,
}
_WEEKS_AFTER_END = {
    Milestone.MEASUREMENTS_END: 0,
    Milestone.ANNEX_B: 6,
    Milestone.DRAFT_A: 16,
    Milestone.DRAFT_A_COMMENTS: 22,
    Milestone.DRAFT_B: 30,
}


def label_of(key: str) -> str:
    """An imported folder may name milestones of its own."""
    return Milestone(key).label if key in Milestone.values else key.replace("_", " ").capitalize()


def usual_dates(start: date, end: date) -> dict[str, date]:
    """Every milestone, from the first and last days of the measurements."""
    before = {key.value: start - timedelta(weeks=n) for key, n in _WEEKS_BEFORE_START.items()}
    return before | {key.value: end + timedelta(weeks=n) for key, n in _WEEKS_AFTER_END.items()}


def overlaps(dates: Dates) -> Iterator[str]:
    """A warning for each milestone that falls after one that usually follows it."""
    dated = [(milestone, day) for milestone in Milestone if (day := dates.get(milestone))]
    for position, (milestone, day) in enumerate(dated):
        if passed := [f"“{later.label}”" for later, then in dated[position + 1 :] if then < day]:
            yield f"“{milestone.label}” is later than {' and '.join(passed)}."


def following(old: Dates, new: Dates) -> dict[str, date]:
    """The later dates that were left alone, each moved as far as the last moved one before it."""
    shift, moved = timedelta(), {}
    for key in Milestone.values:
        before, after = old.get(key), new.get(key, old.get(key))
        if before and after and before != after:
            shift = after - before
        elif before and after and shift:
            moved[key] = before + shift
    return moved
