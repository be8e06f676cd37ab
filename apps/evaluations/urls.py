from django.urls import URLPattern, URLResolver, include, path

from apps.evaluations.views import (
    artefact,
    decisions,
    inputs,
    link,
    monitoring,
    network,
    runs,
    variation,
)

app_name = "evaluations"

_run = [
    path("", runs.run, name="run"),
    path("suspects/", runs.suspects, name="suspects"),
    path("methods/", runs.methods, name="methods"),
    path("table/", runs.table, name="run_table"),
    path("changes/", runs.changes, name="changes"),
    path("observations/", network.observations, name="observations"),
    path("observations/trail/", network.trail, name="trail"),
    path("diagnostics/", network.diagnostics, name="diagnostics"),
    path("pairs/", network.pairs, name="pairs"),
    path("point/", artefact.point, name="point"),
    path("point/pairs/", artefact.point_pairs, name="point_pairs"),
    path("point/leave-one-out/", artefact.leave_one_out, name="leave_one_out"),
    path("point/trail/", artefact.point_trail, name="point_trail"),
    path("laboratory/", artefact.laboratory, name="laboratory"),
]
_tab: list[URLPattern | URLResolver] = [
    path("", runs.index, name="index"),
    path("start/", runs.start, name="start"),
    path("compare/", runs.compare, name="compare"),
    path("runs/<uuid:run_id>/", include(_run)),
    path("decisions/", decisions.history, name="decisions"),
    path("decisions/exclude/", decisions.exclude, name="exclude"),
    path("decisions/take-out/", decisions.take_out, name="take_out"),
    path("decisions/floor/", decisions.floor, name="floor"),
    path("decisions/withdraw/", decisions.withdraw, name="withdraw"),
    path("decisions/<uuid:decision_id>/revoke/", decisions.revoke, name="revoke"),
    path("inputs/<uuid:input_id>/file/", inputs.file, name="input_file"),
    path("options/", inputs.options, name="options"),
    path("gravity-variation/", variation.show, name="variation"),
    path("gravity-variation/upload/", variation.upload, name="upload_variation"),
    path("gravity-variation/uncertainty/", variation.uncertainty, name="variation_uncertainty"),
    path("gravity-variation/remove/", variation.remove, name="remove_variation"),
    path("monitoring/", monitoring.show, name="monitoring"),
    path("monitoring/upload/", monitoring.upload, name="upload_monitoring"),
    path("monitoring/table/", monitoring.table, name="monitoring_table"),
    path("monitoring/stability-term/", monitoring.stability_term, name="stability_term"),
    path("monitoring/remove/", monitoring.remove, name="remove_monitoring"),
    path("link/", link.show, name="link"),
    path("link/instrument/", link.instrument, name="linking_instrument"),
    path("link/instrument/remove/", link.remove_instrument, name="remove_linking_instrument"),
    path("link/instruments/", link.upload_instruments, name="upload_linking_instruments"),
    path("link/converter/", link.converter, name="converter"),
    path("link/equivalences/", link.upload_equivalences, name="upload_equivalences"),
    path("link/table/", link.table, name="link_table"),
    path("link/match/", link.match, name="match"),
    path("link/remove/", link.remove, name="remove_link"),
]
urlpatterns = [path("comparisons/<slug:slug>/evaluation/", include(_tab))]
