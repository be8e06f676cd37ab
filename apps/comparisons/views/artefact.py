from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.comparisons.artefact_forms import PointsForm, SeriesForm
from apps.comparisons.designs import artefact
from apps.comparisons.models import Series
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, confirmation_page, form_page


@page(Action.EDIT_SETUP)
def points(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(PointsForm, request, instance=artefact.measurand_of(viewer)),
        lambda data: artefact.change_points(viewer, **data),
        title="Points",
        intro="Each series is measured at these points, unless it has one value or a list of its "
        "own. A laboratory may leave some out.",
        button="Save points",
        back=viewer.url("comparisons:setup"),
        done="The points are saved.",
    )


@page(Action.EDIT_SETUP)
def series(request: HttpRequest, viewer: Viewer, series_id: UUID | None = None) -> HttpResponse:
    measurand = artefact.measurand_of(viewer)
    visible = Series.objects.visible_to(viewer)
    series = get_object_or_404(visible, pk=series_id) if series_id else None
    return form_page(
        request,
        bound(SeriesForm, request, instance=series, measurand=measurand),
        lambda data: artefact.save_series(viewer, series, **data),
        title=f"Series {series}" if series else "Add a series",
        intro="A series is one quantity of one artefact: the mass of a weight, or the phase of an "
        "accelerometer.",
        button="Save series",
        back=viewer.url("comparisons:setup"),
        done="The series is saved.",
    )


@page(Action.EDIT_SETUP)
def remove_series(request: HttpRequest, viewer: Viewer, series_id: UUID) -> HttpResponse:
    series = get_object_or_404(Series.objects.visible_to(viewer), pk=series_id)
    return confirmation_page(
        request,
        lambda: artefact.remove_series(viewer, series),
        title=f"Remove series {series}?",
        intro="Laboratories will not be asked for it.",
        button="Remove series",
        back=viewer.url("comparisons:setup"),
    )
