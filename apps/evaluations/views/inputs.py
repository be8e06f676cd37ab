"""Gravity variation, monitoring and options. A pilot who is still blinded may prepare them."""

from typing import Any, TypeVar
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations import inputs
from apps.evaluations.forms import inputs as forms
from apps.evaluations.models import Input
from apps.evaluations.views.frame import only
from apps.formats.reading import Reading
from apps.pages.forms import bound, confirmation_page, form_page
from apps.records.downloads import download

_T = TypeVar("_T")
_MOST_WARNINGS = 10


def accepted(request: HttpRequest, reading: Reading[_T]) -> tuple[_T, ...]:
    """The values, or a refusal. Warnings go to the next page."""
    values = reading.checked()
    for warning in reading.warnings[:_MOST_WARNINGS]:
        messages.warning(request, str(warning))
    if more := len(reading.warnings[_MOST_WARNINGS:]):
        messages.warning(request, f"Further warnings, not shown here: {more}.")
    return values


def link_form_page(
    request: HttpRequest, viewer: Viewer, *arguments: Any, **options: Any
) -> HttpResponse:
    options |= {"button": "Save link", "done": "The link is saved."}
    return form_page(request, *arguments, back=viewer.url("evaluations:link"), **options)


def versions(viewer: Viewer, field: str) -> list[Input]:
    rows = Input.objects.visible_to(viewer).filter(field=field).defer("content")
    return list(rows.select_related("author", "file")[:20])


def removal(
    request: HttpRequest, viewer: Viewer, field: str, empty: object, back: str
) -> HttpResponse:
    name = field.replace("_", " ")
    return confirmation_page(
        request,
        lambda: inputs.SETTERS[field](viewer, empty),
        title=f"Remove the {name}?",
        intro="New runs are made without it. Earlier runs and uploaded files are kept.",
        button=f"Remove {name}",
        back=viewer.url(back),
    )


@page(Action.SEE_EVALUATION_INPUTS)
def file(request: HttpRequest, viewer: Viewer, input_id: UUID) -> FileResponse:
    version = get_object_or_404(Input.objects.visible_to(viewer).defer("content"), pk=input_id)
    if version.file is None:
        raise Hidden
    return download(version.file)


@page(Action.PREPARE_EVALUATION)
@only("artefact")
def options(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    @transaction.atomic
    def save(data: dict[str, Any]) -> None:
        for field, value in data.items():
            inputs.SETTERS[field](viewer, value)

    initial = {field: inputs.value_of(viewer, field) for field in forms.OptionsForm.base_fields}
    return form_page(
        request,
        bound(forms.OptionsForm, request, initial=initial),
        save,
        title="Options of the methods",
        intro="The defaults suit nearly every comparison.",
        button="Save options",
        back=viewer.url("evaluations:index"),
        done="The options are saved.",
    )
