from dataclasses import replace
from decimal import Decimal

import pytest
from GTC import set_correlation, ureal

from apps.metrology.budget import Budget, BudgetRow, Correlation, StatedTotals, recompute
from apps.metrology.errors import InputError

INPUTS = {"a": ("0.3", "2"), "b": ("0.4", "-1.5"), "c": ("0.2", "1")}
ROWS = tuple(
    BudgetRow(name=name, u=Decimal(u), sensitivity=Decimal(c), dof=Decimal(5))
    for name, (u, c) in INPUTS.items()
)


def correlated(*pairs, rows=ROWS):
    correlations = tuple(Correlation(first=a, second=b, r=Decimal(r)) for a, b, r in pairs)
    return Budget(name="B", unit="K", rows=rows, correlations=correlations)


def test_correlated_rows_agree_with_gtc_and_have_no_degrees_of_freedom():
    x = {name: ureal(0, float(u), independent=False) for name, (u, _) in INPUTS.items()}
    set_correlation(0.6, x["a"], x["b"])
    set_correlation(-0.3, x["b"], x["c"])
    result = recompute(correlated(("a", "b", "0.6"), ("c", "b", "-0.3")))
    assert result.u == pytest.approx(sum(float(c) * x[n] for n, (_, c) in INPUTS.items()).u)
    assert (result.is_correlated, result.dof, result.k) == (True, None, pytest.approx(1.959964))


@pytest.mark.parametrize(
    ("r", "second", "u"), [("1", "0.4", 0.7), ("-1", "0.4", 0.1), ("1", "-0.4", 0.1)]
)
def test_fully_correlated_contributions_add_with_their_signs(r, second, u):
    rows = (
        BudgetRow(name="a", u=Decimal("0.3")),
        BudgetRow(name="b", u_contribution=Decimal(second)),
    )
    assert recompute(correlated(("a", "b", r), rows=rows)).u == pytest.approx(u)


def test_the_rounding_of_correlated_rows_widens_the_limits_of_u():
    rows = tuple(BudgetRow(name=name, u_contribution=Decimal("0.3")) for name in "ab")
    # Each is from 0.25 to 0.35, and the covariance term 0.09 ± 0.03 in size.
    for r, term in (("0.5", 0.09), ("-0.5", -0.09)):
        limits = recompute(correlated(("a", "b", r), rows=rows)).u_limits.power(2)
        assert limits == pytest.approx((0.125 + term - 0.03, 0.245 + term + 0.03))


def test_stated_degrees_of_freedom_are_not_judged_where_rows_are_correlated():
    budget = replace(correlated(("a", "b", "0.6")), stated=StatedTotals(dof=Decimal(500)))
    assert recompute(budget).warnings == ()


def test_a_covariance_term_adds_with_its_sign():
    term = BudgetRow(name="cov", covariance=Decimal("-0.27"))
    result = recompute(correlated(rows=(*ROWS, term)))
    assert (result.u, result.warnings) == (pytest.approx(0.7), ())
    too_large = recompute(correlated(rows=(*ROWS, replace(term, covariance=Decimal("-9.00")))))
    assert too_large.warnings[0].startswith("The covariance terms take away more")


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        ([("a", "b", "1.2")], "between -1 and 1"),
        ([("a", "b", "-1.2")], "between -1 and 1"),
        ([("a", "a", "0.5")], "with itself"),
        ([("a", "d", "0.5")], "no row has that name"),
        ([("a", "b", "0.5"), ("b", "a", "0.5")], "given twice"),
        ([("a", "b", "0.9"), ("b", "c", "0.9"), ("a", "c", "-0.9")], "cannot all hold together"),
    ],
)
def test_impossible_correlations_are_refused(pairs, cause):
    with pytest.raises(InputError, match=cause):
        correlated(*pairs)
