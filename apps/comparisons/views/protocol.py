from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.comparisons import protocol
from apps.comparisons.forms import ProtocolForm
from apps.comparisons.models import ProtocolVersion
from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import download


@page(Action.SEE_PROTOCOL)
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    approvals = protocol.approvals_seen_by(viewer)
    context = {
        "versions": list(ProtocolVersion.objects.visible_to(viewer).select_related("file")),
        "approvals": approvals,
        "awaits_approval": viewer.can(Action.APPROVE_PROTOCOL)
        and (viewer.participant, None) in approvals,
        "members": audience(viewer, Action.SEE_SETUP),
    }
    return render(request, "comparisons/protocol.html", context)


@page(Action.SEE_PROTOCOL)
def file(request: HttpRequest, viewer: Viewer, protocolversion_id: UUID) -> FileResponse:
    visible = ProtocolVersion.objects.visible_to(viewer)
    return download(get_object_or_404(visible, pk=protocolversion_id).file)


@page(Action.WRITE_PROTOCOL)
def issue(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(ProtocolForm, request),
        lambda data: protocol.issue(viewer, data["file"][0], data["file"][1], data["changes"]),
        title="Issue a version of the protocol",
        intro="Each institute is asked to approve it. Earlier versions stay.",
        button="Issue protocol",
        back=viewer.url("comparisons:protocol"),
        done="The protocol is issued.",
    )


@page(Action.APPROVE_PROTOCOL)
@require_POST
def approve(request: HttpRequest, viewer: Viewer, protocolversion_id: UUID) -> HttpResponse:
    version = get_object_or_404(ProtocolVersion.objects.visible_to(viewer), pk=protocolversion_id)
    with refusals_as_messages(request):
        protocol.approve(viewer, version)
        messages.success(request, f"{viewer.institute} has approved version {version.number}.")
    return redirect(viewer.url("comparisons:protocol"))
