"""What the timetable has to do with an instrument that was registered by mistake."""

from django.db.models import QuerySet

from apps.comparisons import people
from apps.comparisons.models import Instrument, Role
from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.planning.models import DraftSlot, Entrant, PublishedSlot
from apps.planning.timetable import slots


def never_published(viewer: Viewer, instruments: QuerySet[Instrument]) -> QuerySet[Instrument]:
    return instruments.exclude(pk__in=PublishedSlot.objects.visible_to(viewer).values("instrument"))


def clear_draft_of(viewer: Viewer, instrument: Instrument) -> None:
    """The caller is `writing`. Nothing of the draft reaches it, since it may not see the draft."""
    comparison = viewer.comparison
    Entrant.objects.filter(instrument=instrument).delete()
    DraftSlot.objects.filter(instrument=instrument).delete()
    told = people.addresses(comparison, Role.ORGANISER, Role.PILOT)
    people.notify(comparison, told, "planning/mail/removal.txt", instrument=instrument)


def release(viewer: Viewer, instrument: Instrument) -> None:
    """For the pilot's removal: the timetable in force changes only by being published again."""
    in_force = PublishedSlot.objects.visible_to(viewer).filter(version=slots.latest_version(viewer))
    if in_force.filter(instrument=instrument).exists():
        raise InputError(
            f"{instrument} is in the published timetable. First publish a version without it."
        )
    Entrant.objects.filter(instrument=instrument).delete()
    DraftSlot.objects.filter(instrument=instrument).delete()
