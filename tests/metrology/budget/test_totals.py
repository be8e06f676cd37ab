import math
import random

import GTC
import pytest

from apps.metrology.budget import recompute
from tests.metrology.budget.cast import budget, row

STANDARD = {
    "rectangular": GTC.type_b.uniform,
    "triangular": GTC.type_b.triangular,
    "arcsine": GTC.type_b.arcsine,
    "normal (k=2)": lambda a: a / 2,
    "A": lambda s: s,
}


def test_agrees_with_gtc_on_random_budgets():
    draw = random.Random(4)
    for _ in range(300):
        rows, output, scale = [], 0, 10.0 ** draw.randint(-12, 3)
        for _ in range(draw.randint(1, 15)):
            size, c = draw.uniform(0.1, 9) * scale, draw.uniform(-3, 3)
            kind, dof = draw.choice(list(STANDARD)), draw.choice([None, draw.randint(2, 80)])
            cells = {"type_a": size} if kind == "A" else {"type_b": size, "distribution": kind}
            rows.append(row(sensitivity=c, **cells, **({"dof": dof} if dof else {})))
            output += c * GTC.ureal(0, STANDARD[kind](size), dof or math.inf)
        result = recompute(budget(*rows))
        assert result.u == pytest.approx(output.u, rel=1e-12, abs=0)
        if output.df < 1e5:  # GTC takes more as infinite
            assert result.dof == math.floor(output.df + 1e-9)
            expanded = GTC.reporting.k_factor(result.dof, 95) * output.u
            assert pytest.approx(expanded, rel=1e-9, abs=0) == result.U
        else:
            assert result.k == pytest.approx(1.96, abs=1e-4)


def test_one_row_keeps_its_degrees_of_freedom():
    for dof in range(1, 200):
        assert recompute(budget(row(type_a="0.3", dof=dof))).dof == dof


def test_corrections_widen_the_uncorrected_uncertainty_by_their_sum():
    result = recompute(budget(row(type_a="3", correction="-5"), row(type_a="4", correction="2")))
    assert (result.u, result.dof, result.correction) == (5, None, -3)
    assert result.U_uncorrected == pytest.approx(1.959964 * 5 + 3)
    assert result.U_relative == pytest.approx(1e-8, rel=1e-3, abs=0)


ROWS = (row(type_a="3.00", dof="10", correction="1.0"), row(type_a="4.00", dof="10"))


@pytest.mark.parametrize(
    ("total", "rounded", "wrong"),
    [
        ("u", "5.0", "5.1"),
        ("variance", "25", "26"),
        ("dof", "19", "22"),
        ("k", "2.1", "2.30"),
        ("U", "10.5", "12.5"),
        ("U_uncorrected", "11.5", "10.5"),
        ("U_relative", "1.1e-8", "1.4e-8"),
        ("correction", "1", "-1"),
    ],
)
def test_stated_totals_may_differ_only_by_rounding(total, rounded, wrong):
    assert recompute(budget(*ROWS, **{total: rounded})).warnings == ()
    (warning,) = recompute(budget(*ROWS, **{total: wrong})).warnings
    assert "more than rounding explains" in warning


def test_empty_budget_says_so():
    result = recompute(budget())
    assert (result.u, result.warnings) == (0, ("No row gives an uncertainty.",))


@pytest.mark.parametrize(("k", "expanded"), [("2.00", "10.0"), ("3", "15"), ("2.88", "14.4")])
def test_a_sheets_own_coverage_is_a_convention(k, expanded):
    assert recompute(budget(*ROWS, k=k, U=expanded)).warnings == ()
    (warning,) = recompute(budget(*ROWS, k=k, U="12.5")).warnings
    assert "expanded uncertainty, 12.5" in warning


def test_a_rows_share_is_of_the_variance():
    result = recompute(budget(*ROWS))
    assert [result.share(part) for part in result.contributions] == pytest.approx([0.36, 0.64])
    empty = recompute(budget(row(mark="negligible")))
    assert empty.share(empty.contributions[0]) == 0


EXACT = row(type_a="5")
CORRECTED = row(type_a="5", correction="-1.0")  # 1.96·5 + 1.0 ± 0.05


@pytest.mark.parametrize(
    ("stated", "differing"),
    [
        (budget(EXACT, U="10.0"), set()),  # no k is stated, and 2 passes for 1.96
        (budget(row(type_a="5", dof="4"), U="10.0"), {"U"}),  # but not for 2.78
        (budget(EXACT, dof="12"), set()),  # no row shows where it comes from
        (budget(EXACT, row(type_a="5", dof="4"), dof="12"), {"dof"}),
        (budget(CORRECTED, k="1.96", U_uncorrected="10.76"), set()),
        (budget(CORRECTED, k="1.96", U_uncorrected="10.84"), set()),
        (budget(CORRECTED, k="1.96", U_uncorrected="10.60"), {"U_uncorrected"}),
        (budget(CORRECTED, role="site", U_uncorrected="19"), {"U_uncorrected"}),
        (budget(EXACT, role="site", U_uncorrected="19"), set()),  # the instrument's may be in it
        (budget(EXACT, U_uncorrected="19"), {"U_uncorrected"}),
        (budget(CORRECTED, correction="-1.2"), {"correction"}),
        (budget(EXACT, k="1.960", U_relative="1.003e-8"), set()),  # g is 9.77 m/s²
        (budget(EXACT, k="1.960", U_relative="1.050e-8"), {"U_relative"}),
    ],
)
def test_which_stated_totals_are_confirmed(stated, differing):
    assert recompute(stated).differing == differing


def test_a_warning_gives_the_recomputed_total():
    variance, dof = recompute(budget(*ROWS, variance="30", dof="40")).warnings
    assert "recomputed 25 by" in variance
    assert "recomputed 18 by" in dof  # 625/(8.1 + 25.6)
