"""Included at `comparisons/<slug>/submissions/budgets/`, in the namespace `submissions`."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
