from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, confirmation_page, form_page
from apps.planning import logistics
from apps.planning.deadlines import plan_of
from apps.planning.forms.logistics import DocumentForm, NeedsForm, NotesForm
from apps.planning.models import LogisticsDocument, Needs
from apps.records.downloads import download

_BACK = "planning:logistics"


@page(Action.SEE_LOGISTICS)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = {
        "notes": plan_of(viewer).logistics,
        "documents": list(LogisticsDocument.objects.visible_to(viewer).select_related("file")),
        "needs": list(Needs.objects.visible_to(viewer).select_related("participant")),
    }
    return render(request, "planning/logistics.html", context)


@page(Action.PLAN)
def notes(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(NotesForm, request, initial={"text": plan_of(viewer).logistics}),
        lambda data: logistics.write_notes(viewer, data["text"]),
        title="Travel and shipping notes",
        button="Save notes",
        back=viewer.url(_BACK),
        done="The notes are saved.",
    )


@page(Action.PLAN)
def add_document(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(DocumentForm, request),
        lambda data: logistics.add_document(viewer, data["title"], *data["file"]),
        title="Add a document",
        intro="Every participant can download it: a map, customs forms, packing instructions.",
        button="Add document",
        back=viewer.url(_BACK),
        done="The document is added.",
    )


def _document(viewer: Viewer, key: UUID) -> LogisticsDocument:
    return get_object_or_404(LogisticsDocument.objects.visible_to(viewer), pk=key)


@page(Action.SEE_LOGISTICS)
def document(request: HttpRequest, viewer: Viewer, logisticsdocument_id: UUID) -> FileResponse:
    return download(_document(viewer, logisticsdocument_id).file)


@page(Action.PLAN)
def remove_document(
    request: HttpRequest, viewer: Viewer, logisticsdocument_id: UUID
) -> HttpResponse:
    document = _document(viewer, logisticsdocument_id)
    return confirmation_page(
        request,
        lambda: logistics.remove_document(viewer, document),
        title=f"Remove “{document}”?",
        button="Remove document",
        back=viewer.url(_BACK),
    )


@page(Action.TAKE_PART)
def needs(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(NeedsForm, request, instance=logistics.own_needs(viewer)),
        lambda data: logistics.state_needs(viewer, **data),
        title=f"What {viewer.institute} needs",
        button="Tell the organiser",
        back=viewer.url(_BACK),
        done="The organiser now sees what you need.",
        audience=f"{viewer.institute}, {audience(viewer, Action.PLAN)}",
    )
