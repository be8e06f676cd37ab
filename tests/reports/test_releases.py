import errno
import threading
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from apps.comparisons import audit, setup
from apps.comparisons.viewer import Hidden
from apps.evaluations import decisions
from apps.jobs import queue
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import UncertaintyFloor
from apps.records.models import StoredFile
from apps.reports import freezing, manuscript, releases
from apps.reports.models import Document, Kind, ReportFile, ReportVersion
from tests.cast import Cast, sent_mail
from tests.evaluations.steps import evaluate
from tests.reports import steps


def stored_paths():
    return {path for path in Path(default_storage.location).rglob("*") if path.is_file()}


def change_an_input(cast):
    floor = UncertaintyFloor(u=Decimal(3), reason="Agreed by all")
    decisions.set_floor(cast.viewer("pilot"), floor)


def start(cast, runs, **options):
    return releases.release(cast.viewer("pilot"), Kind.DRAFT_A, runs, **{"formats": (), **options})


def assert_nothing_released(cast):
    assert cast.comparison.stage == "evaluation"
    assert not ReportVersion.objects.exists()
    assert not ReportFile.objects.exists()
    assert not cast.comparison.audit_entries.filter(event__in=["released", "went-on"]).exists()
    assert not sent_mail()


def test_draft_a_moves_the_stage_prints_the_head_and_tells_the_members(cast):
    runs = steps.evaluated(cast, "correlated", "unweighted")
    head = audit.head(cast.comparison)
    sent_mail()
    draft = steps.release_draft_a(cast, runs)

    assert cast.comparison.stage == "draft-a"
    page = steps.page_of(draft)
    assert head in page
    assert "Confidential" in page
    assert all(run.method_label in page for run in runs)
    letters = sent_mail()
    assert {letter.to[0].split("@")[0] for letter in letters} == {
        *("pilot", "alpha", "beta", "organiser", "reviewer")
    }
    assert all(draft.get_absolute_url() in letter.body for letter in letters)
    assert not list(audit.verify(cast.comparison))


def test_the_audit_finds_a_changed_file(cast):
    page = steps.release_draft_a(cast).files.get(format="page").file
    Path(default_storage.path(page.path)).write_bytes(b"other")
    [finding] = audit.verify(cast.comparison)
    assert "Draft A, version 1: a stored file" in finding


def test_only_a_pilot_who_sees_the_results_releases(cast):
    runs = steps.evaluated(cast)
    for who in ("alpha", "organiser", "reviewer", "administrator", "public"):
        for act in (releases.preview, releases.release):
            with pytest.raises(Hidden):
                act(cast.viewer(who), Kind.DRAFT_A, runs)


def test_runs_must_be_own_alike_and_of_different_methods(cast, artefact_cast):
    [first], [again] = steps.evaluated(cast, "weighted"), evaluate(cast, "weighted")
    change_an_input(cast)
    [later] = evaluate(cast, "unweighted")
    for runs, cause in [([], "Choose the run"), ([first, again], "same method")]:
        with pytest.raises(InputError, match=cause):
            start(cast, runs)
    with pytest.raises(InputError, match="Run 1 and Run 3 have different inputs"):
        start(cast, [first, later])
    with pytest.raises(InputError, match="not a format"):
        start(cast, [later], formats=["ps"])
    with pytest.raises(InputError, match="cannot be released at the Evaluation stage"):
        releases.release(cast.viewer("pilot"), Kind.FOR_APPROVAL, [later])
    with pytest.raises(Hidden):
        start(cast, steps.evaluated(artefact_cast))


def test_a_run_that_goes_stale_while_the_files_are_made_is_refused(cast, monkeypatch):
    job, before = start(cast, steps.evaluated(cast)), stored_paths()
    write = freezing.write

    def write_and_change(*arguments):
        change_an_input(cast)
        return write(*arguments)

    monkeypatch.setattr(freezing, "write", write_and_change)
    sent_mail()
    assert "Run 1 is stale" in queue.run_now(job).causes[0]
    assert_nothing_released(cast)
    assert stored_paths() == before


