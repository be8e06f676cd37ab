from django.http import HttpRequest, HttpResponse
from django.urls import include, path

from apps.api import refusals
from apps.pages import errors

urlpatterns = [
    path("", include("apps.accounts.urls")),
    path("", include("apps.comparisons.urls")),
    path("", include("apps.jobs.urls")),
    path("", include("apps.planning.urls")),
    path("", include("apps.submissions.urls")),
    path("", include("apps.evaluations.urls")),
    path("", include("apps.reports.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.examples.urls")),
    path("", include("apps.config.probes")),
    path("", include("apps.config.status.views")),
    path("manual/", include("apps.pages.manual")),
    path("api/v1/", include("apps.api.urls")),
]

handler400 = "apps.pages.errors.bad_request"
handler403 = "apps.pages.errors.forbidden"
handler404 = "apps.pages.errors.not_found"


def handler500(request: HttpRequest) -> HttpResponse:
    match = request.resolver_match
    is_for_a_script = match and match.namespace == "api" and match.url_name != "docs"
    return refusals.server_error() if is_for_a_script else errors.server_error(request)
