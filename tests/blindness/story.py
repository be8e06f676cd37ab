"""A comparison's whole life, through the site's own rules, with a value planted at every turn."""

from unittest import mock

from apps.comparisons import transitions
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, runs
from apps.evaluations.designs import RULES
from apps.jobs import queue
from apps.metrology.artefact import snapshot as artefacts
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as networks
from apps.reports import amendments, answers, comments, manuscript
from apps.reports import protocol as generated
from apps.reports.models import Answer, Document, Kind
from apps.submissions import instruments, notices, proposals
from apps.submissions.budgets.submitting import accept_as_document, revoke_acceptance
from apps.submissions.models import Notice
from tests.blindness import authoring, deliveries, gravimetry
from tests.blindness.accounts import lose_an_account
from tests.blindness.preparing import add_figure, open_submissions, prepare, register
from tests.blindness.who_sees import Sort
from tests.blindness.world import HOSTILE
from tests.evaluations.steps import evaluate
from tests.reports import steps as reports
from tests.submissions import steps as submissions


def measure(world):
    open_submissions(world)
    for change in (instruments.withdraw, instruments.enter_again):
        change(world.viewer("alpha"), submissions.instrument(world, "alpha"))
    deliveries.misread_budget(world, "beta")
    for _ in ("replaced", "current"):
        deliveries.results(world, "beta")
        deliveries.budget(world, "beta")
    gravimetry.answer(world, "beta")
    deliveries.signed_report(world, "beta")
    deliveries.misread_budget(world, "alpha")


def close(world):
    transitions.change_stage(world.viewer("pilot"), Stage.EVALUATION)


def exclude(world, who, reason):
    name = submissions.instrument(world, who).name
    exclusion = (
        networks.Exclusion(instrument=name, site="C", reason=reason)
        if world.design == "network"
        else artefacts.Exclusion(participant=name, series="magnitude", reason=reason)
    )
    return world.label(decisions.exclude(world.viewer("pilot"), exclusion), Sort.UNRELEASED)


def fail_a_job(world, error):
    with mock.patch.object(runs, "evaluate", side_effect=error):
        job = queue.run_now(runs.start_evaluation(world.viewer("pilot")))
    assert job.state == "failed"


def check(world):
    """The pilot evaluates, and asks Beta to check its results twice."""
    close(world)
    pilot = world.viewer("pilot")
    budget = world.current_rows["beta", "budget"][0]
    accept_as_document(pilot, budget, "It is complete.")
    revoke_acceptance(pilot, budget)
    revoked = exclude(world, "beta", world.text("revoked decision", Sort.UNRELEASED))
    [run] = evaluate(world)
    degree = max(RULES[world.design].equivalences(run.result), key=lambda one: len(repr(one.d)))
    world.plant(repr(abs(degree.d))[:12], "unreleased run", Sort.UNRELEASED)
    decisions.revoke(pilot, revoked, world.text("revocation", Sort.UNRELEASED))
    fail_a_job(world, InputError(world.text("failed job", Sort.UNRELEASED)))
    fail_a_job(world, ValueError(f"Beta's result is {world.current['beta', 'results'][0]}"))
    remark = world.text("answer to a notice", Sort.HISTORY, "beta")
    notices.confirm(world.viewer("beta"), submissions.send_notice(world, "beta"), remark)
    submissions.send_notice(world, "beta", days=15)
    deliveries.results(world, "beta", reason=world.text("correction", Sort.HISTORY, "beta"))
    for notice in Notice.objects.all():
        world.label(notice, Sort.HISTORY, "beta")
    deliveries.results(world, "pilot", reason=world.text("change", Sort.REPORTED, "pilot"))
    exclude(world, "alpha", world.text("decision", Sort.REPORTED))
    gravimetry.correct(world, "beta", Sort.UNRELEASED)
    gravimetry.correct(world, "alpha", Sort.REPORTED)
    world.runs = evaluate(world)
    _write(world, "conclusions", world.text("previewed text", Sort.UNRELEASED))
    preview = world.label(reports.preview(world, Kind.DRAFT_A, world.runs), Sort.UNRELEASED)
    authoring.edit(world, preview)
    authoring.cite_and_append(world)
    world.label(reports.finish(generated.preview(pilot, HOSTILE)), Sort.PREPARED)
    note = f"<!-- {world.word('private note', Sort.UNRELEASED)} --> Ask beta@example.org."
    _write(world, "introduction", world.text("introduction", Sort.REPORTED) + f"\n\n{note}")
    _write(world, "authors", f"{HOSTILE}; {HOSTILE}")
    caption = world.line("caption", Sort.REPORTED)
    world.label(add_figure(pilot, Document.REPORT, caption), Sort.UNRELEASED)


