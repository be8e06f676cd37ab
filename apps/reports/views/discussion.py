"""Comments, votes and approvals."""

from uuid import UUID

from django.core.paginator import Page, Paginator
from django.db.models import Count, Prefetch, Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.planning.due import due_dates_of
from apps.reports import answers, comments
from apps.reports.document.anchors import Anchor
from apps.reports.forms import AnswerForm, CommentForm, ReplyForm
from apps.reports.models import COMMENTED, CONFIDENTIAL, Comment, Kind, ReportVersion

_NEIGHBOURS = 80
_STATES = {"open": Q(resolved_at=None), "resolved": ~Q(resolved_at=None), "all": Q()}


def _draft(viewer: Viewer, pk: UUID, kinds: tuple[Kind, ...] = CONFIDENTIAL) -> ReportVersion:
    drafts = ReportVersion.objects.visible_to(viewer).releases().filter(kind__in=kinds)
    return get_object_or_404(drafts, pk=pk)


def _in_full(viewer: Viewer) -> QuerySet[Comment]:
    replies = Comment.objects.visible_to(viewer).select_related("author", "participant")
    return (
        comments.threads(viewer)
        .select_related("author", "participant", "resolved_by", "version")
        .defer("version__plan", "version__anchors")
        .prefetch_related(Prefetch("replies", replies))
    )


def _page_of(request: HttpRequest, threads: QuerySet[Comment]) -> "Page[Comment]":
    return Paginator(threads, 25).get_page(request.GET.get("page"))


def summary(viewer: Viewer, version: ReportVersion) -> dict[str, object]:
    """For a draft's page."""
    poll = answers.poll(viewer, version)
    own = next((given for who, given in poll.answers if who == viewer.participant), None)
    is_open = version == answers.open_draft(viewer)
    initial = {"choice": own.choice, "remark": own.remark} if own else {}
    is_dated = is_open and viewer.comparison.stage == Stage.DRAFT_A
    milestone = answers.MILESTONES[Kind(version.kind)]
    return {
        "poll": poll,
        "own_answer": own and poll.choices[own.choice],
        "answer_form": is_open
        and viewer.can(Action.VOTE)
        and AnswerForm(poll.choices, initial=initial),
        "due": is_dated and due_dates_of(viewer.comparison).day(viewer.participant, milestone),
        "unresolved": comments.threads(viewer).filter(resolved_at=None).count(),
    }


@page(Action.VOTE)
def answer(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    version = _draft(viewer, reportversion_id)
    return form_page(
        request,
        bound(AnswerForm, request, choices=answers.poll(viewer, version).choices),
        lambda data: answers.answer(viewer, version, data["choice"], data["remark"]),
        title=f"Answer {version}",
        button=f"Answer for {viewer.institute}",
        back=version.get_absolute_url(),
        done=f"The answer of {viewer.institute} is recorded.",
        audience="the participants and the pilot",
    )


@page(Action.SEE_COMMENTS)
def show_all(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    state = next((name for name in _STATES if name == request.GET.get("state")), "open")
    context = {
        "state": state,
        "states": list(_STATES),
        "page": _page_of(request, _in_full(viewer).filter(_STATES[state])),
        "draft": comments.drafts(viewer).first(),
    }
    return render(request, "reports/comments.html", context)


@page(Action.SEE_SUMMARY)
def marks(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> JsonResponse:
    """What reader.js adds to the frozen page: each place's number of threads, from any version."""
    version = _draft(viewer, reportversion_id, COMMENTED)
    if not comments.drafts(viewer).filter(pk=version.pk).exists():
        return JsonResponse({})
    counts = comments.threads(viewer).order_by("anchor").values_list("anchor").annotate(Count("pk"))
    return JsonResponse(
        {
            "place": viewer.url("reports:place", version.pk),
            "all": viewer.url("reports:comments"),
            "mayComment": viewer.can(Action.COMMENT),
            "counts": list(counts),
        }
    )


@page(Action.SEE_COMMENTS)
def place(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    """The comments on one place, and the form for a new one."""
    version = get_object_or_404(comments.drafts(viewer), pk=reportversion_id)
    anchors = comments.anchors_of(version)
    wanted = request.POST.get("anchor", request.GET.get("on"))
    here = next((anchor for anchor in anchors if anchor.id == wanted), None)
    on = here.id if here else ""
    places = _near(anchors, here)
    return form_page(
        request,
        bound(CommentForm, request, places=places, initial={"anchor": on}),
        lambda data: comments.comment(
            viewer, version, data["anchor"], data["text"]
        ).get_absolute_url(),
        title="Comments",
        button="Post comment",
        back=f"{viewer.url('reports:read', version.pk)}#{on}",
        done="Your comment is posted.",
        template="reports/place.html",
        draft=version,
        readers=comments.readers(version),
        here=here,
        page=_page_of(request, _in_full(viewer).filter(anchor=on)),
    )


def _near(anchors: list[Anchor], here: Anchor | None) -> list[Anchor]:
    """All sections and tables. Of the thousands of results and figures, those around `here`."""
    middle = anchors.index(here) if here else 0
    return [
        anchor
        for position, anchor in enumerate(anchors)
        if anchor.kind in ("section", "table") or abs(position - middle) <= _NEIGHBOURS
    ]


@page(Action.SEE_COMMENTS)
def thread(request: HttpRequest, viewer: Viewer, comment_id: UUID) -> HttpResponse:
    first = get_object_or_404(_in_full(viewer), pk=comment_id)
    return form_page(
        request,
        bound(ReplyForm, request),
        lambda data: comments.reply(viewer, first, data["text"]),
        title="Comment",
        button="Post reply",
        back=request.path,
        done="Your reply is posted.",
        template="reports/thread.html",
        thread=first,
        audience=comments.readers(first.version),
        may_resolve=comments.may_resolve(viewer, first),
    )


@page(Action.COMMENT)
@require_POST
def resolve(request: HttpRequest, viewer: Viewer, comment_id: UUID) -> HttpResponse:
    first = get_object_or_404(comments.threads(viewer), pk=comment_id)
    with refusals_as_messages(request):
        comments.resolve(viewer, first, "reopen" not in request.POST)
    return redirect(first)
