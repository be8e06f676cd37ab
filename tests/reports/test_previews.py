from django.core.files.storage import default_storage

from apps.comparisons import audit
from apps.comparisons.stages import Stage
from apps.jobs.models import Job
from apps.records.models import StoredFile
from apps.reports import protocol, releases, tasks
from apps.reports.models import Kind, ReportVersion
from tests.accounts.steps import later
from tests.cast import run_jobs
from tests.evaluations.steps import evaluate
from tests.reports import steps
from tests.submissions.steps import submit_all


def test_old_previews_go_with_their_own_files_and_what_was_released_stays(cast):
    previews = ReportVersion.objects.filter(is_preview=True)
    protocol.preview(cast.viewer("pilot"))
    run_jobs()
    protocol.issue(cast.viewer("pilot"), previews.get())  # it keeps the preview's very files
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    job = releases.preview(cast.viewer("pilot"), Kind.DRAFT_A, evaluate(cast))
    run_jobs()
    page = previews.get(kind=Kind.DRAFT_A).files.get(format="page").file
    steps.release_draft_a(cast)

    with later(days=29):
        tasks.delete_old_previews()
    assert previews.count() == 2
    with later(days=31):
        tasks.delete_old_previews()
    assert (previews.count(), ReportVersion.objects.count()) == (0, 2)
    assert not Job.objects.filter(pk=job.pk).exists()
    assert not StoredFile.objects.filter(pk=page.pk).exists()
    assert default_storage.exists(page.path), "for a backup that is under way"
    with later(days=33):
        tasks.delete_old_previews()
    assert not default_storage.exists(page.path)
    assert all(file.is_intact() for file in StoredFile.objects.all())
    assert list(audit.verify(cast.comparison)) == []
