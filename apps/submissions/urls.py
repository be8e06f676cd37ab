from django.urls import URLPattern, URLResolver, include, path

from apps.submissions.budgets import urls as budgets
from apps.submissions.rereading import views as rereading
from apps.submissions.views import checklist, instruments, notices, proposals, results, versions

app_name = "submissions"

_instrument = [
    path("annex-a/", instruments.annex_a, name="annex_a"),
    path("rename/", instruments.rename, name="rename"),
    path("remove/", instruments.remove, name="remove"),
    path("results/", results.upload, name="results"),
    path("results/grid/", results.grid, name="grid"),
    path("results/workbook/", results.workbook, name="workbook"),
    path("report/", instruments.report, name="report"),
    path("withdraw/", instruments.withdraw, name="withdraw"),
    path("enter-again/", instruments.enter_again, name="enter_again"),
]

_tab: list[URLPattern | URLResolver] = [
    path("", checklist.index, name="index"),
    path("all/", checklist.overview, name="overview"),
    path("receipts/", checklist.all_receipts, name="receipts"),
    path("seal/", instruments.seal, name="seal"),
    path("instruments/new/", instruments.register, name="register"),
    path("instruments/<uuid:instrument_id>/", include(_instrument)),
    path("budgets/", include(budgets.urlpatterns)),
    path("versions/<uuid:submission_id>/", versions.show, name="submission"),
    path("versions/<uuid:submission_id>/receipt/", versions.receipt, name="receipt"),
    path("versions/<uuid:submission_id>/record/", versions.record, name="record"),
    path("versions/<uuid:submission_id>/mapping/", versions.mapping, name="mapping"),
    path("rereadings/", rereading.index, name="rereadings"),
    path("rereadings/<uuid:rereading_id>/", rereading.show, name="rereading"),
    path("files/<uuid:submittedfile_id>/", versions.file, name="file"),
    path("notices/", notices.index, name="notices"),
    path("notices/new/", notices.new, name="new_notice"),
    path("notices/<uuid:notice_id>/", notices.show, name="notice"),
    path("changes/", proposals.index, name="proposals"),
    path("changes/answer/", proposals.answer_several, name="answer_proposals"),
    path("changes/<uuid:submission_id>/", proposals.show, name="proposal"),
    path("changes/<uuid:submission_id>/take-back/", proposals.retract, name="retract"),
]

urlpatterns = [path("comparisons/<slug:slug>/submissions/", include(_tab))]
