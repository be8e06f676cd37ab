from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.snapshot import SubmittedBudgets
from tests.metrology.artefact.comparisons import comparison
from tests.metrology.examples import example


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
