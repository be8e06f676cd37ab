"""The submissions whose originals now read differently, and each one's stored and new figures."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.budget import recompute
from apps.pages.forms import refusals_as_messages
from apps.submissions import contents
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.views import upload
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.differences import differences_from
from apps.submissions.mapping.state import SheetState
from apps.submissions.models import Kind, Rereading
from apps.submissions.occasions import action_for
from apps.submissions.rereading import answering, standing
from apps.submissions.rereading.checking import read_again
from apps.submissions.views import results
from apps.submissions.views.frame import subtabs

_MOST_DIFFERENCES = 100


@page(Action.SEE_HISTORY)
def index(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = {"subtabs": subtabs(viewer), "rereadings": standing.open_to(viewer)}
    return render(request, "submissions/rereadings.html", context)


@page(Action.SEE_HISTORY)
def show(request: HttpRequest, viewer: Viewer, rereading_id: UUID) -> HttpResponse:
    rereading = get_object_or_404(Rereading.objects.visible_to(viewer), pk=rereading_id)
    submission = rereading.submission
    if "keep" in request.POST or "check" in request.POST:
        with refusals_as_messages(request):
            if "check" in request.POST:
                return _in_the_grid(request, viewer, rereading)
            answering.keep_stored(viewer, rereading)
            messages.success(request, "The stored figures stand.")
        return redirect(request.path)
    audit.record_opening(viewer, str(submission), submission.participant)
    is_own = submission.participant == viewer.participant
    context: dict[str, object] = {
        "rereading": rereading,
        "submission": submission,
        "is_own": is_own,
        "may_answer": is_own and viewer.can(action_for(viewer, Kind(submission.kind))),
    }
    if standing.open_to(viewer).filter(pk=rereading.pk).exists():
        context["new"] = new = read_again(submission)
        if submission.kind == Kind.BUDGET:
            both = {"stored": contents.budgets_in(submission), "read": new.reading.values}
            context |= {key: [Shown(recompute(b)) for b in each] for key, each in both.items()}
        else:
            differences = differences_from(submission, new.reading.values)
            context["differences"] = differences[:_MOST_DIFFERENCES]
            context["more"] = max(0, len(differences) - _MOST_DIFFERENCES)
    return render(request, "submissions/rereading.html", context)


def _in_the_grid(request: HttpRequest, viewer: Viewer, rereading: Rereading) -> HttpResponse:
    answering.require_open(viewer, rereading)
    submission = rereading.submission
    new = read_again(submission)
    if submission.kind == Kind.RESULTS:
        return results.begin(request, viewer, submission.instrument, new.entry)
    desk = Desk(request, viewer, submission.instrument_id)
    state = SheetState(new.entry.mapping, dict(new.entry.fixes))
    return upload.begin(desk, new.entry.files, new.kept, state)
