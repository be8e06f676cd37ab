"""One submitted version of a budget."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.budgets import write_budgets
from apps.metrology.errors import InputError
from apps.records.downloads import attachment
from apps.submissions import contents, proposals, versions
from apps.submissions.budgets import submitting
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.display import Shown
from apps.submissions.differences import differences
from apps.submissions.models import Kind, Submission
from apps.submissions.rereading import standing
from apps.submissions.views.frame import history_of


@page(Action.SEE_SUBMISSIONS)
def show(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    return _page(request, viewer, _opened(viewer, submission_id))


@page(Action.ACCEPT_BUDGET)
def accept(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    budget = _opened(viewer, submission_id)
    if request.method == "POST":
        try:
            if "revoke" in request.POST:
                submitting.revoke_acceptance(viewer, budget)
            else:
                submitting.accept_as_document(viewer, budget, request.POST.get("reason", ""))
        except InputError as error:
            return _page(request, viewer, budget, error.messages)
        messages.success(request, f"Recorded. {budget.participant} sees it on this page.")
    return redirect(viewer.url("submissions:budget_view", budget.pk))


@page(Action.SEE_SUBMISSIONS)
def csv(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    budget = _opened(viewer, submission_id)
    if not (budgets := contents.budgets_in(budget)):
        raise Hidden
    return attachment(f"{budget.instrument} budget.csv", write_budgets(budgets))


def _opened(viewer: Viewer, submission_id: UUID) -> Submission:
    visible = Submission.objects.visible_to(viewer).select_related("instrument", "participant")
    budget = get_object_or_404(visible, pk=submission_id, kind=Kind.BUDGET)
    # Without the version, of which an organiser who reads its own entry must not learn.
    audit.record_opening(
        viewer, f"the uncertainty budget of {budget.instrument}", budget.participant
    )
    return budget


def _page(
    request: HttpRequest, viewer: Viewer, budget: Submission, errors: tuple[str, ...] = ()
) -> HttpResponse:
    budgets = contents.counted_budgets(budget)
    checked = check(viewer, budget.instrument, budgets)
    known = history_of(viewer, budget.instrument, Kind.BUDGET)
    context = {
        "submission": budget,
        "instrument": budget.instrument,
        "current": versions.current(viewer, budget.instrument, Kind.BUDGET),
        "is_proposed": proposals.pending(viewer).filter(pk=budget.pk).exists(),
        **known,
        "differences": differences(budget) if known["history"] and budget.version > 1 else (),
        "is_document": not budgets,
        "accepted": contents.acceptance_of(budget),
        "check": checked,
        "doubt": standing.doubt_about(viewer, budget),
        "warnings": checked.warnings,
        "budgets": [Shown(each) for each in checked.recomputed],
        "files": budget.files.select_related("file"),
        "errors": errors,
        "reason": request.POST.get("reason", ""),
    }
    return render(request, "submissions/budgets/version.html", context)
