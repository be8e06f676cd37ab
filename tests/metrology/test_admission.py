from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import SubmittedBudgets
from tests.metrology.artefact.comparisons import comparison
from tests.metrology.budget.cast import budget, row
from tests.metrology.examples import example
from tests.metrology.network.networks import network, observation


def without_the_budgets_of_gbt(*instead):
    snapshot = example("coomet-m-g-s1")
    kept = (each for each in snapshot.budgets if each.owner != "GBT")
    return replace(snapshot, budgets=(*kept, *instead))


def test_a_result_with_no_budget_stays_out():
    result = evaluate(without_the_budgets_of_gbt())
    assert [each.instrument for each in result.observations] == ["IMGC-02"]
    assert [(each.participant, "budget" in each.reason) for each in result.left_out] == [
        ("GBT", True)
    ]


def test_a_waiver_and_an_accepted_document_are_noted():
    waived = evaluate(replace(without_the_budgets_of_gbt(), require_budget=False))
    document = SubmittedBudgets(owner="GBT", accepted_as_document="A signed scan.")
    accepted = evaluate(without_the_budgets_of_gbt(document))
    assert waived.left_out == accepted.left_out == ()
    assert "does not require" in waived.notes[0]
    assert accepted.notes == ("The pilot accepted the budget of GBT as a document: A signed scan.",)


def test_with_nobody_left_the_error_says_why():
    snapshot = comparison({"A": [(1, 1)], "B": [None]}, require_budget=True)
    with pytest.raises(InputError, match=r"A is left out: .*budget.*\nB is left out: No results"):
        evaluate(snapshot)


def test_budgets_may_be_asked_of_nmis_and_dis_only():
    asked = {"require_budget": True, "budget_nmi_or_di_only": True}
    snapshot = comparison({name: [(1, 1)] for name in "ABC"}, not_nmi="B", **asked)
    result = evaluate(snapshot)
    assert [each.participant for each in result.left_out] == ["A", "C"]
    assert "budget of NMIs and DIs only" in result.notes[0]
    gravimeters = network([observation(name, "P", 0) for name in "AB"], not_nmi="B", **asked)
    assert [gravimeters.needs_budget(name) for name in "AB"] == [True, False]
    assert replace(gravimeters, budget_nmi_or_di_only=False).needs_budget("B")


@pytest.mark.parametrize(
    "snapshot", [comparison({"A": [(1, 1)]}), network([observation("A", "P", 0)])]
)
def test_an_owners_answer_completes_its_budgets_and_is_noted(snapshot):
    rows = (row("Eötvös", type_a="1"), row("Tide", type_a="1"))
    budgets = (budget(*rows), budget(*rows, role="site"))
    answers = {"Coriolis": "Eötvös", "Tide": "Eötvös"}  # the second is not needed
    submitted = (
        SubmittedBudgets(owner="A", budgets=budgets, answers=answers),
        SubmittedBudgets(owner="Z", budgets=budgets, answers={"Coriolis": "Tide"}),
    )
    required = {"require_budget": True, "required_influences": ("Coriolis", "Tide")}
    assert evaluate(replace(snapshot, budgets=submitted, **required)).notes == (
        "The budgets of A are stated to answer “Coriolis” by “Eötvös”.",
    )
