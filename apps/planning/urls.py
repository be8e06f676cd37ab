from django.urls import include, path

from apps.planning.views import (
    calendar,
    circulation,
    deadlines,
    draft,
    logistics,
    sessions,
    timetable,
)

app_name = "planning"

_deadlines = [
    path("", deadlines.show, name="deadlines"),
    path("edit/", deadlines.edit, name="dates"),
    path("usual/", deadlines.usual, name="usual_dates"),
    path("extensions/new/", deadlines.extend, name="extend"),
    path("extensions/<uuid:extension_id>/remove/", deadlines.take_back, name="take_back"),
    path("reminders/", deadlines.intervals, name="reminders"),
    path("nudge/", deadlines.nudge, name="nudge"),
    path("nudge/overdue/", deadlines.nudge_overdue, name="nudge_overdue"),
]
_session = "sessions/<uuid:measurementsession_id>"
_timetable = [
    path("", timetable.show, name="timetable"),
    path("schedule.csv", timetable.download, name="schedule_file"),
    path("plan/", timetable.plan, name="plan"),
    path("availability/", timetable.say_weeks, name="availability"),
    path("sessions/", sessions.show, name="sessions"),
    path("sessions/new/", sessions.session, name="new_session"),
    path(f"{_session}/", sessions.session, name="session"),
    path(f"{_session}/remove/", sessions.remove_session, name="remove_session"),
    path("closures/new/", sessions.close, name="close_site"),
    path("closures/<uuid:closure_id>/remove/", sessions.reopen, name="reopen_site"),
    path("occupations/", sessions.occupations, name="occupations"),
    path("instruments/<uuid:instrument_id>/", sessions.entrant, name="entrant"),
    path("draft/", draft.show, name="draft"),
    path("draft/slot/", draft.slot, name="slot"),
    path("draft/optimise/", draft.optimise, name="optimise"),
    path("draft/import/", draft.upload, name="import_timetable"),
    path("draft/discard/", draft.discard, name="discard"),
    path("draft/publish/", draft.publish, name="publish"),
]
_circulation = [
    path("", circulation.show, name="circulation"),
    path("circulation.csv", circulation.download, name="circulation_file"),
    path("generate/", circulation.generate, name="generate"),
    path("import/", circulation.upload, name="import_circulation"),
    path("visits/<uuid:visit_id>/", circulation.visit, name="visit"),
    path("visits/<uuid:visit_id>/confirm/", circulation.confirm, name="confirm"),
    path("blocked/new/", circulation.block, name="block"),
    path("blocked/<uuid:blockedperiod_id>/remove/", circulation.unblock, name="unblock"),
]
_document = "documents/<uuid:logisticsdocument_id>"
_logistics = [
    path("", logistics.show, name="logistics"),
    path("notes/", logistics.notes, name="notes"),
    path("needs/", logistics.needs, name="needs"),
    path("documents/new/", logistics.add_document, name="add_document"),
    path(f"{_document}/", logistics.document, name="document"),
    path(f"{_document}/remove/", logistics.remove_document, name="remove_document"),
]

urlpatterns = [
    path("comparisons/<slug:slug>/deadlines/", include(_deadlines)),
    path("comparisons/<slug:slug>/timetable/", include(_timetable)),
    path("comparisons/<slug:slug>/circulation/", include(_circulation)),
    path("comparisons/<slug:slug>/logistics/", include(_logistics)),
    path("calendar/", calendar.manage, name="calendar"),
    path("calendar/revoke/", calendar.revoke, name="revoke_calendar"),
    path("calendar/<str:secret>/keycomp.ics", calendar.feed, name="feed"),
]
