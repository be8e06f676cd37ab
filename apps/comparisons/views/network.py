from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.comparisons.designs import network
from apps.comparisons.forms import SiteForm, StationForm
from apps.comparisons.models import Site
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, confirmation_page, form_page


@page(Action.EDIT_STATION)
def station(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return form_page(
        request,
        bound(StationForm, request, instance=network.station_of(viewer)),
        lambda data: network.change_station(viewer, **data),
        title="Station",
        button="Save station",
        back=viewer.url("comparisons:setup"),
        done="The station is saved.",
    )


@page(Action.EDIT_STATION)
def site(request: HttpRequest, viewer: Viewer, site_id: UUID | None = None) -> HttpResponse:
    network.station_of(viewer)
    site = get_object_or_404(Site.objects.visible_to(viewer), pk=site_id) if site_id else None
    return form_page(
        request,
        bound(SiteForm, request, instance=site),
        lambda data: network.save_site(viewer, site, **data),
        title=f"Site {site}" if site else "Add a site",
        intro="Above the site, gravity changes with the height z as g(z) = a z² + b z.",
        button="Save site",
        back=viewer.url("comparisons:setup"),
        done="The site is saved.",
    )


@page(Action.EDIT_STATION)
def remove_site(request: HttpRequest, viewer: Viewer, site_id: UUID) -> HttpResponse:
    site = get_object_or_404(Site.objects.visible_to(viewer), pk=site_id)
    return confirmation_page(
        request,
        lambda: network.remove_site(viewer, site),
        title=f"Remove site {site}?",
        intro="Its gradient is removed with it.",
        button="Remove site",
        back=viewer.url("comparisons:setup"),
    )
