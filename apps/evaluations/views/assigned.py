"""Reference values from outside. They are blind data, even for a pilot that has not sealed."""

from typing import Any, cast

from django.http import HttpRequest, HttpResponse

from apps.comparisons import audit
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.evaluations import inputs
from apps.evaluations.assigned import save_assigned, set_assigned
from apps.evaluations.display.assigned import assigned_table
from apps.evaluations.display.place import has_points
from apps.evaluations.forms.assigned import AssignedValueForm
from apps.evaluations.views.frame import only, page_of, tab_page
from apps.evaluations.views.inputs import accepted, versions
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.assigned import read_assigned, write_assigned
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot, AssignedValue
from apps.pages.forms import bound, confirmation_page, form_page
from apps.pages.tables import TableForm
from apps.records.downloads import attachment


def _opened(viewer: Viewer) -> tuple[AssignedValue, ...]:
    values: tuple[AssignedValue, ...] = inputs.value_of(viewer, "assigned")
    if values:
        audit.record_opening(viewer, "the assigned values")
    return values


@page(Action.SEE_EVALUATION)
@only("artefact")
def show(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
    listed = page_of(request, _opened(viewer))
    edit = viewer.url("evaluations:assigned_value") if viewer.can(Action.ASSIGN_VALUES) else ""
    return tab_page(
        request,
        viewer,
        "artefact/assigned",
        page=listed,
        table=assigned_table(setup, list(listed), edit),
        versions=versions(viewer, "assigned"),
    )


@page(Action.ASSIGN_VALUES)
@only("artefact")
def value(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))
    asked = [request.GET.get(name, "") for name in ("series", "point", "participant")]
    known = (e for e in _opened(viewer) if [e.series, point_text(e.point), e.participant] == asked)
    return form_page(
        request,
        bound(AssignedValueForm, request, setup=setup, known=next(known, None)),
        lambda data: save_assigned(viewer, AssignedValue(**data)),
        title="An assigned value",
        intro="It replaces any that was entered for the same series and laboratory.",
        button="Save value",
        back=viewer.url("evaluations:assigned"),
        done="The assigned value is saved.",
    )


@page(Action.ASSIGN_VALUES)
@only("artefact")
def upload(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    setup = cast(ArtefactSnapshot, setup_snapshot(viewer))

    def save(data: dict[str, Any]) -> None:
        names = [each.name for each in setup.participants]
        reading = read_assigned(data["tables"], ArtefactContext.of(setup), names)
        set_assigned(viewer, accepted(request, reading), data["original"])

    return form_page(
        request,
        bound(TableForm, request),
        save,
        title="Upload the assigned values",
        intro=f"A table with the columns series, {'point, ' * has_points(setup)}value, U and k, "
        "and participant where each has its own sample. U is stated as in the results. The table "
        "replaces the values entered so far.",
        button="Save values",
        back=viewer.url("evaluations:assigned"),
        done="The assigned values are saved.",
    )


@page(Action.SEE_EVALUATION)
@only("artefact")
def table(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return attachment("assigned.csv", write_assigned(_opened(viewer)))


@page(Action.ASSIGN_VALUES)
@only("artefact")
def remove(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return confirmation_page(
        request,
        lambda: set_assigned(viewer, ()),
        title="Remove the assigned values?",
        intro="New runs are made without them. Earlier runs and uploaded files are kept.",
        button="Remove assigned values",
        back=viewer.url("evaluations:assigned"),
    )
