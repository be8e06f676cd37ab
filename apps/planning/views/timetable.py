"""The published timetable, as the members see it."""

from datetime import date

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from apps.comparisons.designs.network import station_of
from apps.comparisons.models import Participant
from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.schedule import write_schedule
from apps.pages.forms import bound, form_page
from apps.planning.deadlines import plan_of
from apps.planning.due import due_dates_of
from apps.planning.forms.timetable import AvailabilityForm
from apps.planning.models import TimetableVersion
from apps.planning.timeline import timeline
from apps.planning.timetable import availability, grid, sessions, slots
from apps.records.downloads import attachment


def _versions(request: HttpRequest, viewer: Viewer) -> list[TimetableVersion]:
    """The version that was asked for, or the latest, and then those before it."""
    sessions.require_network(viewer)
    versions = list(TimetableVersion.objects.visible_to(viewer))
    numbers = [str(version.number) for version in versions]
    if (wanted := request.GET.get("version")) is None:
        return versions
    if wanted not in numbers:
        raise Http404
    return versions[numbers.index(wanted) :]


@page(Action.SEE_SETUP)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context: dict[str, object] = {"sessions": sessions.sessions_of(viewer)}
    if versions := _versions(request, viewer):
        published = slots.published(viewer, versions[0])
        earlier = slots.published(viewer, versions[1]) if versions[1:] else published
        context |= {
            "shown": versions[0],
            "versions": list(TimetableVersion.objects.visible_to(viewer)),
            "blocks": grid.blocks(viewer, published, changed=set(published) ^ set(earlier)),
            "quality": grid.quality(viewer, published),
        }
    return render(request, "planning/timetable.html", context)


@page(Action.SEE_SETUP)
def download(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if not (versions := _versions(request, viewer)):
        raise Http404
    return attachment("schedule.csv", write_schedule(slots.published(viewer, versions[0])))


@page(Action.SEE_SETUP)
def plan(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """One institute's plan, to print. Those who follow everybody's progress may choose any."""
    station = station_of(viewer)
    institutes = list(Participant.objects.visible_to(viewer).filter(measures=True))
    if not viewer.can(Action.SEE_PROGRESS):
        institutes = [viewer.institute]
    by_id = {str(one.pk): one for one in institutes}
    wanted = request.GET.get("institute")
    if wanted is not None and wanted not in by_id:
        raise Http404
    institute = by_id.get(wanted or "") or viewer.participant or next(iter(institutes), None)
    context: dict[str, object] = {"institutes": institutes, "institute": institute}
    if institute:
        context |= {
            "station": station,
            "shown": slots.latest_version(viewer),
            "slots": slots.of_institute(viewer, institute),
            "timeline": timeline(due_dates_of(viewer.comparison), institute),
            "notes": plan_of(viewer).logistics if viewer.can(Action.SEE_LOGISTICS) else "",
            "audience": f"{institute}, {audience(viewer, Action.SEE_PROGRESS)}",
        }
    return render(request, "planning/plan.html", context)


@page(Action.TAKE_PART)
def say_weeks(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sessions.require_network(viewer)
    weeks, answer = availability.weeks_on_offer(viewer), availability.own_answer(viewer)
    chosen = map(date.isoformat, answer.weeks if answer else weeks)
    initial = {"weeks": list(chosen), "remarks": answer.remarks if answer else ""}
    known = sessions.sessions_of(viewer)
    return form_page(
        request,
        bound(AvailabilityForm, request, weeks=weeks, sessions=known, initial=initial),
        lambda data: availability.say_weeks(viewer, **data),
        title=f"When {viewer.institute} can come",
        button="Save weeks",
        back=viewer.url("planning:timetable"),
        done="Your weeks are saved.",
        template="planning/availability.html",
        weeks=weeks,
        audience=f"{viewer.institute}, {audience(viewer, Action.PLAN)}",
    )
