from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.comparisons.models import Participant
from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.circulation import read_circulation, write_circulation
from apps.metrology.timetable.circulation import Stop
from apps.pages.forms import bound, form_page
from apps.planning import deadlines
from apps.planning.circulation import shipments, visits
from apps.planning.circulation.gantt import gantt
from apps.planning.circulation.review import warnings
from apps.planning.forms.circulation import (
    BlockForm,
    ConfirmationForm,
    GenerateForm,
    VisitForm,
    stop_line,
)
from apps.planning.forms.fields import DatedTableForm
from apps.planning.journey import Stay, by_loop, journey
from apps.planning.milestones import Milestone
from apps.planning.models import BlockedPeriod, Condition, Visit
from apps.planning.views.importing import show_warnings
from apps.records.downloads import attachment

_BACK = "planning:circulation"
_TRAVELLING = (Stage.PREPARATION, Stage.REGISTRATION, Stage.MEASUREMENT)


@page(Action.SEE_SETUP)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits.require_artefacts(viewer)
    periods = list(BlockedPeriod.objects.visible_to(viewer).select_related("participant"))
    context: dict[str, object] = {"periods": periods}
    if stays := journey(viewer.comparison):
        today, institutes = timezone.now().date(), list(Participant.objects.visible_to(viewer))
        axis, lanes = gantt(stays, today)
        confirmed = [one for one in shipments.handovers(stays) if one.confirmation]
        is_planned = viewer.can(Action.PLAN) and viewer.can(Action.CONFIRM_SHIPMENT)
        artefacts, loops = visits.artefacts_of(viewer), by_loop(stays)
        context |= {
            "stays": stays,
            "axis": axis,
            "lanes": lanes,
            "in_loops": any(loops),
            "loops": [_whereabouts(viewer, names, loop) for names, loop in loops.items()],
            "log": [(one, one.is_open_to(viewer)) for one in reversed(confirmed)],
            "warnings": list(warnings(stays, periods, institutes, artefacts)) if is_planned else [],
        }
    return render(request, "planning/circulation.html", context)


def _whereabouts(viewer: Viewer, artefacts: Sequence[str], loop: list[Stay]) -> dict[str, object]:
    latest, coming = shipments.latest_and_coming(loop)
    # Somebody may forget to confirm, so later steps are offered too.
    own = [one for one in coming if one.is_open_to(viewer)]
    return {
        "artefacts": artefacts,
        "query": urlencode({"artefacts": artefacts}, doseq=True),
        "latest": latest,
        "next": coming[0] if coming and viewer.comparison.stage in _TRAVELLING else None,
        "own": own[:1],
        "others": own[1:],
    }


