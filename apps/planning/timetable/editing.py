"""Changing the draft by hand or from a file, and publishing it."""

from collections.abc import Sequence
from datetime import date

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Instrument, Participant, Role
from apps.comparisons.viewer import Viewer
from apps.formats.annex_b import NetworkContext
from apps.formats.cells import DateOrder
from apps.formats.protocol.schedule import read_schedule
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as frozen
from apps.metrology.network.snapshot import Slot
from apps.planning.milestones import Milestone
from apps.planning.models import Deadline, TimetableVersion
from apps.planning.timetable import sessions, slots
from apps.planning.timetable.request import wishes_of
from apps.planning.timetable.review import review
from apps.planning.timetable.sessions import first_open_night, planning


def set_slot(
    viewer: Viewer,
    night: date,
    site: str,
    instrument: str,
    *,
    pinned: bool = False,
    override: bool = False,
) -> None:
    """Give a site's night to an instrument, or ("") to none. A conflict is shown, not refused.

    Only with `override` does a past or pinned slot change hands.
    """
    with planning(viewer) as viewer:
        draft = slots.draft(viewer)
        old = [slot for slot in draft if (slot.night, slot.site) == (night, site)]
        new = [Slot(night=night, site=site, instrument=instrument)] if instrument else []
        if new != old and not override:
            if night < first_open_night(viewer):
                raise InputError(
                    f"The night of {night} has passed. To change it all the same, confirm "
                    "that you mean to."
                )
            if held := [slot.instrument for slot in old if draft[slot]]:
                raise InputError(
                    f"{held[0]} is pinned to {site} on {night}. To replace it all the same, "
                    "confirm that you mean to."
                )
        kept = [slot for slot in draft if slot not in old]
        pins = {slot for slot in kept if draft[slot]}.union(new if pinned else ())
        slots.store_draft(viewer, [*kept, *new], pins)
        what = f"{instrument or 'nobody'} on {site} on {night}{', pinned' if pinned else ''}"
        audit.record(viewer, "timetable", f"In the draft, put {what}.", Audience.PROGRESS)


def read_draft(
    viewer: Viewer, tables: Sequence[Table], date_order: DateOrder | None = None
) -> Reading[Slot]:
    """A list or a grid, checked against the comparison's sites and instruments."""
    request = wishes_of(viewer).request
    dates = dict(Deadline.objects.visible_to(viewer).values_list("milestone", "day"))
    context = NetworkContext(
        sites=request.sites,
        instruments=tuple(
            frozen.Instrument(name=one.name, institute=one.institute) for one in request.instruments
        ),
        measurements_start=dates.get(Milestone.MEASUREMENTS_START),
        measurements_end=dates.get(Milestone.MEASUREMENTS_END),
        date_order=date_order,
    )
    return read_schedule(tables, context)


def replace_draft(viewer: Viewer, grid: Sequence[Slot], *, override: bool = False) -> None:
    """Take a whole grid. Only with `override` may it change past nights or drop pinned slots."""
    with planning(viewer) as viewer:
        draft, opening = slots.draft(viewer), first_open_night(viewer)
        changed = set(draft) ^ set(grid)
        guarded = [slot for slot in changed if draft.get(slot) or slot.night < opening]
        if guarded and not override:
            slot = min(guarded, key=lambda slot: (slot.night, slot.site, slot.instrument))
            raise InputError(
                f"This would change {len(guarded)} of the past or pinned slots, starting with "
                f"{slot.instrument} on {slot.site} on {slot.night}. Confirm that if it is meant."
            )
        slots.store_draft(viewer, grid, {slot for slot in draft if draft[slot]})
        sessions.cover(viewer, grid)
        audit.record(viewer, "timetable", "Imported a draft timetable.", Audience.PROGRESS)


def discard_changes(viewer: Viewer) -> None:
    """Make the draft the latest published version again."""
    with planning(viewer) as viewer:
        pins = {slot for slot, pinned in slots.draft(viewer).items() if pinned}
        slots.store_draft(viewer, slots.published(viewer, slots.latest_version(viewer)), pins)
        audit.record(viewer, "timetable", "Discarded the draft's changes.", Audience.PROGRESS)


def publish(viewer: Viewer, note: str = "") -> TimetableVersion:
    """The first version is announced to all; a later one to the institutes whose slots changed."""
    with planning(viewer) as viewer:
        comparison, draft = viewer.comparison, review(viewer)
        if draft.conflicts:
            raise InputError(*(conflict.message for conflict in draft.conflicts))
        if not draft.added and not draft.removed:
            same = f"the same as version {draft.version.number}" if draft.version else "empty"
            raise InputError(f"The draft is {same}, so there is nothing to publish.")
        version = slots.store_version(viewer, draft.slots, note)
        text = f"Published version {version.number} of the timetable."
        audit.record(viewer, "timetable-published", text, Audience.MEMBERS)
        moved = {slot.instrument for slot in (*draft.added, *draft.removed)}
        owners = Instrument.objects.visible_to(viewer).filter(name__in=moved).values("participant")
        told = set(people.addresses(comparison, Role.PILOT, Role.ORGANISER))
        if draft.version is None:
            told.update(people.addresses(comparison, Role.PARTICIPANT))
        else:
            for institute in Participant.objects.filter(pk__in=owners):
                told.update(people.addresses(comparison, participant=institute))
        told.discard(viewer.person.email)
        people.notify(comparison, told, "planning/mail/timetable.txt", version=version)
    return version
