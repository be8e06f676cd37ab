from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons.models import Participant
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page, refusals_as_messages, refusals_on
from apps.planning import deadlines, milestones, progress, reminders
from apps.planning.due import due_dates_of
from apps.planning.forms.deadlines import DatesForm, ExtensionForm, RemindersForm, UsualDatesForm
from apps.planning.milestones import Milestone, label_of
from apps.planning.models import Extension
from apps.planning.timeline import timeline

_BACK = "planning:deadlines"


@page(Action.SEE_SETUP)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    dates = due_dates_of(viewer.comparison)
    matrix, nudged = progress.matrix(viewer, dates), reminders.last_nudges(viewer)
    extensions = Extension.objects.visible_to(viewer).exclude(day=None)
    context = {
        "timeline": timeline(dates, viewer.participant),
        "overlaps": list(milestones.overlaps(dates.common)) if viewer.can(Action.PLAN) else [],
        "circulates": bool(dates.stays),
        "matrix": matrix,
        "has_overdue": any(row.is_overdue for row in matrix.rows),
        "rows": [(row, nudged.get(row.participant.pk)) for row in matrix.rows],
        "extensions": list(extensions.select_related("participant")),
        "reminders": reminders.schedule_in_words(dates.plan),
    }
    return render(request, "planning/deadlines.html", context)


@page(Action.PLAN)
def edit(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form, answer, offer = bound(DatesForm, request, viewer=viewer), request.POST.get("later"), []
    if form.is_valid():
        later = milestones.following(form.stored, form.changes)
        if later and not answer:
            offer = [(label_of(key), form.stored[key], day) for key, day in later.items()]
        else:
            with refusals_on(form):
                deadlines.set_dates(viewer, form.changes | (later if answer == "move" else {}))
                if form.changes:
                    messages.success(request, "The dates are saved.")
                return redirect(viewer.url(_BACK))
    known = set(milestones.overlaps(form.stored))
    coming = milestones.overlaps(form.stored | form.changes) if offer else ()
    warnings = [text for text in coming if text not in known]
    context = {"form": form, "offer": offer, "overlaps": warnings}
    return render(request, "planning/dates.html", context)


@page(Action.PLAN)
def usual(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    dates = deadlines.dates_of(viewer)
    period = {
        "start": dates[Milestone.MEASUREMENTS_START],
        "end": dates[Milestone.MEASUREMENTS_END],
    }
    return form_page(
        request,
        bound(UsualDatesForm, request, initial=period),
        lambda data: deadlines.fill_usual_dates(viewer, **data),
        title="Fill in the usual dates",
        intro="Say when the measurements take place. Each milestone that has no date yet gets its "
        "usual distance from them, such as six weeks for the results. You can then edit any.",
        button="Fill in dates",
        back=viewer.url(_BACK),
        done="The dates are saved.",
    )


@page(Action.PLAN)
def extend(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(ExtensionForm, request, viewer=viewer),
        lambda data: deadlines.extend(viewer, **data),
        title="Give an extension",
        intro="The institute sees its new date on its home page, and its reminders follow that. "
        "Other participants do not see it.",
        button="Give extension",
        back=viewer.url(_BACK),
        done="The extension is given.",
    )


@page(Action.PLAN)
@require_POST
def take_back(request: HttpRequest, viewer: Viewer, extension_id: UUID) -> HttpResponse:
    extension = get_object_or_404(Extension.objects.visible_to(viewer), pk=extension_id)
    with refusals_as_messages(request):
        deadlines.extend(viewer, extension.participant, extension.milestone, None)
        messages.success(request, f"The extension of {extension.participant} is taken back.")
    return redirect(viewer.url(_BACK))


@page(Action.PLAN)
def intervals(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    plan = deadlines.plan_of(viewer)
    initial = {"before": plan.remind_days_before, "after": plan.remind_days_after}
    return form_page(
        request,
        bound(RemindersForm, request, initial=initial),
        lambda data: reminders.set_intervals(viewer, **data),
        title="Reminders",
        intro="Only those who still owe something get one. Leave both empty to send none. "
        f"A reminder whose day is more than {reminders.GRACE.days} days past, as after a long "
        "downtime, is not sent: nudge those who are overdue instead.",
        button="Save reminders",
        back=viewer.url(_BACK),
        done="The reminders are saved.",
    )


@page(Action.PLAN)
@require_POST
def nudge_overdue(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if nudged := reminders.nudge_overdue(viewer):
        names = ", ".join(map(str, nudged))
        _say_nudged(request, f"Reminded of what they owe: {names}.", names)
    else:
        text = (
            "No reminder was sent: those who are overdue were nudged less than a day ago, or "
            "have not joined yet."
        )
        messages.warning(request, text)
    return redirect(viewer.url(_BACK))


@page(Action.PLAN)
@require_POST
def nudge(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    institutes = {str(row.pk): row for row in Participant.objects.visible_to(viewer)}
    if (institute := institutes.get(request.POST.get("institute", ""))) is None:
        raise Http404
    with refusals_as_messages(request):
        reminders.nudge(viewer, institute)
        _say_nudged(request, f"{institute} is reminded of what it owes.", institute.name)
    return redirect(viewer.url(_BACK))


def _say_nudged(request: HttpRequest, text: str, names: str) -> None:
    if settings.MAIL_GOES_OUT:
        messages.success(request, text)
    else:
        messages.warning(request, f"This site sends no e-mail. Write to {names} yourself.")
