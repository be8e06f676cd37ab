import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.diagnostics import density_of, leave_one_out
from apps.metrology.artefact.snapshot import Correlation, Exclusion, UncertaintyFloor
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate, evaluate_again
from tests.metrology.artefact.comparisons import comparison, one_point
from tests.metrology.examples import example
from tests.metrology.network.networks import D

VALUES, U = [10.0, 10.4, 9.1, 11.9, 10.2], np.array([0.2, 0.5, 0.3, 0.4, 1.0])
FOUR = {"A": [(10, 0.4)], "B": [(10.4, 1)], "C": [(9.1, 0.6)], "D": [(11.9, 0.8)]}


def variances(point):
    return [(each.U / 2) ** 2 for each in point.degrees_of_equivalence]


def test_the_cut_off_limits_the_weights_and_not_the_uncertainties():
    point = one_point("cut-off", [0, 1, 2, 3, 9], [1, 3, 4, 8, 0.1], outside=[4])
    weights = np.array([1 / 4, 1 / 9, 1 / 16, 1 / 64, 0])
    weights /= weights.sum()
    assert point.cut_off == 2
    assert [each.weight for each in point.degrees_of_equivalence] == pytest.approx(weights)
    assert point.u**2 == pytest.approx(weights**2 @ [1, 9, 16, 64, 0])


def test_the_linear_pool_is_the_mixture_of_student_and_gaussian_results():
    entries = [
        Entry(D(0), 1.0, "A", dof=4),
        Entry(D(3), 2.0, "B", dof=2),
        Entry(D(9), 1.0, "C", "Out"),
    ]
    point = consensus(entries, Settings(method="linear-pool"))
    assert (point.value, point.u**2) == pytest.approx((1.5, 2.5 + 2.25))
    assert variances(point) == pytest.approx([5.75, 8.75, 5.75])
    parts = stats.t(4, scale=math.sqrt(0.5)), stats.norm(3, 2)
    assert sum(each.cdf(point.interval) for each in parts) / 2 == pytest.approx([0.025, 0.975])


def test_the_pools_density_is_the_mean_of_the_results_even_at_a_narrow_peak():
    entries = [Entry(D(0), 1.0, "A", dof=3), Entry(D(2), 0.001, "B")]
    point = consensus(entries, Settings(method="linear-pool"))
    deviations, heights = density_of(point, "linear-pool")
    parts = stats.t(3, scale=math.sqrt(1 / 3)), stats.norm(2, 0.001)
    assert heights == pytest.approx(sum(each.pdf(1 + deviations) for each in parts) / 2, rel=1e-4)
    assert heights.max() == pytest.approx(parts[1].pdf(2) / 2, rel=1e-3)
    assert [each.weight for each in point.degrees_of_equivalence] == [0.5, 0.5]


def test_the_mean_from_scatter_with_students_coverage():
    point = one_point("mean", VALUES, U, outside=[4], uncertainty="scatter", coverage="student")
    u = stats.sem(VALUES[:4])
    assert (point.u, point.U) == pytest.approx((u, 3.182446 * u))
    assert point.interval == pytest.approx(stats.t.interval(0.95, 3, 10.35, u))
    assert variances(point) == pytest.approx(U**2 * [0.5, 0.5, 0.5, 0.5, 1] + u**2)


def test_the_median_from_scatter():
    point = one_point("median", VALUES, U, uncertainty="scatter")
    variance = math.pi / 10 * (1.4826 * 0.2) ** 2
    assert (point.value, point.u**2, point.U, point.interval) == pytest.approx(
        (10.2, variance, 2 * point.u, None)
    )
    assert variances(point) == pytest.approx(U**2 + variance)


@pytest.mark.parametrize("method", ["dersimonian-laird", "mandel-paule"])
def test_random_effects_from_scatter_are_knapp_and_hartungs(method):
    point = one_point(method, VALUES, U, outside=[4], uncertainty="scatter")
    v = U**2 + point.tau**2
    variance = ((np.array(VALUES) - point.value) ** 2 / v)[:4].sum() / (3 * (1 / v[:4]).sum())
    assert point.u**2 == pytest.approx(variance)
    assert variances(point) == pytest.approx(v + variance * np.array([-1, -1, -1, -1, 1]))


def test_scatter_never_gives_an_uncertainty_of_zero():
    assert "equal" in one_point("median", [1, 1, 1, 2], [1] * 4, uncertainty="scatter").problem
    assert "equal" in one_point("mandel-paule", [0.1] * 3, [1, 2, 3], uncertainty="scatter").problem
    assert "needs 2 results" in one_point("mean", [1], [1], uncertainty="scatter").problem


def test_the_birge_ratio_expands_and_never_shrinks():
    plain, expanded = (one_point("weighted-mean", VALUES, U, expand=e) for e in ("", "birge"))
    ratio = plain.consistency.birge_ratio
    assert (expanded.expansion, expanded.u, expanded.value) == pytest.approx(
        (ratio, ratio * plain.u, plain.value)
    )
    assert ratio**2 == pytest.approx((((VALUES - np.average(VALUES, 0, U**-2)) / U) ** 2).sum() / 4)
    assert [each.u for each in expanded.degrees_of_equivalence] == pytest.approx(ratio * U)
    assert one_point("weighted-mean", VALUES, 10 * U, expand="birge").expansion == 1


