import logging
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from apps.comparisons import audit
from apps.comparisons.models import Audience, AuditEntry
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.config.logs import Formatter
from apps.jobs import queue
from apps.jobs.kinds import KINDS, JobKind
from apps.jobs.models import Job
from apps.metrology.errors import InputError
from tests.cast import run_jobs

SECRET = "981715892"
BACK = "evaluations:decisions"


def work(viewer, arguments, progress):
    progress(0.5, "Half way")

    def store(viewer):
        audit.record(viewer, "stored", "Stored.", Audience.PILOT)
        if arguments.get("fail"):
            raise {"refusal": InputError, "bug": ValueError}[arguments["fail"]](f"Row 3: {SECRET}")
        return "/done/"

    return store


@pytest.fixture
def start(cast, monkeypatch):
    kind = JobKind("trial", "A trial", Action.EVALUATE, Action.SEE_EVALUATION, work, BACK)
    monkeypatch.setitem(KINDS, "trial", kind)
    cast.jump_to(Stage.EVALUATION)
    return lambda **arguments: queue.start(cast.viewer("pilot"), "trial", **arguments)


def stored():
    return AuditEntry.objects.filter(event="stored").count()


def later(seconds):
    return time_machine.travel(timezone.now() + timedelta(seconds=seconds))


def test_a_job_shows_its_progress_and_then_its_result(cast, start):
    job = start()
    assert start() == job, "a double click starts one job"
    assert "Waiting for a worker" in cast.get("pilot", "jobs:job", job.pk).text
    assert cast.get("organiser", "jobs:job", job.pk).status_code == 404
    run_jobs()
    assert cast.get("pilot", "jobs:job", job.pk).url == "/done/"
    polled = cast.get("pilot", "jobs:job", job.pk, headers={"HX-Request": "true"})
    assert polled["HX-Redirect"] == "/done/"
    assert queue.claim(job.pk) is None
    assert stored() == 1


def test_a_failure_shows_its_cause_changes_nothing_and_can_be_tried_again(cast, start):
    job = start(fail="refusal")
    run_jobs()
    page = cast.get("pilot", "jobs:job", job.pk).text
    assert f"Row 3: {SECRET}" in page
    assert f'"{cast.url(BACK)}">Go back' in page
    assert stored() == 0
    cast.post("pilot", "jobs:retry", job.pk)
    assert Job.objects.unfinished().get().arguments == {"fail": "refusal"}


def test_an_unexpected_error_puts_no_value_in_the_log(start, caplog):
    start(fail="bug")
    with caplog.at_level(logging.ERROR):
        (job,) = run_jobs()
    logged = Formatter().format(caplog.records[0])
    assert "ValueError" in logged
    assert "ValueError" in job.causes[0]
    assert SECRET not in logged + job.causes[0]


def test_a_job_checks_the_stage_again(cast, start):
    start()
    cast.jump_to(Stage.MEASUREMENT)
    assert "not possible at the Measurement stage" in run_jobs()[0].causes[0]


def test_a_silent_workers_job_is_done_once_even_if_that_worker_wakes(start):
    sleeper = queue.claim(start().pk)
    queue.sweep()
    assert run_jobs() == []
    with later(30):
        queue.sweep()
    successor = queue.claim(sleeper.pk)
    queue.perform(sleeper)
    assert stored() == 0
    queue.perform(successor)
    assert stored() == 1


def test_a_job_that_keeps_killing_its_worker_fails(start):
    job = start()
    for round_ in range(1, 4):
        assert queue.claim(job.pk)
        with later(30 * round_):
            queue.sweep()
    job.refresh_from_db()
    assert "worker stopped" in job.causes[0]
