"""What a demo comparison's people do, each through the function that their page calls."""

from collections.abc import Collection, Sequence

from apps.comparisons import protocol as approvals
from apps.comparisons.models import Role
from apps.evaluations.models import Run
from apps.evaluations.runs import start_evaluation
from apps.examples.company import Company
from apps.jobs import queue
from apps.jobs.models import Job
from apps.metrology.errors import InputError
from apps.reports import answers, protocol, releases
from apps.reports.models import Kind, ReportVersion


def _finish(job: Job) -> None:
    if (job := queue.run_now(job)).state != Job.State.DONE:
        raise InputError(*job.causes)


def _newest(company: Company) -> ReportVersion:
    return ReportVersion.objects.visible_to(company.viewer(Role.PILOT)).latest("created_at")


def agree_on_protocol(company: Company, but: Collection[str] = ()) -> None:
    pilot = company.viewer(Role.PILOT)
    _finish(protocol.preview(pilot))
    version = protocol.issue(pilot, _newest(company))
    for institute in company.institutes:
        if institute not in but:
            approvals.approve(company.viewer(institute), version)


def evaluate(company: Company, methods: Sequence[str]) -> list[Run]:
    """Returns all of the comparison's runs, the newest last."""
    pilot = company.viewer(Role.PILOT)
    _finish(start_evaluation(pilot, methods))
    return list(Run.objects.visible_to(pilot).order_by("number"))


def release(
    company: Company,
    kind: Kind,
    runs: Sequence[Run] = (),
    formats: Collection[str] = releases.DOWNLOADS,
) -> ReportVersion:
    pilot = company.viewer(Role.PILOT)
    _finish(releases.release(pilot, kind, runs, formats=formats))
    return _newest(company)


def publish(company: Company, method: str) -> None:
    """From closed submissions to a public Draft B. The drafts on the way are pages only."""
    runs = evaluate(company, [method])[-1:]
    draft = release(company, Kind.DRAFT_A, runs, formats=())
    for institute in company.institutes:
        answers.vote(company.viewer(institute), draft, method)
    draft = release(company, Kind.FOR_APPROVAL, runs, formats=())
    for institute in company.institutes:
        answers.approve(company.viewer(institute), draft)
    release(company, Kind.DRAFT_B)
