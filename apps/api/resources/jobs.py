import re

from rest_framework.fields import (
    CharField,
    ChoiceField,
    DateTimeField,
    IntegerField,
    ListField,
    UUIDField,
)

from apps.api.fields import Texts
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.jobs import queue
from apps.jobs.models import Job
from apps.reports.models import ReportVersion

routes = Routes("Jobs")
_ID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")


class JobShape(Shape):
    id = UUIDField()
    kind = CharField()
    created_at = DateTimeField()
    state = ChoiceField(Job.State.choices)
    percent = IntegerField()
    doing = CharField(allow_blank=True)
    causes = Texts(help_text="Why it failed.")


class JobOutcomeShape(JobShape):
    run_ids = ListField(
        child=UUIDField(), help_text="The runs that it made, in the order of their methods."
    )
    report_id = UUIDField(allow_null=True, help_text="The preview or the release that it made.")


@routes.get("jobs/", Action.SEE_PROGRESS, gives=Page(JobShape))
def list_jobs(viewer: Viewer) -> object:
    """The jobs that the caller may follow, newest first."""
    return Job.objects.visible_to(viewer).defer("arguments")


@routes.get("jobs/{job_id}/", Action.SEE_PROGRESS, gives=JobOutcomeShape)
def get_job(viewer: Viewer, job: Job) -> object:
    """A job's progress and, once it is done, what it made."""
    # A job keeps only the address of the page that shows its outcome.
    named = _ID.findall(job.result_url)
    runs = Run.objects.visible_to(viewer)
    newest = runs.filter(pk__in=named).values("inputs")[:1]
    reports = ReportVersion.objects.visible_to(viewer).filter(pk__in=named)
    return vars(job) | {
        "run_ids": runs.filter(inputs__in=newest).order_by("number").values_list("pk", flat=True),
        "report_id": reports.values_list("pk", flat=True).first(),
    }


@routes.post("jobs/{job_id}/retry/", Action.SEE_PROGRESS, gives=JobShape, status=202)
def retry_job(viewer: Viewer, job: Job) -> object:
    """Try a failed job again, as a new job. It takes the rights that starting it took."""
    return queue.retry(viewer, job)
