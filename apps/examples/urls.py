from django.urls import path

from apps.examples import views

app_name = "examples"

urlpatterns = [path("demo/", views.roles, name="roles")]
