"""Confirming a new reading, at each stage."""

import io
import zipfile
from dataclasses import replace
from decimal import Decimal

import pytest

from apps.comparisons import audit, sealing
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, WrongStage
from apps.formats.folder import open_folder_zip
from apps.metrology.budget import recompute
from apps.metrology.errors import InputError
from apps.reports import readiness
from apps.reports.models import Kind as Report
from apps.submissions import contents, receipts, results, tasks, versions
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Occasion, Rereading
from apps.submissions.rereading import answering
from tests.api.calling import Caller
from tests.evaluations.steps import evaluate
from tests.reports import steps as reports
from tests.shared_data import shared
from tests.submissions import steps
from tests.submissions.browsing import GOOD, press, text_of
from tests.submissions.budgets.pages import Operator
from tests.submissions.rereading import stored


def upgraded(cast, misread, stage):
    """Everybody has submitted, Alpha last and under 0.1.0. Returns that version's rereading."""
    steps.submit_all(cast)
    submission = misread(cast)
    cast.jump_to(stage)
    tasks.read_again()
    return Rereading.objects.get(submission=submission, differs=True)


def check(cast, rereading):
    return cast.post("alpha", "submissions:rereading", rereading.pk, data={"check": "yes"})


def current(cast, kind):
    return versions.current(cast.viewer("alpha"), steps.instrument(cast, "alpha"), kind)


def the_protocols_annex_b():
    text = shared("inputs/28-protocol-corrections-a.tsv").read_text()
    lines = [line for line in text.splitlines() if "\tAN\t" not in line]
    text = "\n".join(lines).replace("FG5-242", "AG-A")
    for theirs, ours in (("AT", "A"), ("AI", "B"), ("AP", "C")):
        text = text.replace(f"\t{theirs}\t", f"\t{ours}\t")
    return text.encode()


@pytest.mark.parametrize("data", [lambda: stored.ANNEX_B, the_protocols_annex_b])
def test_a_misread_comparison_reaches_draft_b_with_nobodys_agreement(cast, data):
    data = data()
    rereading = upgraded(cast, lambda c: stored.misread_annex_b(c, data=data), Stage.MEASUREMENT)
    budget = stored.misread_budget(cast)
    cast.jump_to(Stage.EVALUATION)
    draft_a = reports.release_draft_a(cast)
    tasks.read_again()

    def warned():
        missing = readiness.outlook(cast.viewer("pilot"), Report.FOR_APPROVAL).missing
        return any("now read differently" in each.text for each in missing)

    assert warned()
    assert (
        "uself-attraction" in cast.get("alpha", "submissions:rereading", rereading.pk).text.lower()
    )
    preview = check(cast, rereading)
    assert "needs nobody else's agreement" in text_of(preview)
    press(preview, "submit", {"acknowledged": "on"})
    assert warned()
    answering.confirm(cast.viewer("alpha"), budget.rereading, acknowledged=True)
    assert not warned()

    [run] = evaluate(cast)
    assert run.result.degrees_of_equivalence == draft_a.run.result.degrees_of_equivalence
    reports.circulate(cast, run)
    package = reports.publish(cast).files.get(format="package").file.read()
    snapshot = open_folder_zip(package, "package.zip").snapshot
    first = next(each for each in snapshot.observations if each.instrument == "AG-A")
    assert (first.corrections[0].value, first.corrections[0].u) == (Decimal("-1.2"), Decimal("0.2"))
    assert recompute(snapshot.budgets[0].budgets[0]).u == pytest.approx(0.05)
    assert b"All together" not in zipfile.ZipFile(io.BytesIO(package)).read(
        "budgets/AG-A-budget.csv"
    )
    assert list(audit.verify(cast.comparison)) == []


def test_a_budget_is_confirmed_in_the_grid_after_the_closing(artefact_cast):
    cast = artefact_cast
    alpha = Operator(cast)
    rereading = upgraded(cast, stored.misread_budget, Stage.EVALUATION)
    seen_by_organiser = receipts.receipts_seen_by(cast.viewer("organiser"))
    page = cast.get("alpha", "submissions:rereading", rereading.pk).text
    assert page.index("0.0707") < page.index("0.0500")

    alpha._see(check(cast, rereading))
    assert "Confirm this reading" in alpha.text
    alpha.submit()

    assert (alpha.current.version, alpha.current.occasion) == (2, Occasion.REREADING)
    assert [row.name for row in alpha.budgets[0].rows] == ["Voltage", "Motion"]
    assert "This is settled" in cast.get("alpha", "submissions:rereading", rereading.pk).text
    assert receipts.receipts_seen_by(cast.viewer("organiser")) == seen_by_organiser


def test_a_budget_in_doubt_is_not_called_complete_or_added_to(artefact_cast):
    alpha = Operator(artefact_cast)
    budget = stored.misread_budget(artefact_cast)
    tasks.read_again()
    for page in (
        alpha.start(),
        artefact_cast.get("alpha", "submissions:budget_view", budget.pk).text,
    ):
        assert "Complete." not in page
        assert "now reads differently" in page
    assert "keep" not in alpha.boxes
    answering.keep_stored(artefact_cast.viewer("alpha"), budget.rereading)
    assert "Complete." in alpha.start()
    assert "keep" in alpha.boxes


