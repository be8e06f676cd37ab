from dataclasses import replace
from decimal import Decimal

from apps.metrology.budget import Band, Budget, BudgetRow
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import SubmittedBudgets
from apps.reports.contents.report import build_report
from tests.reports.documents import DRAFT_A, THREE, artefacts, lines_of, report_of, words_of


def draft(results):
    snapshot = artefacts(results)
    methods = ("weighted-mean", "lcs")
    return build_report(snapshot, [evaluate(snapshot, method) for method in methods], DRAFT_A)


def test_draft_a_shows_each_result_whose_equivalence_depends_on_the_method():
    results = {"A": ("1.0", "0.2"), "B": ("1.0", "0.2"), "C": ("1.9", "0.2")}
    disputed = [line for line in lines_of(draft(results), "html") if line.startswith("10 Hz, ")]
    # U is 0.2 √(2/3) about the mean of all, 1.3, and 0.2 √(1/2) about that of A and B.
    assert disputed == [f"10 Hz, {name} −0.30 0.16 0.00 0.14" for name in "AB"]
    assert "whose equivalence depends" not in words_of(draft(THREE))


def test_a_budget_says_which_series_and_points_it_holds_for():
    row = BudgetRow(name="Noise", u_contribution=Decimal("0.1"))
    budget = Budget(name="High", unit="%", role="band", band=Band(low=Decimal(15)), rows=(row,))
    snapshot = replace(
        artefacts(THREE, points=(10, 20, 40)),
        budgets=(SubmittedBudgets(owner="A", budgets=(budget,)),),
    )
    assert "budget of A (High), for ratio from 20 Hz to 40 Hz." in words_of(report_of(snapshot))
