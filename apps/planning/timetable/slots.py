"""The slots of the draft and of the published versions, stored and read back."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.db.models import OuterRef

from apps.comparisons.models import Instrument, Participant, Site
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Slot
from apps.planning.models import DraftSlot, Plan, PublishedSlot, TimetableVersion


def draft(viewer: Viewer) -> dict[Slot, bool]:
    """Each slot of the draft, and whether it is pinned."""
    rows = DraftSlot.objects.visible_to(viewer).order_by("night", "site__name", "instrument__name")
    return {
        Slot(night=night, site=site, instrument=instrument): pinned
        for night, site, instrument, pinned in rows.values_list(*_SLOT, "pinned")
    }


def latest_version(viewer: Viewer) -> TimetableVersion | None:
    return TimetableVersion.objects.visible_to(viewer).first()


def published(viewer: Viewer, version: TimetableVersion | None) -> tuple[Slot, ...]:
    rows = PublishedSlot.objects.visible_to(viewer).filter(version=version).values_list(*_SLOT)
    return tuple(Slot(night=night, site=site, instrument=name) for night, site, name in rows)


def of_institute(viewer: Viewer, institute: Participant) -> list[PublishedSlot]:
    """Its slots in the latest published version, night by night."""
    return list(of_institutes([institute]).visible_to(viewer))


def of_institutes(institutes: Sequence[Participant]) -> VisibleQuerySet[PublishedSlot]:
    """The same across comparisons, in one query. The caller decides who sees them."""
    latest = TimetableVersion.objects.filter(comparison=OuterRef("comparison")).values("pk")[:1]
    rows = PublishedSlot.objects.filter(instrument__participant__in=institutes, version=latest)
    return rows.select_related("site", "instrument").order_by("night", "position")


def store_draft(viewer: Viewer, slots: Iterable[Slot], pinned: Collection[Slot] = ()) -> None:
    """Replace the draft. The caller is `writing`."""
    unique = list(dict.fromkeys(slots))
    rows = [
        DraftSlot(pinned=slot in pinned, **columns)
        for slot, columns in zip(unique, _columns(viewer, unique), strict=True)
    ]
    DraftSlot.objects.visible_to(viewer).delete()
    DraftSlot.objects.bulk_create(rows)


def store_version(viewer: Viewer, slots: Sequence[Slot], note: str) -> TimetableVersion:
    """Add a published version. The caller is `writing`."""
    number = TimetableVersion.objects.visible_to(viewer).count() + 1
    version = TimetableVersion(comparison=viewer.comparison, number=number, note=note)
    version.save_valid()
    PublishedSlot.objects.bulk_create(
        PublishedSlot(version=version, position=position, **columns)
        for position, columns in enumerate(_columns(viewer, slots))
    )
    Plan.revise(viewer.comparison)
    return version


_SLOT = ("night", "site__name", "instrument__name")


def _columns(viewer: Viewer, slots: Sequence[Slot]) -> list[dict[str, Any]]:
    sites = {site.name: site for site in Site.objects.visible_to(viewer)}
    instruments = {row.name: row for row in Instrument.objects.visible_to(viewer)}
    unknown = {f"site {slot.site}" for slot in slots if slot.site not in sites}
    unknown |= {f"instrument {s.instrument}" for s in slots if s.instrument not in instruments}
    if unknown:
        raise InputError(
            *(
                f"The timetable names an unknown {what}. Correct the name, or add it to the "
                "comparison first."
                for what in sorted(unknown)
            )
        )
    return [
        {
            "comparison": viewer.comparison,
            "night": slot.night,
            "site": sites[slot.site],
            "instrument": instruments[slot.instrument],
        }
        for slot in slots
    ]
