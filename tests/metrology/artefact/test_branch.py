from decimal import Decimal as D

import pytest

from apps.metrology.artefact.branch import branch_centre
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact.comparisons import comparison


@pytest.mark.parametrize(
    ("values", "centre"),
    [
        ([350, 10, 20], 5),
        ([170, -170, -175], -180),
        ([200, 0, 100], 100),
        ([10, 260, 130], 15),  # the widest gap is from 130 to 260
        ([-100, 30, 150], 145),
    ],
)
def test_the_centre_halves_the_shortest_arc_on_the_branch_that_most_use(values, centre):
    assert branch_centre([D(value) for value in values], D(360)) == centre


def test_only_the_reference_set_chooses_the_branch():
    results = {lab: [(x, 2)] for lab, x in zip("ABCDE", (10, 20, 370, 375, 380), strict=True)}
    (point,) = evaluate(comparison(results, not_nmi="CDE", period=360)).points
    assert [each.value for each in point.degrees_of_equivalence] == [10, 20, 10, 15, 20]
    (point,) = evaluate(comparison(results, not_nmi="ABCDE", period=360)).points
    assert "No result here may enter the reference" in point.problem
