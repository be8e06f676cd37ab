"""What a load balancer or a monitor asks of a web process."""

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.urls import path

from apps.pages.routes import Site, site_page
from apps.records.models import StoredFile


@site_page(Site.PUBLIC)
def health(request: HttpRequest) -> JsonResponse:
    """The process answers. A restart would cure nothing else, so nothing else is asked."""
    return JsonResponse({"status": "ok"})


@site_page(Site.PUBLIC)
def ready(request: HttpRequest) -> JsonResponse:
    """The process can take a submission. That needs no broker, so the broker is not asked."""
    if failing := _failing():
        return JsonResponse({"status": "unavailable", "failing": failing}, status=503)
    return JsonResponse({"status": "ok"})


def _failing() -> str | None:
    try:
        return None if StoredFile.are_in_storage() else "files"
    except Error:
        return "database"
    except OSError:
        return "files"


app_name = "probes"
urlpatterns = [path("health/", health, name="health"), path("ready/", ready, name="ready")]
