from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from apps.accounts.sessions import signed_in_user
from apps.comparisons.designs import setup_of
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.folder import open_folder_zip
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES
from apps.imports import earlier
from apps.imports.folders import import_folder
from apps.pages.fields import UploadField
from apps.pages.forms import bound, form_page
from apps.pages.routes import Site, site_page

_MOST_WARNINGS = 20


class ImportForm(forms.Form):
    file = UploadField(
        label="Zip of the folder, or data package",
        limit=MAX_FOLDER_ZIP_BYTES,
        widget=forms.FileInput({"accept": ".zip"}),
        help_text="It holds comparison.toml, and results/ if there are results.",
    )
    identifier = forms.CharField(
        required=False, max_length=60, help_text="Only if it should differ from the folder's own."
    )


@site_page(Site.OPENERS)
def import_page(request: HttpRequest) -> HttpResponse:
    def bring_in(data: dict[str, Any]) -> str:
        name, content = data["file"]
        folder = open_folder_zip(content, name)
        pilot = import_folder(signed_in_user(request), folder, data["identifier"])
        for warning in folder.warnings[:_MOST_WARNINGS]:
            messages.warning(request, str(warning))
        if (more := len(folder.warnings) - _MOST_WARNINGS) > 0:
            messages.warning(
                request,
                f"Further warnings, not shown here: {more}. The command “keycomp evaluate” "
                "lists them all.",
            )
        return pilot.comparison.get_absolute_url()

    return form_page(
        request,
        bound(ImportForm, request),
        bring_in,
        title="Import a comparison",
        intro="You become its pilot. A folder with results arrives with submissions closed, ready "
        "to evaluate, and its reports say that the results were imported.",
        button="Import",
        back=reverse("comparisons:open"),
        done="The comparison is imported. Invite its people on the People tab.",
    )


class EarlierForm(forms.Form):
    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        self.fields["earlier"] = forms.ModelChoiceField(
            earlier.sources(viewer),
            label="Earlier comparison",
            help_text="Those of this design in which you have a role, and the published ones.",
        )
        labels = (
            setup_of(viewer.comparison).measurand_label,
            "Settings: the method, budgets, time zone, and who sees results",
            "The protocol's text and figures, and the travel notes",
        )
        self.fields["parts"] = forms.MultipleChoiceField(
            label="Take over",
            choices=list(zip(earlier.PARTS, labels, strict=True)),
            initial=earlier.PARTS,
            widget=forms.CheckboxSelectMultiple,
        )


@page(Action.COPY_SETUP)
def start_from_earlier(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def copy(data: dict[str, Any]) -> None:
        for note in earlier.start_from(viewer, data["earlier"], data["parts"]):
            messages.info(request, note)

    return form_page(
        request,
        bound(EarlierForm, request, viewer=viewer),
        copy,
        title="Start from an earlier comparison",
        intro="Results, budgets, decisions, reports, institutes and dates never come along.",
        button="Take over",
        back=viewer.url("comparisons:setup"),
        done="The set-up is taken over.",
        template="imports/earlier.html",
        has_sources=earlier.sources(viewer).exists(),
    )