def release_draft_a(world):
    _write(world, "conclusions", world.text("Draft A's text", Sort.DRAFT))
    draft = reports.release(world, Kind.DRAFT_A, world.runs, formats=["package", "statement"])
    world.label(draft, Sort.DRAFT)
    beta = world.viewer("beta")
    thread = comments.comment(beta, draft, "", world.text("comment", Sort.DISCUSSION))
    comments.reply(world.viewer("pilot"), thread, world.text("reply", Sort.DISCUSSION))
    world.label(thread, Sort.DISCUSSION)
    answers.vote(beta, draft, draft.method, world.text("vote", Sort.DISCUSSION))
    world.proposal, world.proposed = deliveries.proposal(world, "beta")


def publish(world):
    remark = world.text("objection", Sort.DISCUSSION)
    proposals.answer(world.viewer("alpha"), world.proposal, agrees=False, remark=remark)
    world.relabel([world.proposed], Sort.HISTORY, "beta")
    world.label(world.proposal, Sort.DISCUSSION, "beta")  # a new label has it read afresh
    _write(world, "conclusions", world.text("conclusions", Sort.REPORTED))
    circulated = reports.circulate(world)
    world.label(circulated, Sort.DRAFT)
    for choice in (Answer.OBJECT, Answer.APPROVE):
        answers.answer(world.viewer("beta"), circulated, choice, remark)
    draft_b = world.label(reports.publish(world), Sort.DRAFT if world.kept else Sort.PUBLISHED)
    revise(world, draft_b)


def revise(world, draft_b):
    """The committee asks for changes. The first revision is dropped; the second awaits approval."""
    pilot = world.viewer("pilot")
    thread = comments.comment(world.viewer("reviewer"), draft_b, "", world.text("why", Sort.REVIEW))
    comments.reply(pilot, world.label(thread, Sort.REVIEW), world.text("because", Sort.REVIEW))
    _write(world, "discussion", world.text("dropped revision", Sort.DRAFT))
    note = world.line("dropped revision's note", Sort.DRAFT)
    world.label(reports.release(world, Kind.FOR_APPROVAL, [draft_b.run], note=note), Sort.DRAFT)

    before = set(world.planted)
    proposal, value = deliveries.proposal(world, "alpha")
    for who in ("beta", "pilot"):
        proposals.answer_several(world.viewer(who), [proposal], agrees=True)
    world.relabel([value], Sort.DRAFT)
    for text in (
        set(world.planted) - before
    ):  # it is current now, and the revision prints its reason
        if world.planted[text].sort == Sort.HISTORY:
            world.relabel([text], Sort.ORIGINAL, "alpha")
        else:
            world.relabel([text], Sort.DRAFT)
    world.label(proposal.files.get(), Sort.ORIGINAL, "alpha")
    world.label(proposal, Sort.AGREED)
    exclude(world, "pilot", world.text("decision in the review", Sort.DRAFT))
    _write(world, "discussion", world.text("revised text", Sort.DRAFT))
    world.revised = [t for t in set(world.planted) - before if world.planted[t].sort == Sort.DRAFT]
    revision = world.label(reports.revise(world, formats=["package"]), Sort.DRAFT)
    remark = world.text("comment on the revision", Sort.DISCUSSION)
    world.label(comments.comment(world.viewer("beta"), revision, "", remark), Sort.DISCUSSION)


def finalise(world):
    lose_an_account(world)
    world.label(reports.publish(world), Sort.DRAFT if world.kept else Sort.PUBLISHED)
    world.relabel(world.revised, Sort.REPORTED)
    final, pilot = world.label(reports.finalise(world, ""), Sort.PUBLISHED), world.viewer("pilot")
    amendments.add_doi(pilot, final, "10.1234/" + HOSTILE.replace(" ", ""))
    world.label(reports.correct(world, world.text("corrigendum", Sort.REPORTED)), Sort.PUBLISHED)
    text = world.text("previewed corrigendum", Sort.UNRELEASED)
    reports.finish(amendments.preview_corrigendum(pilot, text))
    for preview in world.comparison.report_versions.filter(kind=Kind.CORRIGENDUM, is_preview=True):
        world.label(preview, Sort.UNRELEASED)


CHAPTERS = (prepare, register, measure, check, release_draft_a, publish, finalise)


def _write(world, section, text):
    manuscript.write(world.viewer("pilot"), Document.REPORT, section, text)
