"""One submission: what it holds, its history, its receipt and its files."""

from uuid import UUID

from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.formats.mapping import write_mapping
from apps.planning.due import due_dates_of
from apps.records.downloads import attachment, download
from apps.submissions import contents, sources
from apps.submissions.completeness import BEAR_ON_GAPS, budget_gaps
from apps.submissions.designs import annexes_of
from apps.submissions.differences import differences, labelled_answers
from apps.submissions.lateness import late_among
from apps.submissions.models import Kind, Submission, SubmittedFile
from apps.submissions.rereading import standing
from apps.submissions.results import results_in
from apps.submissions.views import sheets
from apps.submissions.views.frame import history_of

_ROWS_ON_A_PAGE = 300
_RELATED = ("comparison", "participant", "instrument", "outcome")


def _open(viewer: Viewer, submission: Submission, what: str = "") -> None:
    audit.record_opening(viewer, f"{what}{submission}", submission.participant)


@page(Action.SEE_SUBMISSIONS)
def show(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    visible = Submission.objects.visible_to(viewer)
    submission = get_object_or_404(visible.select_related(*_RELATED), pk=submission_id)
    _open(viewer, submission)
    same = {"instrument": submission.instrument, "kind": submission.kind}
    context: dict[str, object] = {
        "submission": submission,
        "files": submission.files.select_related("file"),
        "doubt": standing.doubt_about(viewer, submission),
        # Those of a budget quote what was recomputed.
        "warnings": [] if contents.acceptance_of(submission) else submission.warnings,
        **history_of(viewer, submission.instrument, submission.kind),
        "current": visible.current().filter(**same).values_list("pk", flat=True).first(),
    }
    if context["history"] and submission.version > 1:
        context["differences"] = differences(submission)
    if submission.kind == Kind.ANNEX_A:
        context["answers"] = labelled_answers(submission)
    elif submission.kind == Kind.INFLUENCES:
        context["answers"] = list(contents.answers_in(submission).items())
    elif submission.kind == Kind.RESULTS:
        rows = Paginator(results_in(submission), _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
        found = annexes_of(viewer.comparison).sheets(setup_snapshot(viewer), list(rows))
        context |= {"page": rows, "sheets": [sheets.shown(sheet) for sheet in found]}
    elif submission.kind == Kind.WITHDRAWAL:
        context["withdraws"] = contents.withdraws(submission)
    return render(request, "submissions/submission.html", context)


@page(Action.SEE_HISTORY)
def receipt(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    history = Submission.objects.history_for(viewer)
    submission = get_object_or_404(history.select_related(*_RELATED), pk=submission_id)
    gaps = {}
    if submission.kind in BEAR_ON_GAPS:
        gaps = budget_gaps(history.filter(instrument=submission.instrument))
    context = {
        "submission": submission,
        "gap": gaps.get(submission.instrument_id),
        "late": late_among(due_dates_of(viewer.comparison), [submission]),
    }
    return render(request, "submissions/receipt.html", context)


@page(Action.SEE_HISTORY)
def record(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.history_for(viewer), pk=submission_id)
    _open(viewer, submission, "the record of ")
    name = f"{submission.instrument}-{submission.kind}-v{submission.version}.json"
    return attachment(name, submission.record(submission.originals))


@page(Action.SEE_SUBMISSIONS)
def file(request: HttpRequest, viewer: Viewer, submittedfile_id: UUID) -> FileResponse:
    original = get_object_or_404(SubmittedFile.objects.visible_to(viewer), pk=submittedfile_id)
    _open(viewer, original.submission, "a file of ")
    return download(original.file)


@page(Action.SEE_SUBMISSIONS)
def mapping(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.visible_to(viewer), pk=submission_id)
    if (stored := sources.mapping_of(submission)) is None:
        raise Hidden
    _open(viewer, submission, "a file of ")
    return attachment(sources.file_name(submission), write_mapping(stored))
