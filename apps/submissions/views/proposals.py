from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.submissions import contents, proposals
from apps.submissions.differences import differences
from apps.submissions.forms import ConsentForm, ConsentsForm
from apps.submissions.views.frame import subtabs

_RELATED = ("comparison", "participant", "instrument", "outcome")


@page(Action.SEE_DISCUSSION)
def index(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    rows = proposals.visible_to(viewer).select_related(*_RELATED).defer("content", "source")
    context: dict[str, object] = {"subtabs": subtabs(viewer), "proposals": rows}
    context["waiting"] = proposals.awaiting_answer(viewer).count()
    return render(request, "submissions/proposals.html", context)


@page(Action.VOTE)
def answer_several(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """Every change that waits for the institute, with its figures, above one form."""
    waiting = list(proposals.awaiting_answer(viewer).select_related(*_RELATED).reverse())
    for proposal in waiting:
        proposals.open_figures(viewer, proposal)
    return form_page(
        request,
        bound(ConsentsForm, request, waiting=waiting),
        lambda data: proposals.answer_several(
            viewer, data["changes"], agrees=data["answer"] == "agree", remark=data["remark"]
        ),
        title="Answer the proposed changes",
        button="Answer for our institute",
        back=viewer.url("submissions:proposals"),
        done="Your institute's answers are recorded.",
        template="submissions/answer_proposals.html",
        audience=audience(viewer, Action.SEE_DISCUSSION),
        waiting=[(one, contents.withdraws(one), differences(one)) for one in waiting],
    )


@page(Action.SEE_DISCUSSION)
def show(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    visible = proposals.visible_to(viewer).select_related(*_RELATED)
    proposal = get_object_or_404(visible, pk=submission_id)
    is_open = proposals.is_open(viewer, proposal)
    sees_figures = proposals.open_figures(viewer, proposal)
    answers = proposals.answers_to(viewer, proposal)
    return form_page(
        request,
        bound(ConsentForm, request),
        lambda data: proposals.answer(
            viewer, proposal, agrees=data["answer"] == "agree", remark=data["remark"]
        ),
        title=f"{proposal.participant} proposes a change",
        button="Answer for our institute",
        back=request.path,
        done="Your institute's answer is recorded.",
        template="submissions/proposal.html",
        proposal=proposal,
        withdraws=contents.withdraws(proposal),
        differences=differences(proposal) if sees_figures else None,
        answers=answers,
        may_answer=is_open and (viewer.participant, None) in answers,
        may_retract=is_open and proposal.participant == viewer.participant,
    )


@page(Action.CORRECT)
@require_POST
def retract(request: HttpRequest, viewer: Viewer, submission_id: UUID) -> HttpResponse:
    proposal = get_object_or_404(proposals.visible_to(viewer), pk=submission_id)
    with refusals_as_messages(request):
        proposals.retract(viewer, proposal)
        messages.success(request, "Your proposal is taken back.")
    return redirect(viewer.url("submissions:proposal", proposal.pk))