@pytest.mark.parametrize("case", ["simulated-loops", "simulated-drift"])
def test_a_factor_reaches_loops_their_pairs_and_links(case):
    snapshot = replace(example(case), drift=None, method="generalised-mean")
    larger = replace(snapshot, results=tuple(replace(r, U=3 * r.U) for r in snapshot.results))

    def figures(result):
        linked = (e for p in result.points if p.link for e in p.link.degrees_of_equivalence)
        pairs = (pair for loops in result.loops for pair in loops.pairs)
        return [figure for each in (*linked, *pairs) for figure in (each.d, each.U)]

    assert figures(expected := evaluate(larger))
    assert figures(evaluate(replace(snapshot, expand="3"))) == pytest.approx(figures(expected))


def test_the_comparisons_settings_reach_each_point():
    def point(method, results=FOUR, **fields):
        return evaluate(comparison(results, **fields), method).points[0]

    assert point("median", seed=2).u != point("median").u
    two = point("mean", {"A": [(0, 2)], "B": [(2, 2)]}, uncertainty="scatter", coverage="student")
    assert pytest.approx(12.7062, abs=1e-4) == two.U
    tied = point("lcs", {"A": [(0, 4)], "B": [(4, 4)], "C": [(9, 4)]}, max_ties=0)
    assert (tied.ties, tied.more_ties) == ((), True)
    plain = point("mandel-paule", bootstrap_replicates=0)
    assert plain.degrees_of_equivalence[0].U_bootstrap is None
    assert point("mean", {"A": [(0, 2)]}, expand="birge").expansion == 1


def test_correlated_results_have_no_bootstrap_and_a_note_says_so():
    snapshot = comparison(FOUR, **CORRELATED)
    result = evaluate(snapshot, "mandel-paule")
    assert result.points[0].degrees_of_equivalence[0].U_bootstrap is None
    assert result.notes[-1] == "S: There is no bootstrap, since the results are correlated."
    assert evaluate(snapshot, "mean").notes == result.notes[:-1]


def test_a_result_is_repeated_by_the_bootstrap_rule_that_it_was_published_with():
    snapshot = comparison(FOUR, "D", method="dersimonian-laird", bootstrap_replicates=1000)
    today = evaluate(snapshot)
    assert today.gaussian_outside
    assert evaluate_again(snapshot, today) == today
    earlier = evaluate_again(snapshot, replace(today, gaussian_outside=False))
    rows = (each.points[0].degrees_of_equivalence for each in (today, earlier))
    assert [one == other for one, other in zip(*rows, strict=True)] == [True, True, True, False]


def test_leaving_one_out_follows_the_options():
    snapshot = comparison(FOUR, method="mean", uncertainty="scatter", expand="birge")
    (row,) = leave_one_out(evaluate(snapshot).points[0], "mean", only=["D"], snapshot=snapshot)
    again = evaluate(comparison(FOUR, ["D"], method="mean", uncertainty="scatter", expand="birge"))
    assert (row.u, row.U) == pytest.approx(
        (again.points[0].u, again.points[0].degrees_of_equivalence[3].U)
    )


def test_a_method_with_no_rule_for_scatter_propagates_and_says_so():
    snapshot = comparison(FOUR, uncertainty="scatter", coverage="student")
    result = evaluate(snapshot, "weighted-mean")
    assert result.points == evaluate(comparison(FOUR)).points
    assert "no rule for an uncertainty from scatter" in result.notes[0]
    assert evaluate(snapshot, "mean").notes == result.notes[1:]


def test_what_raises_an_uncertainty_raises_its_degrees_of_freedom():
    floor = UncertaintyFloor(series="S", u=D(0.4), reason="Agreed.")
    snapshot = comparison(FOUR, floors=(floor,))
    snapshot = replace(snapshot, results=tuple(replace(r, dof=D(5)) for r in snapshot.results))
    found = [each.dof for each in evaluate(snapshot).points[0].degrees_of_equivalence]
    assert found == pytest.approx([5 * 2**4, 5, 5 * (4 / 3) ** 4, 5])


CORRELATED = {"correlations": (Correlation(first="A", second="B", r=D(0.5)),)}
OUT = (
    Exclusion(participant="A", reason="Everywhere"),
    Exclusion(participant="B", series="S", reason="In one series"),
)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"coverage": "student"}, "needs the uncertainty from “scatter”"),
        ({"uncertainty": "spread"}, "must be propagated or scatter"),
        *(({"expand": bad}, "“birge” or a factor") for bad in ("0", "nan", "inf", "two")),
        ({"candidates": ("mean", "best")}, "“best” is not a method"),
        ({"method": "bayes-gauss", **CORRELATED}, "correlated .* Use: weighted-mean, .*cut-off"),
        ({"method": "linear-pool", **CORRELATED}, "cannot allow for results that are correlated"),
        ({"method": "mean", "uncertainty": "scatter", **CORRELATED}, "from scatter. Use: weighted"),
        ({"method": "bayes-laplace", "not_nmi": "CD"}, "has only 2. Use: weighted-mean"),
        ({"method": "bayes-gauss", "not_nmi": "CD", "exclusions": OUT}, "has only 1. Use"),
    ],
)
def test_refusals_name_the_way_out(fields, message):
    with pytest.raises(InputError, match=message):
        evaluate(comparison(FOUR, **fields))


def test_a_bayesian_link_allows_for_the_linking_results_being_in_the_reference():
    snapshot = replace(example("simulated-drift"), drift=None, correlations=())
    bayes, moments = (evaluate(snapshot, m).points[0] for m in ("bayes-gauss", "dersimonian-laird"))
    assert bayes.link.u == pytest.approx(moments.link.u, rel=0.15)
