from dataclasses import replace
from decimal import Decimal

import pytest
from GTC import set_correlation, ureal

from apps.metrology.budget import Budget, BudgetRow, Correlation, recompute
from apps.metrology.budget.units import factor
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
        ([("a", "a", "0.5")], "with itself"),
        ([("a", "d", "0.5")], "no row has that name"),
        ([("a", "b", "0.5"), ("b", "a", "0.5")], "given twice"),
        ([("a", "b", "0.9"), ("b", "c", "0.9"), ("a", "c", "-0.9")], "cannot all hold together"),
    ],
)
def test_impossible_correlations_are_refused(pairs, cause):
    with pytest.raises(InputError, match=cause):
        correlated(*pairs)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("mg", "kg", 1e-6),
        ("mK", "°C", 1e-3),
        ("µV/V", "%", 1e-4),
        ("mg/kg", "%", None),
        ("MHz", "mHz", 1e9),
        ("10^-8 m/s²", "µGal", 1),
        ("pC/(m/s²)", "fC/(m/s²)", 1e3),
        ("mol", "m", None),
    ],
)
def test_units_convert_only_within_their_kind(source, target, expected):
    assert factor(source, target) == (expected and pytest.approx(expected))
