"""What the organiser tells the optimiser."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, confirmation_page, form_page
from apps.planning import deadlines
from apps.planning.forms.timetable import ClosureForm, EntrantForm, OccupationsForm, SessionForm
from apps.planning.milestones import Milestone
from apps.planning.models import Availability, Closure, Entrant, MeasurementSession
from apps.planning.timetable import sessions
from apps.planning.timetable.request import wishes_of

_BACK = "planning:sessions"


@page(Action.PLAN)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    wishes = wishes_of(viewer)
    entrants = {entrant.name: entrant for entrant in wishes.request.instruments}
    answers = {row.participant_id: row for row in Availability.objects.visible_to(viewer)}
    context = {
        "wishes": wishes,
        "sessions": sessions.sessions_of(viewer),
        "closures": list(Closure.objects.visible_to(viewer).select_related("site")),
        "instruments": [
            (row, entrants[row.name], answers.get(row.participant_id))
            for row in Instrument.objects.visible_to(viewer)
            if row.name in entrants
        ],
    }
    return render(request, "planning/sessions.html", context)


def _like(session: MeasurementSession) -> dict[str, Any]:
    nights = session.nights
    days = (nights[0] + timedelta(days=n) for n in range((nights[-1] - nights[0]).days))
    holidays = [day for day in days if day not in nights]
    return {"name": session.name, "first": nights[0], "number": len(nights), "holidays": holidays}


def _next_session(viewer: Viewer) -> dict[str, Any]:
    """A week after the last one, or when the measurements start."""
    known = sessions.sessions_of(viewer)
    first, number = deadlines.dates_of(viewer)[Milestone.MEASUREMENTS_START], 4
    if known:
        nights = known[-1].nights
        weeks = (nights[-1] - nights[0]).days // 7 + 1
        first, number = nights[0] + timedelta(weeks=weeks), len(nights)
    return {"name": sessions.free_name(known), "first": first, "number": number}


@page(Action.PLAN)
def session(
    request: HttpRequest, viewer: Viewer, measurementsession_id: UUID | None = None
) -> HttpResponse:
    sessions.require_network(viewer)
    visible = MeasurementSession.objects.visible_to(viewer)
    row = get_object_or_404(visible, pk=measurementsession_id) if measurementsession_id else None
    return form_page(
        request,
        bound(SessionForm, request, initial=_like(row) if row else _next_session(viewer)),
        lambda data: sessions.save_session(
            viewer, row, data.pop("name"), sessions.nights_from(**data)
        ),
        title=f"Session {row}" if row else "Add a session",
        intro="One group of instruments measures in a session, each on one site a night.",
        button="Save session",
        back=viewer.url(_BACK),
        done="The session is saved.",
    )


@page(Action.PLAN)
def remove_session(
    request: HttpRequest, viewer: Viewer, measurementsession_id: UUID
) -> HttpResponse:
    row = get_object_or_404(MeasurementSession.objects.visible_to(viewer), pk=measurementsession_id)
    return confirmation_page(
        request,
        lambda: sessions.remove_session(viewer, row),
        title=f"Remove session {row}?",
        intro="The draft's slots on its nights become conflicts until you plan again.",
        button="Remove session",
        back=viewer.url(_BACK),
    )


@page(Action.PLAN)
def close(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sessions.require_network(viewer)
    return form_page(
        request,
        bound(ClosureForm, request, viewer=viewer),
        lambda data: sessions.close_site(viewer, **data),
        title="Close a site",
        button="Close site",
        back=viewer.url(_BACK),
        done="The site is closed.",
    )


@page(Action.PLAN)
@require_POST
def reopen(request: HttpRequest, viewer: Viewer, closure_id: UUID) -> HttpResponse:
    closure = get_object_or_404(Closure.objects.visible_to(viewer), pk=closure_id)
    sessions.reopen_site(viewer, closure)
    return redirect(viewer.url(_BACK))


@page(Action.PLAN)
def occupations(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sessions.require_network(viewer)
    initial = {"occupations": deadlines.plan_of(viewer).occupations}
    return form_page(
        request,
        bound(OccupationsForm, request, initial=initial),
        lambda data: sessions.set_occupations(viewer, **data),
        title="Occupations of each instrument",
        button="Save",
        back=viewer.url(_BACK),
    )


@page(Action.PLAN)
def entrant(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    sessions.require_network(viewer)
    instrument = get_object_or_404(Instrument.objects.visible_to(viewer), pk=instrument_id)
    decided = Entrant.objects.visible_to(viewer).filter(instrument=instrument)
    initial = decided.values("session", "occupations", "dropped_out").first()
    return form_page(
        request,
        bound(EntrantForm, request, sessions=sessions.sessions_of(viewer), initial=initial),
        lambda data: sessions.set_entrant(viewer, instrument, **data),
        title=f"{instrument} in the timetable",
        button="Save",
        back=viewer.url(_BACK),
        done=f"{instrument} is saved. Plan again in the draft to follow the change.",
    )
