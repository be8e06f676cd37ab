"""An instrument's budget: where it stands, and the ways to give a new one."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, refusals_on
from apps.submissions import contents, versions
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.starts import starts
from apps.submissions.budgets.views import upload
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.budgets.views.forms import UploadForm
from apps.submissions.models import Kind
from apps.submissions.rereading import standing
from apps.submissions.views.frame import history_of


@page(Action.SEE_OWN_SUBMISSIONS)
def start(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    desk = Desk(request, viewer, instrument_id)
    current = versions.current(viewer, desk.instrument, Kind.BUDGET)
    budgets, doubt = contents.budgets_in(current), standing.doubt_about(viewer, current)
    # Figures in doubt must not pass unseen into a new version.
    form = bound(UploadForm, request, has_budgets=bool(budgets) and not doubt)
    if form.is_valid():
        desk.require_open()
        with refusals_on(form):
            kept = budgets if form.cleaned_data.get("keep") else ()
            return upload.begin(desk, form.originals, kept)
    context = {
        "form": form,
        "current": current,
        "accepted": contents.acceptance_of(current),
        "check": check(viewer, desk.instrument, contents.counted_budgets(current)),
        "doubt": doubt,
        "is_document": current and not budgets,
        "starts": starts(viewer, desk.instrument),
        **history_of(viewer, desk.instrument, Kind.BUDGET),
    }
    return render(request, "submissions/budgets/start.html", desk.context | context)
