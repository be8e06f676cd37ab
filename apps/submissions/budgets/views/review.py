"""The preview of what was typed in the editor, and the submission of any draft."""

from collections.abc import Sequence

from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.metrology.errors import InputError
from apps.submissions import holding
from apps.submissions.budgets.checking import Check, check
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.draft import Draft
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.contents import digest as digest
from apps.submissions.mapping.state import SheetState
from apps.submissions.views.frame import received


def review(
    desk: Desk, draft: Draft, errors: Sequence[str] = (), upload: object = None
) -> HttpResponse:
    """`upload` is taken for the callers of release 0.1.0, and not used."""
    errors = [*errors, *(problem for each in draft.originals for problem in each.problems)]
    checked = check(desk.viewer, desk.instrument, [sheet.was for sheet in draft.sheets])
    context = submitting_context(desk, draft, checked, errors)
    context["budgets"] = list(map(Shown, checked.recomputed))
    return render(desk.request, "submissions/budgets/review.html", desk.context | context)


def submitting_context(
    desk: Desk, draft: Draft, checked: Check, errors: Sequence[str]
) -> dict[str, object]:
    """What _standing.html and _submit.html need."""
    warnings = [*draft.warnings, *checked.warnings]
    return {
        "draft": draft,
        "errors": errors,
        "check": checked,
        "is_document": not draft.sheets,
        "warnings": warnings,
        "warnings_seen": digest(warnings),
        "reason": desk.request.POST.get("reason", ""),
    }


def submit(desk: Desk, draft: Draft) -> HttpResponse:
    try:
        return submitted(desk, draft)
    except InputError as error:
        return review(desk, draft, error.messages)


def submitted(desk: Desk, draft: Draft) -> HttpResponse:
    """Submit, and go to the receipt. Raises `InputError`."""
    viewer, sent = desk.viewer, desk.request.POST
    budgets, state = [sheet.was for sheet in draft.sheets], SheetState.unsealed(draft.sheet)
    warnings = [*draft.warnings, *check(viewer, desk.instrument, budgets).warnings]
    # A tick acknowledges the warnings that stood beside it, and no others.
    acknowledged = sent.get("acknowledged") == digest(warnings)
    if warnings and not acknowledged:
        raise InputError("Read the warnings, and tick the box to acknowledge them.")
    submission = submit_budget(
        viewer,
        desk.instrument,
        budgets,
        files=holding.fetch(viewer, [each.key for each in draft.originals]),
        mapping=state.mapping,
        fixes=state.fixes,
        warnings=draft.warnings,
        acknowledged=acknowledged,
        reason=sent.get("reason", ""),
    )
    return redirect(received(desk.request, viewer, submission))