def _u_from_another_column(cast):
    rows = [replace(row, u=abs(row.vgg)) for row in stored.read(cast, "alpha", GOOD.encode())]
    return stored.store(cast, "alpha", Kind.RESULTS, rows, ("b.csv", GOOD.encode()))


def test_a_changed_uncertainty_needs_a_notice_after_the_closing(cast):
    rereading = upgraded(cast, _u_from_another_column, Stage.EVALUATION)
    page = text_of(check(cast, rereading))
    assert "once the pilot has asked you" in page
    assert 'value="submit"' not in page
    with pytest.raises(WrongStage):
        answering.confirm(cast.viewer("alpha"), rereading, acknowledged=True, reason="Misread.")
    steps.send_notice(cast, "alpha")
    press(check(cast, rereading), "submit", {"reason": "Misread.", "acknowledged": "on"})
    assert current(cast, Kind.RESULTS).occasion == Occasion.CORRECTION


def test_a_changed_uncertainty_is_a_proposal_after_draft_a(cast):
    rereading = upgraded(cast, _u_from_another_column, Stage.DRAFT_A)
    made = answering.confirm(cast.viewer("alpha"), rereading, acknowledged=True, reason="Misread.")
    assert made.occasion == Occasion.PROPOSAL
    assert current(cast, Kind.RESULTS) == rereading.submission


def test_it_opens_no_way_for_other_figures_or_files(cast):
    rereading = upgraded(cast, stored.misread_annex_b, Stage.MEASUREMENT)
    stored.misread_budget(cast)
    cast.jump_to(Stage.EVALUATION)
    tasks.read_again()
    alpha, instrument = cast.viewer("alpha"), rereading.submission.instrument
    same = [("annex.csv", stored.ANNEX_B)]
    for entry in (
        Entry(files=same, fixes={(0, 1, 4): "979622702.5"}),
        Entry(files=[("annex.csv", stored.ANNEX_B.replace(b"-1.2", b"-1.3"))]),
    ):
        with pytest.raises(WrongStage):
            results.submit_results(alpha, instrument, entry, acknowledged=True)
    typed, files = [stored.budget_of(Voltage="0.01")], [("budget.csv", stored.BUDGET)]
    with pytest.raises(WrongStage):
        submit_budget(alpha, instrument, typed, files=files, acknowledged=True)
    with pytest.raises(Hidden):
        answering.keep_stored(cast.viewer("pilot"), rereading)


def test_a_budget_that_would_no_longer_let_its_results_in_needs_agreement(artefact_cast):
    cast = artefact_cast
    cast.set(require_budget=True)
    data = stored.BUDGET.replace(b"Contribution / %", b'"10 - 100 Hz, contribution / %"')

    def misread(cast):
        budget = stored.budget_of("", Voltage="0.03", Motion="0.04", Total="0.05")
        return stored.store(cast, "alpha", Kind.BUDGET, [budget], ("budget.csv", data))

    rereading = upgraded(cast, misread, Stage.DRAFT_A)
    made = answering.confirm(cast.viewer("alpha"), rereading, acknowledged=True, reason="Misread.")
    assert made.occasion == Occasion.PROPOSAL


def test_a_sealed_pilot_confirms_with_a_reason_that_the_report_prints(cast):
    cast.jump_to(Stage.MEASUREMENT)
    steps.submit(cast, "pilot")
    budget = stored.misread_budget(cast, "pilot")
    sealing.seal(cast.viewer("pilot"))
    tasks.read_again()
    made = answering.confirm(cast.viewer("pilot"), budget.rereading, acknowledged=True)
    assert made.after_sealing
    assert "read the same files again" in made.reason


def test_through_the_api(cast):
    rereading = upgraded(cast, stored.misread_budget, Stage.MEASUREMENT)
    annex = stored.misread_annex_b(cast)
    cast.jump_to(Stage.DRAFT_A)
    tasks.read_again()
    alpha, beta = Caller.of(cast, "alpha", "beta")
    assert beta.list_rereadings() == []
    beta.get_rereading(rereading.pk, expect=404)
    assert [each["kind"] for each in alpha.list_rereadings()] == ["budget", "results"]
    assert alpha.check_submitted_budgets(rereading.submission_id)["reads_differently"]
    new = alpha.get_rereading(rereading.pk)
    assert (len(new["budgets"][0]["rows"]), new["questions"]) == (2, [])
    receipt = alpha.confirm_rereading(rereading.pk, mapping=new["mapping"], acknowledged=True)
    assert receipt["occasion"] == "rereading"
    alpha.keep_stored_figures(annex.rereading.pk)
    assert alpha.list_rereadings() == []
    assert len(contents.budgets_in(current(cast, Kind.BUDGET))[0].rows) == 2
    with pytest.raises(InputError, match="settled already"):
        answering.confirm(cast.viewer("alpha"), annex.rereading)
