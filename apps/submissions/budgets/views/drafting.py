"""Each button of the editor and the review sends the whole draft here."""

from dataclasses import replace
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.budgets import write_budgets
from apps.metrology.errors import InputError
from apps.records.downloads import attachment
from apps.submissions.budgets.checking import MAX_BUDGETS
from apps.submissions.budgets.draft import MAX_LINES, MAX_PAIRS, Draft, draft_of, posted
from apps.submissions.budgets.pairs import BLANK
from apps.submissions.budgets.sheets import Sheet, read_sheets, sheet_of
from apps.submissions.budgets.starts import starts
from apps.submissions.budgets.views import upload
from apps.submissions.budgets.views.desk import Desk
from apps.submissions.budgets.views.editor import editor, live
from apps.submissions.budgets.views.review import review, submit
from apps.submissions.mapping.state import FIELD

_UNSOUND = "Correct what is marked first. Nothing was submitted."
_CHANGED = "Nothing was submitted yet: check the preview with your changes, then submit."


@page(Action.SEE_OWN_SUBMISSIONS)
def work(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    desk = Desk(request, viewer, instrument_id)
    try:
        if request.method != "POST":
            return _begin(desk)
        draft = posted(request.POST.dict(), desk.design)
        if FIELD in request.POST:
            return upload.go_on(desk, draft)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(viewer.url("submissions:budget", instrument_id))
    verb, _, place = request.POST.get("do", "").partition(" ")
    editing = any(sheet.lines is not None for sheet in draft.sheets)
    if editing and verb not in ("review", "download"):
        return _rearrange(desk, draft, verb, place)
    reads = read_sheets(draft.sheets, desk.design)
    if not all(read.is_sound for read in reads):
        return editor(desk, draft, _UNSOUND)
    budgets = [read.budget for read in reads]
    changed = budgets != [sheet.was for sheet in draft.sheets]
    draft.sheets = draft_of(budgets, desk.design).sheets
    draft.notes = [] if changed else draft.notes
    match verb:
        case "download":
            return attachment(f"{desk.instrument} budget draft.csv", write_budgets(budgets))
        case "submit":
            return review(desk, draft, [_CHANGED]) if changed else submit(desk, draft)
        case "edit" if budgets:
            try:
                draft.open_rows()
            except InputError as error:
                return review(desk, draft, error.messages)
            return editor(desk, draft)
    return review(desk, draft)


@page(Action.SEE_OWN_SUBMISSIONS)
def totals(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    desk = Desk(request, viewer, instrument_id)
    try:
        return live(desk, posted(request.POST.dict(), desk.design))
    except InputError:
        return redirect(viewer.url("submissions:budget", instrument_id))


def _begin(desk: Desk) -> HttpResponse:
    if desk.closed:
        return redirect(desk.viewer.url("submissions:budget", desk.instrument.pk))
    start = starts(desk.viewer, desk.instrument).get(desk.request.GET.get("from", "blank"))
    if start is None:
        raise Hidden
    draft = draft_of(start.budgets, desk.design)
    draft.open_rows()
    return editor(desk, draft)


def _rearrange(desk: Desk, draft: Draft, verb: str, place: str) -> HttpResponse:
    """`place` is a budget's prefix, such as b0, or a row's, such as b0-3."""
    prefix, _, row = place.partition("-")
    index = next((at for at in range(len(draft.sheets)) if prefix == f"b{at}"), None)
    if index is None:
        return editor(desk, draft)
    sheet, focus = draft.sheets[index], ""
    lines = sheet.lines or []
    more_rows = {"add": 3, "copy": len(lines), "new": 5}.get(verb, 0)
    if more_rows and (draft.size + more_rows > MAX_LINES or len(draft.sheets) >= MAX_BUDGETS):
        return editor(
            desk,
            draft,
            f"The editor takes at most {MAX_LINES} rows in {MAX_BUDGETS} budgets. For more, "
            "download the CSV, edit it and upload it.",
        )
    if draft.pairs + {"correlate": 1, "copy": len(sheet.pairs)}.get(verb, 0) > MAX_PAIRS:
        return editor(
            desk,
            draft,
            f"The editor takes at most {MAX_PAIRS} correlations. For more, download the CSV, edit "
            "it and upload it.",
        )
    match verb:
        case "correlate":
            focus = f"{prefix}-pair{len(sheet.pairs)}"
            sheet.pairs = [*sheet.pairs, BLANK]
        case "add":
            sheet.add_lines(more_rows)
            focus = f"{prefix}-{len(lines)}"
        case "remove":
            sheet.lines = [line for at, line in enumerate(lines) if row != str(at)]
        case "chain":
            sheet.start_chain()
        case "copy" | "new":
            copy = replace(sheet, head=sheet.head | {"name": f"{sheet.head['name']} (copy)"})
            draft.sheets.insert(index + 1, copy if verb == "copy" else _blank(desk, draft))
        case "drop" if len(draft.sheets) > 1:
            del draft.sheets[index]
    return editor(desk, draft, focus=focus)


def _blank(desk: Desk, draft: Draft) -> Sheet:
    """Of the role that the draft lacks, if it lacks one."""
    blanks = desk.design.blank(setup_snapshot(desk.viewer))
    roles = {read.budget.role for read in read_sheets(draft.sheets, desk.design)}
    budget = next((each for each in blanks if each.role not in roles), blanks[-1])
    sheet = sheet_of(budget, desk.design)
    sheet.open_rows(may_chain="instrument" in roles)
    return sheet
