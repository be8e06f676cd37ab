from django.urls import URLPattern, URLResolver, include, path

from apps.comparisons.views import (
    artefact,
    dependence,
    enrolment,
    gradients,
    joining,
    method_rules,
    network,
    overview,
    people,
    protocol,
    setup,
    stage,
)

_setup = [
    path("", setup.show, name="setup"),
    path("settings/", setup.settings, name="settings"),
    path("station/", network.station, name="station"),
    path("sites/new/", network.site, name="new_site"),
    path("sites/upload/", gradients.upload, name="upload_sites"),
    path("sites/fit/", gradients.fit, name="fit_gradients"),
    path("sites/<uuid:site_id>/", network.site, name="site"),
    path("sites/<uuid:site_id>/remove/", network.remove_site, name="remove_site"),
    path("points/", artefact.points, name="points"),
    path("series/new/", artefact.series, name="new_series"),
    path("series/<uuid:series_id>/", artefact.series, name="series"),
    path("series/<uuid:series_id>/remove/", artefact.remove_series, name="remove_series"),
    path("method-rules/", method_rules.method_rules, name="method_rules"),
    path("drift/", dependence.drift, name="drift"),
    path("loops/", dependence.loops, name="loops"),
    path("correlations/pair/", dependence.correlation, name="correlation"),
    path("correlations/upload/", dependence.upload_correlations, name="upload_correlations"),
]

_people = [
    path("", people.show, name="people"),
    path("institutes/new/", people.institute, name="new_institute"),
    path("institutes/<uuid:participant_id>/", people.institute, name="institute"),
    path(
        "institutes/<uuid:participant_id>/remove/", people.remove_institute, name="remove_institute"
    ),
    path("institutes/table/", enrolment.table, name="participant_table"),
    path("institutes/<uuid:participant_id>/team/", enrolment.team, name="team"),
    path("invite/", people.invite, name="invite"),
    path("invitations/<uuid:invitation_id>/revoke/", people.revoke, name="revoke"),
    path("<uuid:membership_id>/remove/", people.remove_member, name="remove_member"),
    path("applications/<uuid:application_id>/accept/", joining.accept_application, name="accept"),
    path(
        "applications/<uuid:application_id>/decline/", joining.decline_application, name="decline"
    ),
]

_protocol = [
    path("", protocol.show, name="protocol"),
    path("issue/", protocol.issue, name="issue_protocol"),
    path("<uuid:protocolversion_id>/file/", protocol.file, name="protocol_file"),
    path("<uuid:protocolversion_id>/approve/", protocol.approve, name="approve_protocol"),
]

_comparison: list[URLPattern | URLResolver] = [
    path("", overview.overview, name="overview"),
    path("apply/", joining.apply, name="apply"),
    path("audit/", overview.audit_trail, name="audit"),
    path("stage/", stage.stage, name="stage"),
    path("set-up/", include(_setup)),
    path("people/", include(_people)),
    path("protocol/", include(_protocol)),
]

_named: list[URLPattern | URLResolver] = [
    path("open/", overview.open_comparison, name="open"),
    path("invitations/<str:secret>/", joining.invitation, name="invitation"),
    path("comparisons/<slug:slug>/", include(_comparison)),
]

urlpatterns = [path("", overview.home, name="home"), path("", include((_named, "comparisons")))]
