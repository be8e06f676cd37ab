"""The committee's rules on the site: from the set-up to the runs, their pages and Draft A."""

from decimal import Decimal

import pytest

from apps.comparisons.setup import setup_snapshot
from apps.comparisons.stages import Stage
from apps.evaluations.models import Run
from apps.evaluations.snapshot import current_snapshot
from apps.evaluations.staleness import is_stale
from apps.formats.artefact_results import ArtefactContext
from apps.formats.folder import open_folder
from apps.formats.tables import read_tables
from apps.formats.templates import results_workbook
from apps.metrology.artefact.snapshot import Result
from apps.submissions.designs.artefact import ArtefactAnnexes
from tests.api.calling import Caller, causes
from tests.evaluations.cases import Case
from tests.evaluations.pages import after_job, figure, rows, soup
from tests.evaluations.steps import evaluate
from tests.keycomp.test_comparison import folder as folder

pytestmark = pytest.mark.django_db

RULES = {"uncertainty": "propagated", "coverage": "2"}


def test_run_all_and_draft_a_follow_the_candidates(folder):
    case = Case(read := open_folder(folder))
    client, pilot = case.client("pilot"), case.viewer("pilot")
    ours = current_snapshot(pilot)
    for field in ("candidates", "uncertainty", "coverage", "expand", "results"):
        assert getattr(ours, field) == getattr(read.snapshot, field)
    index = soup(client.get(pilot.url("evaluations:index")))
    assert "Run all candidates" in index.text
    assert index.find(value="lcs").find_parent("fieldset").legend.text.endswith("a few outliers")

    page = after_job(client, client.post(pilot.url("evaluations:start"), {"all": ""}))
    runs = {run.method: run for run in Run.objects.all()}
    assert set(runs) == {"mean", "cut-off", "bayes-laplace"}
    assert "scatter more than" in rows(page, "Tests of the results")["Homogeneity"][0]
    assert "Run all" not in page.text

    page = soup(client.get(pilot.url("evaluations:point", runs["mean"].pk)))
    assert "Expanded, with k = 2.78" in page.text
    page = soup(client.get(runs["bayes-laplace"].get_absolute_url()))
    assert max(figure(page, "distribution")["data"][-1]["y"]) == 1
    assert "numerical error is estimated" in page.text
    trail = soup(client.get(pilot.url("evaluations:point_trail", runs["mean"].pk)))
    assert rows(trail, "Trail")["A"][3:7] == ["4", "0.20", "10", "0.30"]

    evaluate(case, "median")
    form = soup(client.get(pilot.url("reports:prepare")))
    ticked = {each["value"] for each in form.select("[name=candidates][checked]")}
    assert ticked == {str(run.pk) for run in runs.values()}


def test_the_page_refuses_bad_options_and_a_change_makes_runs_stale(folder):
    case = Case(open_folder(folder))
    client, pilot = case.client("pilot"), case.viewer("pilot")
    evaluate(case)
    address = pilot.url("comparisons:method_rules")
    assert (
        "needs the uncertainty from" in client.post(address, RULES | {"coverage": "student"}).text
    )
    assert "or a factor from" in client.post(address, RULES | {"expand": "3,9"}).text
    assert not is_stale(pilot, Run.objects.get())
    page = client.post(address, RULES | {"expand": "Birge", "candidates": ["lcs"]}, follow=True)
    assert "Where the Birge ratio" in page.text
    assert is_stale(case.viewer("pilot"), Run.objects.get())


def test_run_all_passes_over_methods_that_need_more_results(folder):
    for name in "CDE":
        (folder / f"results/{name}.csv").unlink()
    case = Case(open_folder(folder))
    client, start = case.client("pilot"), case.viewer("pilot").url("evaluations:start")
    after_job(client, client.post(start, {"all": ""}))
    assert {run.method for run in Run.objects.all()} == {"mean", "cut-off"}
    page = after_job(client, client.post(start, {"method": "bayes-gauss"}))
    assert "has only 2. Use: weighted-mean" in page.text


def test_the_rules_through_the_api(artefact_cast):
    pilot, alpha = Caller.of(artefact_cast, "pilot", "alpha")
    assert alpha.get_method_rules() == RULES | {"candidates": [], "expand": ""}
    assert "not a method" in causes(pilot.set_method_rules(candidates=["best"], expect=400))
    alpha.set_method_rules(expand="2", expect=404)
    pilot.set_method_rules(candidates=["mean"], uncertainty="scatter", coverage=2, expand=3.9)
    expected = {"candidates": ["mean"], "uncertainty": "scatter", "coverage": "2", "expand": "3.9"}
    assert alpha.get_method_rules() == expected


def test_degrees_of_freedom_are_asked_for_where_a_candidate_uses_them(artefact_cast):
    artefact_cast.jump_to(Stage.MEASUREMENT)
    pilot, alpha = Caller.of(artefact_cast, "pilot", "alpha")
    annexes, viewer = ArtefactAnnexes(), artefact_cast.viewer("alpha")
    assert "dof" not in annexes.grids(setup_snapshot(viewer), "Alpha", [])[0].headings
    pilot.set_method_rules(candidates=["bayes-gauss"])
    setup = setup_snapshot(viewer)
    assert "dof" in annexes.grids(setup, "Alpha", [])[0].headings

    (instrument,) = (each["id"] for each in alpha.list_instruments() if each["name"] == "Alpha")
    row = {
        "series": setup.series[0].key,
        "point": str(setup.points[0]),
        "value": "1",
        "U": "1",
        "k": "2",
    }
    refusal = alpha.submit_results(instrument, results=[row | {"dof": 0}], expect=400)
    assert "greater than zero" in causes(refusal)
    receipt = alpha.submit_results(instrument, results=[row | {"dof": "7.90"}], acknowledged=True)
    stored = alpha.get_submission(receipt)["results"]
    assert stored[0]["dof"] == "7.90"
    given = Result(
        participant="Alpha", **row | {key: Decimal(1) for key in ("value", "U", "k", "dof")}
    )
    workbook = results_workbook(ArtefactContext.of(setup), "Results", [given])
    reading = annexes.read(read_tables(workbook, "a.xlsx"), setup, "Alpha", None)
    assert reading.checked() == (given,)
