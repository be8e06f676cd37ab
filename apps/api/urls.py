from django.urls import path

from apps.api import reference
from apps.api.resources import (
    annex_a,
    appendices,
    assigned,
    authoring,
    budgets,
    circulation,
    comparisons,
    deadlines,
    decisions,
    dependence,
    discussion,
    enrolment,
    instruments,
    jobs,
    links,
    logistics,
    manuscripts,
    measurand,
    method_rules,
    monitoring,
    notices,
    people,
    protocol,
    reports,
    rereadings,
    results,
    runs,
    sessions,
    submissions,
    timetable,
)
from apps.api.view import view_of

app_name = "api"

# In the order of a comparison's life, which the schema keeps.
_MODULES = (
    comparisons,
    measurand,
    dependence,
    method_rules,
    people,
    enrolment,
    protocol,
    deadlines,
    sessions,
    timetable,
    circulation,
    logistics,
    instruments,
    annex_a,
    results,
    budgets,
    submissions,
    rereadings,
    notices,
    jobs,
    monitoring,
    assigned,
    links,
    decisions,
    runs,
    manuscripts,
    authoring,
    appendices,
    reports,
    discussion,
)

urlpatterns = [
    path("schema/", reference.schema, name="schema"),
    path("docs/", reference.docs, name="docs"),
    *(
        path(route, view_of(operations), name=operations[0].handler.__name__)
        for module in _MODULES
        for route, operations in module.routes.operations.items()
    ),
]
