"""The documents' contents for a network of gravimeters."""

from apps.reports.contents import index_entries
from apps.reports.contents.design import Contents
from apps.reports.contents.network import (
    alternatives,
    exports,
    forms,
    method,
    observations,
    outcome,
    quantities,
    results,
    setting,
)

NETWORK = Contents(
    participants_title="Participants and instruments",
    measurand_title="Measurand and station",
    usual_candidates=("unweighted", "weighted", "correlated"),
    summary=setting.summary,
    participants=setting.participants,
    measurand=setting.measurand,
    planned_timetable=setting.planned_timetable,
    forms=forms.forms,
    method=method.method,
    without=observations.without,
    timetable=setting.timetable,
    submitted=observations.submitted,
    decisions=observations.decisions,
    annexes=setting.annexes,
    is_bilateral=outcome.is_bilateral,
    corrections=observations.corrections,
    candidates=alternatives.candidates,
    alternatives=alternatives.alternatives,
    reference_values=results.reference_values,
    equivalence=results.equivalence,
    pair=outcome.pair,
    link=outcome.link,
    findings=outcome.findings,
    statement=exports.statement,
    kcdb_sheets=exports.kcdb_sheets,
    listings=exports.listings,
    quantities=quantities.quantities,
    index_entries=index_entries.of_network,
    budgets_have_roles=True,
)
