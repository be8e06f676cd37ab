from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from apps.comparisons.pages import audience, page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.jobs import queue
from apps.jobs.kinds import KINDS
from apps.jobs.models import Job
from apps.pages.forms import refusals_as_messages


@page(Action.SEE_PROGRESS)
def job(request: HttpRequest, viewer: Viewer, job_id: UUID) -> HttpResponse:
    job = get_object_or_404(Job.objects.visible_to(viewer), pk=job_id)
    polling = "HX-Request" in request.headers
    if job.state == Job.State.DONE:
        return (HttpResponseClientRedirect if polling else redirect)(job.result_url)
    if polling and job.is_finished:
        return HttpResponseClientRefresh()
    kind = KINDS[job.kind]
    context = {
        "job": job,
        "stalled": job.state == Job.State.QUEUED
        and timezone.now() - job.created_at > queue.SILENCE,
        "may_retry": viewer.can(kind.action),
        "back": kind.back and viewer.url(kind.back),
        "audience": audience(viewer, kind.seen_with),
    }
    return render(request, "jobs/_progress.html" if polling else "jobs/job.html", context)


@page(Action.SEE_PROGRESS)
@require_POST
def retry(request: HttpRequest, viewer: Viewer, job_id: UUID) -> HttpResponse:
    job = get_object_or_404(Job.objects.visible_to(viewer), pk=job_id)
    with refusals_as_messages(request):
        job = queue.retry(viewer, job)
    return redirect(job)
