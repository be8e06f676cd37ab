"""The station and its sites, or the artefacts' series and points."""

from typing import Any

from rest_framework.fields import ChoiceField, ListField

from apps.api.fields import PointField, Text, Texts
from apps.api.operations import Page, Routes
from apps.api.shapes import RowShape, Shape, shape_of
from apps.api.tables import TableShape, tables_of
from apps.comparisons import gradients
from apps.comparisons.designs import artefact, network
from apps.comparisons.forms import SeriesForm, StationForm
from apps.comparisons.models import Measurand, Series, Site, Station
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.network import snapshot as frozen
from apps.submissions.entry import File

routes = Routes("Set-up")
_NETWORK: dict[str, Any] = {"design": "network"}
_ARTEFACT: dict[str, Any] = {"design": "artefact"}


class StationShape(RowShape):
    class Meta:
        model = Station
        fields = StationForm.Meta.fields


class SiteShape(RowShape):
    class Meta:
        model = Site
        fields = ["id", "name", "b", "u_b", "a", "u_a", "cov_ab"]


class GradientTableShape(TableShape):
    degree = ChoiceField(
        [1, 2],
        default=None,
        allow_null=True,
        help_text="Fit a polynomial of this degree to measured differences. "
        "Without it, the table states the gradients.",
    )
    site = Text(help_text="Whose differences they are, if the table has no column for that.")


class GradientsShape(Shape):
    sites = shape_of(frozen.Site)(many=True)
    warnings = Texts(read_only=True)


class PointsShape(RowShape):
    points = ListField(child=PointField(), help_text="Numbers or names. With none, one value.")

    class Meta:
        model = Measurand
        fields = ["point_name", "point_unit", "points"]
        extra_kwargs = {"point_name": {"required": True}, "point_unit": {"required": True}}


class SeriesShape(RowShape):
    points = ListField(
        child=PointField(),
        required=False,
        allow_null=True,
        help_text="Its own; empty if it has one value. Null: the comparison's.",
    )

    class Meta:
        model = Series
        fields = ["id", *SeriesForm.Meta.fields, "points"]


@routes.get("station/", Action.SEE_SETUP, gives=StationShape, **_NETWORK)
def get_station(viewer: Viewer) -> object:
    """The station."""
    return network.station_of(viewer)


@routes.patch("station/", Action.EDIT_STATION, takes=StationShape, gives=StationShape, **_NETWORK)
def change_station(viewer: Viewer, **values: Any) -> object:
    """Change the station."""
    network.change_station(viewer, **values)
    return network.station_of(viewer)


@routes.get("sites/", Action.SEE_SETUP, gives=Page(SiteShape), **_NETWORK)
def list_sites(viewer: Viewer) -> object:
    """The sites, each with g(z) = a z² + b z."""
    return Site.objects.visible_to(viewer)


@routes.post("sites/", Action.EDIT_STATION, takes=SiteShape, gives=SiteShape, **_NETWORK)
def add_site(viewer: Viewer, **values: Any) -> object:
    """Add a site."""
    return network.save_site(viewer, **values)


@routes.patch("sites/{site_id}/", Action.EDIT_STATION, takes=SiteShape, gives=SiteShape, **_NETWORK)
def change_site(viewer: Viewer, site: Site, **values: Any) -> object:
    """Change a site."""
    return network.save_site(viewer, site, **values)


@routes.delete("sites/{site_id}/", Action.EDIT_STATION, **_NETWORK)
def remove_site(viewer: Viewer, site: Site) -> None:
    """Remove a site."""
    network.remove_site(viewer, site)


@routes.post(
    "gradients/preview/",
    Action.EDIT_STATION,
    takes=GradientTableShape,
    gives=GradientsShape,
    status=200,
    **_NETWORK,
)
def preview_gradients(viewer: Viewer, file: File, degree: int | None, site: str) -> object:
    """Read gradients from a table, or fit them. Stores nothing."""
    tables = tables_of(file)
    return gradients.fitted(viewer, tables, degree, site) if degree else gradients.stated(tables)


@routes.post("gradients/", Action.EDIT_STATION, takes=GradientsShape, **_NETWORK)
def save_gradients(viewer: Viewer, sites: list[frozen.Site]) -> None:
    """Add the sites of a preview, or give their gradients to the sites of the same names."""
    network.save_sites(viewer, sites)


@routes.get("points/", Action.SEE_SETUP, gives=PointsShape, **_ARTEFACT)
def get_points(viewer: Viewer) -> object:
    """The points of each series that has none of its own."""
    return artefact.measurand_of(viewer)


@routes.put("points/", Action.EDIT_SETUP, takes=PointsShape, gives=PointsShape, **_ARTEFACT)
def set_points(viewer: Viewer, **values: Any) -> object:
    """Set the points."""
    artefact.change_points(viewer, **values)
    return artefact.measurand_of(viewer)


@routes.get("series/", Action.SEE_SETUP, gives=Page(SeriesShape), **_ARTEFACT)
def list_series(viewer: Viewer) -> object:
    """The series: each is one quantity of one artefact."""
    return Series.objects.visible_to(viewer)


@routes.post("series/", Action.EDIT_SETUP, takes=SeriesShape, gives=SeriesShape, **_ARTEFACT)
def add_series(viewer: Viewer, **values: Any) -> object:
    """Add a series."""
    return artefact.save_series(viewer, **values)


@routes.patch(
    "series/{series_id}/", Action.EDIT_SETUP, takes=SeriesShape, gives=SeriesShape, **_ARTEFACT
)
def change_series(viewer: Viewer, series: Series, **values: Any) -> object:
    """Change a series."""
    return artefact.save_series(viewer, series, **values)


@routes.delete("series/{series_id}/", Action.EDIT_SETUP, **_ARTEFACT)
def remove_series(viewer: Viewer, series: Series) -> None:
    """Remove a series."""
    artefact.remove_series(viewer, series)
