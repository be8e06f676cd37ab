from django.urls import path

from apps.jobs import views

app_name = "jobs"

urlpatterns = [
    path("comparisons/<slug:slug>/jobs/<uuid:job_id>/", views.job, name="job"),
    path("comparisons/<slug:slug>/jobs/<uuid:job_id>/retry/", views.retry, name="retry"),
]
