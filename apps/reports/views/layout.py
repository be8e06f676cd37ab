"""The logo, and the order and choice of the report's sections."""

from typing import Any

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.pages.fields import UploadField
from apps.pages.forms import bound, form_page
from apps.records.downloads import download
from apps.reports import layout
from apps.reports.models import Document
from apps.reports.views.editor import urls_of


class LogoForm(forms.Form):
    file = UploadField(
        label="Logo",
        help_text="PNG or JPEG. Its pixels are printed on the title page, and become public with "
        "the document. Its name and metadata are not kept.",
    )


class SectionsForm(forms.Form):
    left_out = forms.MultipleChoiceField(
        label="Leave out",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Your text in a section that you leave out is kept. The other sections hold "
        "results, or what the participants must be told, and always print.",
    )

    def __init__(self, optional: dict[str, str], **options: Any) -> None:
        super().__init__(**options)
        self.fields["left_out"].choices = list(optional.items())  # type: ignore[attr-defined]


def logo(request: HttpRequest, viewer: Viewer, document: Document) -> HttpResponse | FileResponse:
    present = layout.layout_of(viewer, document).logo
    if "file" in request.GET:
        if present is None:
            raise Hidden
        return download(present)
    removes = "remove" in request.POST
    return form_page(
        request,
        bound(forms.Form if removes else LogoForm, request),
        lambda data: layout.set_logo(viewer, document, data.get("file")),
        title=f"Logo of the {document}",
        button="Save",
        back=urls_of(viewer, document)["home"],
        done="The logo is removed." if removes else "The next preview shows the logo.",
        template="reports/logo.html",
        present=present,
    )


@page(Action.WRITE_REPORT)
def sections(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    titles, optional = layout.ordered_titles(viewer), layout.optional_titles(viewer)
    initial = {"left_out": layout.layout_of(viewer, Document.REPORT).left_out}
    order, raised = list(titles), request.POST.get("up", "")
    if raised in order[1:]:
        place = order.index(raised)
        order.insert(place - 1, order.pop(place))
    home = viewer.url("reports:report")

    def save(data: dict[str, Any]) -> str:
        layout.arrange(viewer, () if "usual" in request.POST else order, data["left_out"])
        return request.path if raised or "usual" in request.POST else home

    return form_page(
        request,
        bound(SectionsForm, request, optional=optional, initial=initial),
        save,
        title="Sections of the report",
        button="Save",
        back=home,
        template="reports/sections.html",
        rows=list(zip(titles.items(), [*list(titles)[1:], None], strict=True)),
    )
