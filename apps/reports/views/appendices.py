"""Appendices: an institute or the pilot adds a PDF, reads the copy, and agrees to publish it."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.limits import MEGABYTE
from apps.pages.fields import UploadField
from apps.pages.forms import bound, form_page, refusals_as_messages
from apps.records.downloads import download
from apps.reports import appendices
from apps.reports.models import Appendix
from apps.reports.uploads.pdf import MAX_APPENDIX_BYTES, MAX_APPENDIX_PAGES


class AppendixForm(forms.Form):
    kind = forms.ChoiceField(label="Document", widget=forms.RadioSelect)
    file = UploadField(
        label="PDF",
        required=False,
        limit=MAX_APPENDIX_BYTES,
        help_text="Leave it empty to take the PDF that was submitted or issued here. At most "
        f"{MAX_APPENDIX_PAGES} pages and {MAX_APPENDIX_BYTES // MEGABYTE} MB.",
    )

    def __init__(self, kinds: list[Appendix.Kind], **options: Any) -> None:
        super().__init__(initial={"kind": kinds[0]}, **options)
        self.fields["kind"].choices = [(k, k.label) for k in kinds]  # type: ignore[attr-defined]


@page(Action.APPEND)
def show_all(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    rows = list(Appendix.objects.visible_to(viewer))
    lapsed = appendices.lapsed(viewer, rows)
    return form_page(
        request,
        bound(AppendixForm, request, kinds=appendices.kinds_for(viewer)),
        lambda data: appendices.prepare(viewer, data["kind"], data["file"]),
        title="Appendices",
        button="Make a copy to check",
        back=request.path,
        done="The copy is ready. Read it, then agree to publish it.",
        template="reports/appendices.html",
        rows=[(row, appendices.is_own(viewer, row), row.pk in lapsed) for row in rows],
    )


def _appendix(viewer: Viewer, pk: UUID) -> Appendix:
    return get_object_or_404(Appendix.objects.visible_to(viewer), pk=pk)


@page(Action.SEE_HISTORY)
def file(request: HttpRequest, viewer: Viewer, appendix_id: UUID) -> FileResponse:
    return download(appendices.opened(viewer, _appendix(viewer, appendix_id)))


@page(Action.APPEND)
@require_POST
def agree(request: HttpRequest, viewer: Viewer, appendix_id: UUID) -> HttpResponse:
    with refusals_as_messages(request):
        appendices.agree(viewer, _appendix(viewer, appendix_id))
        messages.success(request, "It goes into the next version of the report.")
    return redirect(viewer.url("reports:appendices"))


@page(Action.APPEND)
@require_POST
def remove(request: HttpRequest, viewer: Viewer, appendix_id: UUID) -> HttpResponse:
    with refusals_as_messages(request):
        appendices.remove(viewer, _appendix(viewer, appendix_id))
        messages.success(request, "It is removed. Versions that were released keep it.")
    return redirect(viewer.url("reports:appendices"))
