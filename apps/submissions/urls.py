from django.urls import include, path

from apps.submissions.budgets import urls as budgets

app_name = "submissions"

urlpatterns = [path("comparisons/<slug:slug>/submissions/budgets/", include(budgets.urlpatterns))]
