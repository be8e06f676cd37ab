"""The preview of a draft, and its submission."""

import hashlib
import json
from collections.abc import Sequence

from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.metrology.errors import InputError
from apps.submissions import holding
from apps.submissions.budgets.checking import check
from apps.submissions.budgets.display import Shown
from apps.submissions.budgets.draft import Draft
from apps.submissions.budgets.sheets import read_sheets
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.budgets.views.forms import UploadForm
from apps.submissions.views.frame import received


def review(
    desk: Desk, draft: Draft, errors: Sequence[str] = (), upload: UploadForm | None = None
) -> HttpResponse:
    reads = read_sheets(draft.sheets, desk.design)
    checked = check(desk.viewer, desk.instrument, [read.budget for read in reads])
    warnings = [*draft.warnings, *checked.warnings]
    context = {
        "draft": draft,
        "errors": errors,
        "check": checked,
        "is_document": not draft.sheets,
        "warnings": warnings,
        "warnings_seen": _digest(warnings),
        "problems": [problem for each in draft.originals for problem in each.problems],
        "sheets": list(zip(draft.sheets, reads, map(Shown, checked.recomputed), strict=True)),
        "form": upload,
        "reason": desk.request.POST.get("reason", ""),
    }
    return render(desk.request, "submissions/budgets/review.html", desk.context | context)


def submit(desk: Desk, draft: Draft) -> HttpResponse:
    viewer, sent = desk.viewer, desk.request.POST
    budgets = [sheet.was for sheet in draft.sheets]
    warnings = [*draft.warnings, *check(viewer, desk.instrument, budgets).warnings]
    acknowledged = sent.get("acknowledged") == _digest(warnings)
    if warnings and not acknowledged:
        return review(desk, draft, ["Read the warnings, and tick the box to acknowledge them."])
    try:
        submission = submit_budget(
            viewer,
            desk.instrument,
            budgets,
            files=holding.fetch(viewer, [each.key for each in draft.originals]),
            warnings=draft.warnings,
            acknowledged=acknowledged,
            reason=sent.get("reason", ""),
        )
    except InputError as error:
        return review(desk, draft, error.messages)
    return redirect(received(desk.request, viewer, submission))


def _digest(warnings: Sequence[str]) -> str:
    """A tick acknowledges the warnings that stood beside it, and no others."""
    return hashlib.sha256(json.dumps(warnings).encode()).hexdigest()
