"""The organiser's working grid."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.jobs.models import Job
from apps.pages.forms import bound, confirmation_page, form_page, refusals_on
from apps.planning.forms.timetable import ImportForm, OptimiseForm, PublishForm, SlotForm
from apps.planning.timetable import editing, grid, optimising, sessions
from apps.planning.timetable.request import wishes_of
from apps.planning.timetable.review import review
from apps.planning.views.importing import show_warnings

_BACK = "planning:draft"


@page(Action.PLAN)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    draft = review(viewer)
    blocks = grid.blocks(
        viewer,
        draft.slots,
        pinned=draft.wishes.request.fixed,
        changed=(*draft.added, *draft.removed) if draft.version else (),
        conflicts=draft.conflicts,
    )
    latest = Job.objects.visible_to(viewer).filter(kind=optimising.KIND.name)[:1]
    context = {
        "draft": draft,
        "blocks": blocks,
        "quality": grid.quality(viewer, draft.slots),
        "jobs": [job for job in latest if job.state != Job.State.DONE],
        "edited": request.GET.urlencode(),
    }
    return render(request, "planning/draft.html", context)


@page(Action.PLAN)
def slot(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """One cell's form: in the cell with htmx, else on a page of its own."""
    wishes = wishes_of(viewer).request
    nights = {str(n): n for n in (*wishes.session_of_night, *(s.night for s in wishes.previous))}
    night, site = nights.get(request.GET.get("night", "")), request.GET.get("site", "")
    if night is None or site not in wishes.sites:
        raise Http404
    held = next((s for s in wishes.previous if (s.night, s.site) == (night, site)), None)
    pinned = held in wishes.fixed
    guard = "Replace it, though pinned" if pinned else ""
    form = bound(
        SlotForm,
        request,
        instruments=[entrant.name for entrant in wishes.instruments],
        guard="This night is past: record what happened" if night < wishes.plan_from else guard,
        initial={"instrument": held.instrument if held else "", "pinned": pinned},
        auto_id=f"slot-{night}-{wishes.sites.index(site)}-%s",
    )
    back = f"{viewer.url(_BACK)}?{request.GET.urlencode()}"
    if form.is_valid():
        with refusals_on(form):
            editing.set_slot(viewer, night, site, **form.cleaned_data)
            return redirect(back)
    context = {"form": form, "night": night, "site": site, "back": back}
    if "HX-Request" not in request.headers:
        return render(request, "planning/slot.html", context)
    response = render(request, "planning/_slot.html", context)
    if form.is_bound:  # refused: the answer goes in place of the form, not of the page
        response.headers["HX-Retarget"], response.headers["HX-Reselect"] = "closest form", "form"
    return response


@page(Action.PLAN)
def optimise(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    wishes, today = wishes_of(viewer).request, timezone.now().date()
    has_begun = min(wishes.session_of_night, default=date.max) < today
    is_published = wishes.plan_from > date.min
    initial = {
        "afresh": "keep" if is_published else "afresh",
        "plan_from": today if has_begun and is_published else None,
        "seed": viewer.comparison.seed % 2**31,
    }
    form = bound(OptimiseForm, request, initial=initial)
    if not wishes.previous:
        del form.fields["afresh"]
    return form_page(
        request,
        form,
        lambda data: optimising.start(viewer, **data).get_absolute_url(),
        title="Optimise the timetable",
        intro="Instruments are put in sessions, and on sites so that every pair shares at least "
        "one, as evenly as can be. The result replaces the draft; nothing is published.",
        button="Optimise",
        back=viewer.url(_BACK),
    )


@page(Action.PLAN)
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sessions.require_network(viewer)

    def take(data: dict[str, Any]) -> None:
        reading = editing.read_draft(viewer, data["tables"], data["date_order"])
        editing.replace_draft(viewer, reading.checked(), override=data["override"])
        show_warnings(request, reading)

    return form_page(
        request,
        bound(ImportForm, request),
        take,
        title="Import a timetable",
        intro="A list with the columns date, site and instrument, or a grid of sites by nights "
        "as protocols print it. Dates with no year take it from the dates of the measurements. "
        "It replaces the draft. Nights that are in no session yet are put in one.",
        button="Import",
        back=viewer.url(_BACK),
        done="The table is now the draft. Check it, then publish it.",
    )


@page(Action.PLAN)
def discard(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sessions.require_network(viewer)
    return confirmation_page(
        request,
        lambda: editing.discard_changes(viewer),
        title="Discard the changes to the draft?",
        intro="The draft becomes the latest published version again.",
        button="Discard changes",
        back=viewer.url(_BACK),
    )


@page(Action.PLAN)
def publish(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        version = editing.publish(viewer, data["note"])
        messages.success(request, f"Version {version.number} is published.")
        return viewer.url("planning:timetable")

    return form_page(
        request,
        bound(PublishForm, request),
        act,
        title="Publish the timetable",
        intro="The participants see it from now on, and earlier versions stay. Where the site "
        "sends e-mail, those whose slots it changes hear of it.",
        button="Publish",
        back=viewer.url(_BACK),
        template="planning/publish.html",
        draft=review(viewer),
    )
