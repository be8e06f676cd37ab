"""What the participants and the organiser tell the optimiser."""

from datetime import date
from typing import Any

from rest_framework.fields import BooleanField, CharField, IntegerField, ListField, UUIDField

from apps.api.fields import Day, Reference, Text, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape
from apps.comparisons.models import Instrument, Site
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.planning import deadlines
from apps.planning.models import Availability, Closure, Entrant, MeasurementSession
from apps.planning.timetable import availability, sessions

routes = Routes("Timetable", design="network")
_SESSION = "timetable/sessions/{measurementsession_id}/"


class WeeksShape(Shape):
    weeks = ListField(child=Day(), help_text="Each by its Monday.")


class AvailabilityShape(WeeksShape):
    participant_id = UUIDField(read_only=True)
    participant = name_of("participant")
    remarks = Text(max_length=300)


class SessionShape(Shape):
    id = UUIDField(read_only=True)
    name = CharField(max_length=40)
    nights = ListField(child=Day(), help_text="The dates on which they begin.")


class ClosureShape(Shape):
    id = UUIDField(read_only=True)
    site_id = Reference(Site, source="site")
    site = name_of("site")
    first = Day(default=None, allow_null=True, help_text="Null: from the start.")
    last = Day(default=None, allow_null=True, help_text="Null: to the end.")
    reason = Text(max_length=200)


class OccupationsShape(Shape):
    occupations = IntegerField(
        default=None, allow_null=True, help_text="How many sites to occupy. Null: the usual number."
    )


class EntrantShape(OccupationsShape):
    instrument_id = UUIDField(read_only=True)
    instrument = name_of("instrument")
    session_id = Reference(
        MeasurementSession,
        source="session",
        default=None,
        allow_null=True,
        help_text="Null: any in which its institute can come.",
    )
    dropped_out = BooleanField(default=False)


@routes.get("timetable/weeks/", Action.SEE_SETUP, gives=WeeksShape)
def get_weeks(viewer: Viewer) -> object:
    """The weeks among which an institute can choose."""
    return {"weeks": availability.weeks_on_offer(viewer)}


@routes.get("timetable/availability/", Action.SEE_SETUP, gives=Page(AvailabilityShape))
def list_availability(viewer: Viewer) -> object:
    """When the institutes can come. A participant gets its own answer."""
    return (
        Availability.objects.visible_to(viewer).select_related("participant").order_by("created_at")
    )


@routes.post(
    "timetable/availability/",
    Action.TAKE_PART,
    takes=AvailabilityShape,
    gives=AvailabilityShape,
    status=200,
)
def state_availability(viewer: Viewer, weeks: list[date], remarks: str) -> object:
    """Say in which weeks the caller's institute can come."""
    availability.say_weeks(viewer, weeks, remarks)
    return availability.own_answer(viewer)


@routes.get("timetable/sessions/", Action.SEE_SETUP, gives=Page(SessionShape))
def list_sessions(viewer: Viewer) -> object:
    """The measurement sessions."""
    return sessions.sessions_of(viewer)


@routes.post("timetable/sessions/", Action.PLAN, takes=SessionShape, gives=SessionShape)
def add_session(viewer: Viewer, name: str, nights: list[date]) -> object:
    """Add a session."""
    return sessions.save_session(viewer, None, name, nights)


@routes.put(_SESSION, Action.PLAN, takes=SessionShape, gives=SessionShape)
def change_session(
    viewer: Viewer, session: MeasurementSession, name: str, nights: list[date]
) -> object:
    """Change a session."""
    return sessions.save_session(viewer, session, name, nights)


@routes.delete(_SESSION, Action.PLAN)
def remove_session(viewer: Viewer, session: MeasurementSession) -> None:
    """Remove a session."""
    sessions.remove_session(viewer, session)


@routes.get("timetable/closures/", Action.SEE_SETUP, gives=Page(ClosureShape))
def list_closures(viewer: Viewer) -> object:
    """When sites are closed."""
    return Closure.objects.visible_to(viewer).select_related("site")


@routes.post("timetable/closures/", Action.PLAN, takes=ClosureShape, gives=ClosureShape)
def close_site(viewer: Viewer, **values: Any) -> object:
    """Close a site for some nights."""
    return sessions.close_site(viewer, **values)


@routes.delete("timetable/closures/{closure_id}/", Action.PLAN)
def reopen_site(viewer: Viewer, closure: Closure) -> None:
    """Remove a closure."""
    sessions.reopen_site(viewer, closure)


@routes.get("timetable/occupations/", Action.PLAN, gives=OccupationsShape)
def get_occupations(viewer: Viewer) -> object:
    """How many sites each instrument occupies."""
    return deadlines.plan_of(viewer)


@routes.put("timetable/occupations/", Action.PLAN, takes=OccupationsShape)
def set_occupations(viewer: Viewer, occupations: int | None) -> None:
    """Set how many sites each instrument occupies."""
    sessions.set_occupations(viewer, occupations)


@routes.get("timetable/instruments/", Action.PLAN, gives=Page(EntrantShape))
def list_entrants(viewer: Viewer) -> object:
    """What was decided for single instruments."""
    return (
        Entrant.objects.visible_to(viewer)
        .select_related("instrument", "session")
        .order_by("created_at")
    )


@routes.put("timetable/instruments/{instrument_id}/", Action.PLAN, takes=EntrantShape)
def set_entrant(viewer: Viewer, instrument: Instrument, **values: Any) -> None:
    """Fix one instrument's session or occupations, or say that it has dropped out."""
    sessions.set_entrant(viewer, instrument, **values)