def test_a_full_disk_leaves_nothing_half_released_and_a_retry_succeeds(cast, monkeypatch):
    job, before = start(cast, steps.evaluated(cast), formats=["kcdb"]), stored_paths()
    write = StoredFile.write

    def write_until_full(name, data):
        if name.endswith(".xlsx"):
            assert stored_paths() > before
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(name, data)

    sent_mail()
    with monkeypatch.context() as patch:
        patch.setattr(StoredFile, "write", write_until_full)
        job = queue.run_now(job)
    assert "No space left" in job.causes[0]
    assert_nothing_released(cast)
    assert stored_paths() == before
    assert steps.finish(queue.retry(cast.viewer("pilot"), job)).number == 1


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("second_note", ["", "Another pilot's version"])
def test_two_releases_at_once_make_one(monkeypatch, second_note):
    cast = Cast()
    runs = steps.evaluated(cast)
    jobs = [queue.claim(start(cast, runs, note=note).pk) for note in ("", second_note)]
    both_written, write = threading.Barrier(2, timeout=60), freezing.write

    def write_and_wait(*arguments):
        written = write(*arguments)
        both_written.wait()
        return written

    def work(job):
        try:
            queue.perform(job)
        finally:
            connection.close()

    monkeypatch.setattr(freezing, "write", write_and_wait)
    sent_mail()
    threads = [threading.Thread(target=work, args=[job]) for job in jobs]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()

    draft = ReportVersion.objects.get()
    for job in jobs:
        job.refresh_from_db()
    outcomes = sorted(job.result_url or job.causes[0] for job in jobs)
    refusal = "Draft A, version 1 has been released since this was prepared. Preview it again."
    address = draft.get_absolute_url()
    assert outcomes == [address, refusal if second_note else address]
    assert cast.comparison.stage == "draft-a"
    assert len(sent_mail()) == 5
    assert not list(audit.verify(cast.comparison))


def test_released_bytes_outlive_the_data_the_prose_and_the_renderer(cast, monkeypatch):
    draft = steps.release_draft_a(cast, formats=["kcdb", "package"])

    def served():
        answers = [cast.get("alpha", "reports:file", row.pk) for row in draft.files.all()]
        answers.append(cast.get("alpha", "reports:read", draft.pk))
        answers.append(cast.get("alpha", "reports:read", draft.pk, data={"asset": "report.css"}))
        return [answer.getvalue() for answer in answers]

    before = served()
    pilot = cast.viewer("pilot")
    setup.change_settings(pilot, title="A new title")
    manuscript.write(pilot, Document.REPORT, "discussion", "New words")
    change_an_input(cast)
    monkeypatch.setattr("apps.reports.render.html._asset", lambda name: b"/* new software */")
    second = steps.release_draft_a(cast)

    assert "New words" in steps.page_of(second)
    assert second.files.get(file__name="report.css").file.read() == b"/* new software */"
    assert served() == before
    assert len(set(before)) == 8


def test_a_repeated_request_or_a_stale_run_starts_no_job(cast):
    run = steps.release_draft_a(cast).run
    with pytest.raises(InputError, match="the same as Draft A, version 1"):
        start(cast, [run])
    change_an_input(cast)
    with pytest.raises(InputError, match="Run 1 is stale"):
        start(cast, [run], note="Again")


def test_plotly_is_stored_once(cast):
    first = steps.release_draft_a(cast)
    steps.preview(cast, Kind.DRAFT_A, [first.run])
    steps.release_draft_a(cast, [first.run], note="Again")
    assert ReportFile.objects.filter(file__name="plotly.min.js").count() == 3
    assert StoredFile.objects.filter(name="plotly.min.js").count() == 1


def test_a_preview_is_released_only_with_the_text_that_it_showed(cast):
    trial = steps.preview(cast, Kind.DRAFT_A, steps.evaluated(cast))
    assert "Preview, not released" in steps.page_of(trial)
    assert cast.comparison.stage == "evaluation"
    pilot = cast.viewer("pilot")
    manuscript.write(pilot, Document.REPORT, "discussion", "An afterthought")
    with pytest.raises(InputError, match="edited since this preview"):
        releases.release_previewed(pilot, trial)
    manuscript.write(pilot, Document.REPORT, "discussion", None)
    draft = steps.finish(releases.release_previewed(pilot, trial, ()))
    assert "Preview" not in steps.page_of(draft)


def test_a_missing_font_is_told_in_the_preview_and_stops_the_release(cast):
    runs = steps.evaluated(cast)
    manuscript.write(cast.viewer("pilot"), Document.REPORT, "authors", "Operator \U0010fff0")
    trial = steps.preview(cast, Kind.DRAFT_A, runs, formats=["pdf"])
    assert "No installed font" in cast.get("pilot", "reports:version", trial.pk).text
    assert "U+10FFF0" in queue.run_now(start(cast, runs, formats=["pdf"])).causes[0]
    assert cast.comparison.stage == "evaluation"
