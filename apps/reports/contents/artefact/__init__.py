"""The documents' contents for travelling artefacts."""

from apps.reports.contents.artefact import (
    candidates,
    degrees,
    exports,
    forms,
    method,
    outcome,
    results,
    setting,
    submissions,
)
from apps.reports.contents.design import Contents

ARTEFACT = Contents(
    participants_title="Participants",
    measurand_title="Measurand and artefacts",
    usual_candidates=("weighted-mean", "lcs"),
    summary=setting.summary,
    participants=setting.participants,
    measurand=setting.measurand,
    planned_timetable=setting.timetable,
    forms=forms.forms,
    method=method.method,
    without=submissions.without,
    timetable=setting.timetable,
    submitted=submissions.submitted,
    decisions=submissions.decisions,
    annexes=setting.annexes,
    is_bilateral=results.is_bilateral,
    corrections=submissions.corrections,
    candidates=candidates.candidates,
    reference_values=results.reference_values,
    equivalence=degrees.equivalence,
    pair=outcome.pair,
    link=outcome.link,
    findings=outcome.findings,
    statement=exports.statement,
    kcdb_sheets=exports.kcdb_sheets,
    listings=exports.listings,
)
