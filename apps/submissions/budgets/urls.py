"""Included at `comparisons/<slug>/submissions/budgets/`, in the namespace `submissions`."""

from django.urls import path

from apps.submissions.budgets.views import answers, drafting, start, version

urlpatterns = [
    path("<uuid:instrument_id>/", start.start, name="budget"),
    path("<uuid:instrument_id>/draft/", drafting.work, name="budget_draft"),
    path("<uuid:instrument_id>/draft/totals/", drafting.totals, name="budget_totals"),
    path("<uuid:instrument_id>/influences/", answers.answer, name="budget_influences"),
    path("versions/<uuid:submission_id>/", version.show, name="budget_view"),
    path("versions/<uuid:submission_id>/csv/", version.csv, name="budget_csv"),
    path("versions/<uuid:submission_id>/acceptance/", version.accept, name="budget_accept"),
]
