from django.urls import URLPattern, URLResolver, include, path

from apps.comparisons.pages import page
from apps.pages.routes import View
from apps.reports.models import Document
from apps.reports.views import (
    amending,
    appendices,
    discussion,
    edited,
    editor,
    layout,
    preparing,
    public,
    versions,
    writing,
)

app_name = "reports"


def _writing(document: Document) -> list[URLPattern]:
    """Named `report`, `report_section`, `protocol`, `protocol_section` and so on."""
    routes: list[tuple[str, View, str]] = [
        ("", writing.outline, ""),
        ("section/", editor.section, "_section"),
        ("section/live/", editor.live, "_live"),
        ("citable/", editor.citable, "_citable"),
        ("logo/", layout.logo, "_logo"),
        ("figures/new/", writing.add_figure, "_figure"),
        ("figures/<uuid:illustration_id>/", writing.figure_file, "_figure_file"),
        ("figures/<uuid:illustration_id>/remove/", writing.remove_figure, "_remove_figure"),
    ]
    guard = page(document.written_with)
    return [
        path(route, guard(view), {"document": document}, name=f"{document}{name}")
        for route, view, name in routes
    ]


# A frozen page finds its version at "../", and reader.js its marks at "../marks/".
_version = [
    path("", versions.show, name="version"),
    path("read/", versions.read, name="read"),
    path("marks/", discussion.marks, name="marks"),
    path("comments/", discussion.place, name="place"),
    path("answer/", discussion.answer, name="answer"),
    path("release/", preparing.release, name="release"),
    path("edited/", edited.upload, name="edited"),
    path("issue/", preparing.issue_protocol, name="issue_protocol"),
    path("doi/", amending.doi, name="doi"),
    path("publish/", amending.publish, name="publish_corrigendum"),
]

_reports: list[URLPattern | URLResolver] = [
    path("", versions.show_all, name="list"),
    path("latest/", versions.latest, name="latest"),
    path("prepare/", preparing.prepare, name="prepare"),
    path("corrigendum/", amending.corrigendum, name="corrigendum"),
    path("text/", include(_writing(Document.REPORT))),
    path("text/sections/", layout.sections, name="sections"),
    path("appendices/", appendices.show_all, name="appendices"),
    path("appendices/<uuid:appendix_id>/", appendices.file, name="appendix"),
    path("appendices/<uuid:appendix_id>/agree/", appendices.agree, name="agree_appendix"),
    path("appendices/<uuid:appendix_id>/remove/", appendices.remove, name="remove_appendix"),
    path("comments/", discussion.show_all, name="comments"),
    path("comments/<uuid:comment_id>/", discussion.thread, name="thread"),
    path("comments/<uuid:comment_id>/resolve/", discussion.resolve, name="resolve"),
    path("files/<uuid:reportfile_id>/", versions.file, name="file"),
    path("<uuid:reportversion_id>/", include(_version)),
]

urlpatterns = [
    path("published/", public.index, name="index"),
    path("published/results/", public.history, name="history"),
    path("comparisons/<slug:slug>/reports/", include(_reports)),
    path("comparisons/<slug:slug>/protocol/text/", include(_writing(Document.PROTOCOL))),
]
