"""Reading what has been released, and the pilot's previews."""

from typing import Any
from uuid import UUID

from django.core.files.storage import default_storage
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response

from apps.comparisons import audit
from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.jobs.models import Job
from apps.pages.routes import turn_away
from apps.records.downloads import download
from apps.reports import amendments, comments, edited, plans, readiness, releases
from apps.reports.models import EDITED, PUBLIC, Kind, ReportFile, ReportVersion
from apps.reports.views import discussion, preparing

_Format = ReportFile.Format
_PREVIEWS_LISTED = 3


@page(Action.SEE_SUMMARY)
def show_all(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visible = ReportVersion.objects.visible_to(viewer)
    released = list(visible.releases())
    context: dict[str, Any] = {
        "releases": released,
        "replaced": [version for version in released if _successor(version, released)],
        "corrigenda": amendments.corrigenda(viewer),
        "protocols": list(visible.filter(kind=Kind.PROTOCOL, is_preview=False)[:1]),
        "members": audience(viewer, Action.SEE_SETUP),
    }
    if viewer.can(Action.RELEASE) or viewer.can(Action.AMEND_REPORT):
        previews = visible.filter(is_preview=True).exclude(kind=Kind.PROTOCOL)
        jobs = Job.objects.visible_to(viewer).filter(
            kind__in=[releases.PREVIEW.name, releases.RELEASE.name, amendments.JOB.name]
        )
        if dates := [version.created_at for version in (*released, *context["corrigenda"])]:
            previews = previews.filter(created_at__gt=max(dates))
        offered = plans.kinds_on_offer(viewer)[::-1]
        context |= {
            "steps": [(kind, readiness.verb(viewer, kind)) for kind in offered],
            "previews": list(previews[:_PREVIEWS_LISTED]),
            "jobs": [job for job in jobs[:1] if job.state != Job.State.DONE],
        }
    return render(request, "reports/list.html", context)


def _successor(version: ReportVersion, released: list[ReportVersion]) -> ReportVersion | None:
    """What has replaced a release. A revision replaces Draft B only once it is approved."""
    later = released[: released.index(version)] if version in released else []
    return next((one for one in later if one.kind in PUBLIC or version.kind not in PUBLIC), None)


@page(Action.SEE_DRAFT)
def latest(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return redirect(plans.latest_release(viewer) or viewer.url("reports:list"))


@page(Action.SEE_SUMMARY)
def show(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponseBase:
    version = ReportVersion.objects.visible_to(viewer).filter(pk=reportversion_id).first()
    if version is None:
        return turn_away(request)
    rows = ReportFile.objects.visible_to(viewer).filter(version=version)
    files = list(rows.filter(format__in=releases.FILES).select_related("participant"))
    files.sort(key=lambda row: releases.FILES.index(row.format))
    released = list(ReportVersion.objects.visible_to(viewer).releases())
    latest = released[0] if released else None
    context: dict[str, object] = {
        "shown": version,
        "audience": audience(viewer, version.seen_with),
        "downloads": [row for row in files if row.format != _Format.STATEMENT],
        "is_edited": any(row.format in EDITED for row in files),
        "statements": [row for row in files if row.format == _Format.STATEMENT],
        "newer": _successor(version, released),
        "takes_doi": viewer.can(Action.AMEND_REPORT) and amendments.takes_doi(version),
    }
    if version.kind == Kind.DRAFT_B and latest and latest.is_discussed and version.place:
        context["revision"] = latest
    if version.kind in PUBLIC:
        context["corrigenda"] = amendments.corrigenda(viewer)
    if version.kind == Kind.CORRIGENDUM:
        context["corrected"] = latest
    if version.kind == Kind.PROTOCOL:
        context["current_tab"] = viewer.url("comparisons:protocol")
    if version.is_preview:
        context |= preparing.next_step(viewer, version)
        context["findings"] = edited.findings(viewer, version)
    elif version.is_discussed and viewer.can(Action.SEE_DISCUSSION):
        context |= discussion.summary(viewer, version)
    elif version.takes_comments and comments.drafts(viewer).filter(pk=version.pk).exists():
        unresolved = comments.threads(viewer).filter(resolved_at=None).count()
        context |= {"is_reviewed": True, "unresolved": unresolved}
    return render(request, "reports/version.html", context)


@page(Action.SEE_SUMMARY)
def read(request: HttpRequest, viewer: Viewer, reportversion_id: UUID) -> HttpResponseBase:
    """The generated page and its assets: the only stored files that are ever shown inline."""
    rows = ReportFile.objects.visible_to(viewer).filter(version=reportversion_id)
    if name := request.GET.get("asset"):
        row = next((r for r in rows.filter(format=_Format.ASSET) if r.file.name == name), None)
    else:
        row = rows.filter(format=_Format.PAGE).first()
    if row is None:
        return turn_away(request)
    if row.format == _Format.PAGE:
        _note_opening(viewer, row)
    headers = {}
    if row.format == _Format.ASSET and row.content_type.startswith("text/"):
        # Scripts and styles hold no data, so a browser may keep them.
        headers = {"ETag": f'"{row.file.sha256}"', "Cache-Control": "private, no-cache"}
        if unchanged := get_conditional_response(request, etag=headers["ETag"]):
            unchanged["Cache-Control"] = headers["Cache-Control"]
            return unchanged
    content = default_storage.open(row.file.path)
    return FileResponse(
        content, content_type=row.content_type, filename=row.file.name, headers=headers
    )


@page(Action.SEE_SUMMARY)
def file(request: HttpRequest, viewer: Viewer, reportfile_id: UUID) -> FileResponse:
    row = get_object_or_404(ReportFile.objects.visible_to(viewer), pk=reportfile_id)
    _note_opening(viewer, row)
    return download(row.file)


def _note_opening(viewer: Viewer, row: ReportFile) -> None:
    version = ReportVersion.objects.visible_to(viewer).get(pk=row.version_id)
    if version.is_preview and version.kind != Kind.PROTOCOL:
        audit.record_opening(viewer, "a preview of the report")
