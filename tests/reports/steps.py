"""Short ways to a released report, for any app's tests. Drafts get the page alone by default."""

from apps.comparisons.stages import BLIND, Stage
from apps.jobs import queue
from apps.reports import amendments, answers, plans, releases
from apps.reports.models import Kind, ReportVersion
from tests.evaluations.steps import evaluate, evaluated
from tests.submissions.steps import MEASURING

DOI = "10.1234/example.1"


def finish(job):
    """Do a job that must succeed, and return the version that it made."""
    job = queue.run_now(job)
    assert job.state == "done", job.causes
    return ReportVersion.objects.get(pk=job.result_url.split("/")[-2])


def preview(cast, kind, runs=(), **options):
    return finish(releases.preview(cast.viewer("pilot"), kind, runs, **options))


def release(cast, kind, runs=(), formats=(), **options):
    return finish(releases.release(cast.viewer("pilot"), kind, runs, formats=formats, **options))


def latest(cast):
    return plans.latest_release(cast.viewer("pilot"))


def release_draft_a(cast, runs=None, **options):
    """With no runs, evaluates first; and before that submits, if there are no results yet."""
    if runs is None:
        runs = evaluate(cast) if cast.comparison.holds_results else evaluated(cast)
    return release(cast, Kind.DRAFT_A, runs, **options)


def answer_all(cast, who=MEASURING):
    """Vote for the latest draft's own method, or approve it."""
    draft = latest(cast)
    for name in who:
        if draft.kind == Kind.DRAFT_A:
            answers.vote(cast.viewer(name), draft, draft.method)
        else:
            answers.approve(cast.viewer(name), draft)


def circulate(cast, run=None, **options):
    """Draft B for approval, after everybody's vote; through Draft A first, if need be."""
    if cast.comparison.stage in BLIND:
        release_draft_a(cast)
    answer_all(cast)
    return release(cast, Kind.FOR_APPROVAL, [run or latest(cast).run], **options)


def publish(cast):
    """A public Draft B, from any earlier state. It makes every format."""
    if cast.comparison.stage in BLIND or latest(cast).kind != Kind.FOR_APPROVAL:
        circulate(cast)
    answer_all(cast)
    return release(cast, Kind.DRAFT_B)


def revise(cast, **options):
    """Evaluate again at the Draft B stage, and circulate the revision."""
    return release(cast, Kind.FOR_APPROVAL, evaluate(cast), **options)


def correct(cast, text):
    pilot = cast.viewer("pilot")
    return amendments.publish_corrigendum(
        pilot, finish(amendments.preview_corrigendum(pilot, text))
    )


def finalise(cast, doi=DOI):
    if cast.comparison.stage != Stage.DRAFT_B:
        publish(cast)
    return release(cast, Kind.FINAL, doi=doi)


def page_of(version):
    """With the digits of g joined, so that a search for a figure finds it."""
    return version.files.get(format="page").file.read().decode().replace("\u202f", "")
