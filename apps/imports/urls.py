from django.urls import path

from apps.imports import views

app_name = "imports"

urlpatterns = [
    path("import/", views.import_page, name="import"),
    path("comparisons/<slug:slug>/set-up/earlier/", views.start_from_earlier, name="earlier"),
]
