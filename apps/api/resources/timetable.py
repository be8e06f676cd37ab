from typing import Any

from rest_framework.fields import (
    BooleanField,
    CharField,
    DateTimeField,
    IntegerField,
    SerializerMethodField,
    UUIDField,
)

from apps.api.fields import Day, Text, Texts
from apps.api.operations import Page, Routes
from apps.api.resources.jobs import JobShape
from apps.api.shapes import Shape, shape_of
from apps.api.tables import DatedTableShape, WarningsShape, tables_of
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.network.snapshot import Slot
from apps.planning.models import TimetableVersion
from apps.planning.timetable import editing, optimising, slots
from apps.planning.timetable.review import review
from apps.submissions.entry import File

routes = Routes("Timetable", design="network")


class TimetableVersionShape(Shape):
    id = UUIDField(read_only=True)
    number = IntegerField(read_only=True)
    created_at = DateTimeField(read_only=True)
    note = Text(max_length=2000, help_text="To the participants.")


class TimetableShape(TimetableVersionShape):
    slots = shape_of(Slot)(many=True)


class DraftTimetableShape(Shape):
    slots = shape_of(Slot)(many=True)
    pinned = shape_of(Slot)(many=True, source="wishes.request.fixed")
    added = shape_of(Slot)(many=True, help_text="Against the published version.")
    removed = shape_of(Slot)(many=True)
    conflicts = SerializerMethodField(help_text="These stand in the way of publishing.")
    warnings = Texts()

    def get_conflicts(self, draft: Any) -> list[str]:
        return [conflict.message for conflict in draft.conflicts]


class OverrideShape(Shape):
    override = BooleanField(default=False, help_text="Change past and pinned slots too.")


class SlotsShape(OverrideShape):
    slots = shape_of(Slot)(many=True)


class SlotChangeShape(OverrideShape):
    night = Day()
    site = CharField()
    instrument = CharField(allow_blank=True, help_text="Empty for nobody.")
    pinned = BooleanField(default=False)


class TimetableUploadShape(DatedTableShape, OverrideShape):
    pass


class OptimisationShape(Shape):
    afresh = BooleanField(default=False, help_text="Otherwise as few slots as possible move.")
    plan_from = Day(default=None, allow_null=True, help_text="Earlier nights stay as they are.")
    seed = IntegerField(default=0, min_value=0, max_value=2**31)


@routes.get("timetable/versions/", Action.SEE_SETUP, gives=Page(TimetableVersionShape))
def list_timetables(viewer: Viewer) -> object:
    """The published versions, newest first."""
    return TimetableVersion.objects.visible_to(viewer)


@routes.post(
    "timetable/versions/", Action.PLAN, takes=TimetableVersionShape, gives=TimetableVersionShape
)
def publish_timetable(viewer: Viewer, note: str) -> object:
    """Publish the draft."""
    return editing.publish(viewer, note)


@routes.get("timetable/versions/{timetableversion_id}/", Action.SEE_SETUP, gives=TimetableShape)
def get_timetable(viewer: Viewer, version: TimetableVersion) -> object:
    """A published version, with its slots."""
    return vars(version) | {"slots": slots.published(viewer, version)}


@routes.get("timetable/draft/", Action.PLAN, gives=DraftTimetableShape)
def get_draft_timetable(viewer: Viewer) -> object:
    """The draft, with its conflicts."""
    return review(viewer)


@routes.put("timetable/draft/", Action.PLAN, takes=SlotsShape, gives=DraftTimetableShape)
def replace_draft_timetable(viewer: Viewer, slots: list[Slot], override: bool) -> object:
    """Replace the draft. Nights that are in no session yet are put in one."""
    editing.replace_draft(viewer, slots, override=override)
    return review(viewer)


@routes.delete("timetable/draft/", Action.PLAN)
def discard_draft_timetable(viewer: Viewer) -> None:
    """Make the draft the latest published version again."""
    editing.discard_changes(viewer)


@routes.post(
    "timetable/draft/slots/",
    Action.PLAN,
    takes=SlotChangeShape,
    gives=DraftTimetableShape,
    status=200,
)
def set_slot(viewer: Viewer, **values: Any) -> object:
    """Give one site's night to an instrument, or to nobody."""
    editing.set_slot(viewer, **values)
    return review(viewer)


@routes.post(
    "timetable/draft/optimise/", Action.PLAN, takes=OptimisationShape, gives=JobShape, status=202
)
def optimise_timetable(viewer: Viewer, **values: Any) -> object:
    """Plan the nights. The job replaces the draft, and publishes nothing."""
    return optimising.start(viewer, **values)


@routes.post(
    "timetable/draft/import/", Action.PLAN, takes=TimetableUploadShape, gives=WarningsShape
)
def import_timetable(viewer: Viewer, file: File, date_order: Any, override: bool) -> object:
    """Replace the draft with a list of date, site and instrument, or a grid of sites by nights."""
    reading = editing.read_draft(viewer, tables_of(file), date_order)
    editing.replace_draft(viewer, reading.checked(), override=override)
    return reading
