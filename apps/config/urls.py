from django.urls import include, path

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
    path("api/v1/", include("apps.api.urls")),
]

handler400 = "apps.pages.errors.bad_request"
handler403 = "apps.pages.errors.forbidden"
handler404 = "apps.pages.errors.not_found"
handler500 = "apps.pages.errors.server_error"
