"""Adding the pilot's own edited files to a preview."""

from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.limits import MEGABYTE
from apps.pages.fields import UploadField
from apps.pages.forms import bound, form_page
from apps.reports import edited
from apps.reports.models import ReportVersion
from apps.reports.uploads.pdf import MAX_REPORT_BYTES


class EditedForm(forms.Form):
    pdf = UploadField(
        label="Your PDF",
        limit=MAX_REPORT_BYTES,
        help_text=f"At most {MAX_REPORT_BYTES // MEGABYTE} MB, with no password and no script.",
    )
    word = UploadField(
        label="Your Word file",
        limit=MAX_REPORT_BYTES,
        required=False,
        help_text="A .docx with no macro, which fetches no other file.",
    )


@page(Action.WRITE_REPORT)
def upload(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponse:
    previews = ReportVersion.objects.visible_to(viewer).filter(is_preview=True, run__isnull=False)
    preview = get_object_or_404(previews, pk=reportversion_id)
    return form_page(
        request,
        bound(EditedForm, request),
        lambda data: edited.attach(viewer, preview, data["pdf"], data["word"]).get_absolute_url(),
        title="Release your own edited report",
        button="Check the files",
        back=preview.get_absolute_url(),
        intro="Your files are released byte for byte, with their properties, comments, tracked "
        "changes and e-mail addresses. The generated report and the data package stay beside "
        "them. Nothing is released yet: you get a new preview, which lists what the files hold "
        "besides their text, and each reference value and degree of equivalence that they lack.",
    )