@page(Action.SEE_SETUP)
def download(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits.require_artefacts(viewer)
    expected = (stay.expected for stay in journey(viewer.comparison))
    return attachment("circulation.csv", write_circulation(expected))


@page(Action.PLAN)
def generate(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits.require_artefacts(viewer)
    loop, loops = request.GET.getlist("artefacts"), by_loop(journey(viewer.comparison))
    route = [stay.visit for stay in loops.get(tuple(loop), [])]
    order = [visit.participant for visit in route]
    if not (loop and route):
        order += [
            p for p in Participant.objects.visible_to(viewer) if p.measures and p not in order
        ]
    start = deadlines.dates_of(viewer)[Milestone.MEASUREMENTS_START]
    asked = deadlines.plan_of(viewer).generated_with
    lines = {stop["participant"]: stop_line(Stop(**stop)) for stop in asked.get("stops", [])}
    initial = (
        asked
        | ({"artefacts": loop} if loop else {})
        | {
            "stops": "\n".join(lines.get(institute.name, institute.name) for institute in order),
            "start": (route[0].ship_out or route[0].measure_from) if route else start,
        }
    )
    return form_page(
        request,
        bound(GenerateForm, request, viewer=viewer, initial=initial),
        lambda data: visits.generate(viewer, **data),
        title="Generate the circulation",
        intro="Each visit is planned as early as the blocked periods allow. This replaces the "
        "planned dates. Where the site sends e-mail, a laboratory hears if its dates change.",
        button="Generate",
        back=viewer.url(_BACK),
        done="The circulation is planned.",
    )


@page(Action.PLAN)
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits.require_artefacts(viewer)

    def take(data: dict[str, Any]) -> None:
        names = Participant.objects.visible_to(viewer).values_list("name", flat=True)
        reading = read_circulation(
            data["tables"], names, data["date_order"], visits.artefacts_of(viewer)
        )
        visits.set_visits(viewer, reading.checked())
        show_warnings(request, reading)

    return form_page(
        request,
        bound(DatedTableForm, request),
        take,
        title="Import a circulation",
        intro="One row for each visit, with the columns participant, measure_from and measure_to, "
        "and any of ship_out, ship_back, monitor_from and monitor_to. With loops, a column "
        "artefacts names those that travel. It replaces the plan.",
        button="Import",
        back=viewer.url(_BACK),
        done="The circulation is imported.",
    )


@page(Action.PLAN)
def visit(request: HttpRequest, viewer: Viewer, visit_id: UUID) -> HttpResponse:
    row = get_object_or_404(Visit.objects.visible_to(viewer), pk=visit_id)
    return form_page(
        request,
        bound(VisitForm, request, initial={name: getattr(row, name) for name in Visit.DATES}),
        lambda data: visits.change_visit(
            viewer, row, {name: data[name] for name in Visit.DATES}, move_later=data["move_later"]
        ),
        title=f"The {row}",
        intro="These are the planned dates. Confirmed delays are added to them.",
        button="Save visit",
        back=viewer.url(_BACK),
        done="The visit is saved.",
    )


@page(Action.PLAN)
def block(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits.require_artefacts(viewer)
    return form_page(
        request,
        bound(BlockForm, request, viewer=viewer),
        lambda data: visits.block(viewer, **data),
        title="Block a period",
        intro="When the circulation is generated or delayed, measuring and monitoring keep clear "
        "of it. Shipping may cross it.",
        button="Block period",
        back=viewer.url(_BACK),
        done="The period is blocked.",
    )


@page(Action.PLAN)
@require_POST
def unblock(request: HttpRequest, viewer: Viewer, blockedperiod_id: UUID) -> HttpResponse:
    period = get_object_or_404(BlockedPeriod.objects.visible_to(viewer), pk=blockedperiod_id)
    visits.unblock(viewer, period)
    return redirect(viewer.url(_BACK))


@page(Action.CONFIRM_SHIPMENT)
def confirm(request: HttpRequest, viewer: Viewer, visit_id: UUID) -> HttpResponse:
    row = get_object_or_404(Visit.objects.visible_to(viewer), pk=visit_id)
    steps = list(shipments.handovers(journey(viewer.comparison)))
    handover = shipments.find(viewer, steps, row, request.GET.get("step", ""))
    if "withdraw" in request.POST:
        shipments.withdraw(viewer, row, handover.step)
        messages.success(request, "The confirmation is taken back.")
        return redirect(viewer.url(_BACK))
    initial: dict[str, object] = {"day": timezone.now().date(), "condition": Condition.GOOD}
    if known := handover.confirmation:
        initial = {name: getattr(known, name) for name in ConfirmationForm.base_fields}
    return form_page(
        request,
        bound(ConfirmationForm, request, initial=initial),
        lambda data: shipments.confirm(viewer, row, handover.step, **data),
        title=f"Confirm that the {handover.artefacts} are {handover.place}",
        button="Confirm",
        back=viewer.url(_BACK),
        done="Thank you. Everybody can see where the artefacts are.",
        template="planning/confirm.html",
        handover=handover,
        audience=audience(viewer, Action.SEE_SETUP),
    )
