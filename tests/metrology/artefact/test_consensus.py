import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.dark_uncertainty import mandel_paule
from apps.metrology.artefact.diagnostics import leave_one_out, pairwise
from apps.metrology.artefact.estimators import estimate
from tests.metrology.artefact.comparisons import METHODS, one_point
from tests.metrology.network.networks import D

BAYESIAN = ("bayes-gauss", "bayes-laplace")
VALUES, U = [10.0, 10.4, 9.1, 11.9, 10.2], [0.2, 0.5, 0.3, 0.4, 1.0]


@pytest.mark.parametrize("method", METHODS)
@settings(derandomize=True, deadline=None, max_examples=12, database=None)
@given(
    st.lists(st.tuples(st.integers(-60, 60), st.integers(5, 40)), min_size=1, max_size=8),
    st.randoms(use_true_random=False),
)
def test_depends_neither_on_order_nor_on_a_large_offset(method, rows, random):
    entries = [Entry(D(x) / 10, u / 10, f"L{index}") for index, (x, u) in enumerate(rows)]
    moved = [entry._replace(value=entry.value + 980_000_000) for entry in entries]
    random.shuffle(moved)
    chosen = Settings(method=method, bootstrap_replicates=1000)
    first, second = consensus(entries, chosen), consensus(moved, chosen)
    assert (first.u, first.tau, first.problem) == (second.u, second.tau, second.problem)
    assert {replace(each, value=0) for each in first.degrees_of_equivalence} == {
        replace(each, value=0) for each in second.degrees_of_equivalence
    }
    if first.value is not None:
        assert second.value - 9.8e8 == pytest.approx(first.value, abs=1e-7)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", ["1e-40", "1e40"])
def test_does_not_depend_on_the_unit(method, unit):
    plain = one_point(method, VALUES, U)
    scaled = one_point(method, [D(x) * D(unit) for x in VALUES], [D(u) * D(unit) for u in U])
    for one, other in zip(plain.degrees_of_equivalence, scaled.degrees_of_equivalence, strict=True):
        found = [(figure or 0) / float(unit) for figure in (other.d, other.U, other.U_bootstrap)]
        assert found == pytest.approx([one.d, one.U, one.U_bootstrap or 0])


@pytest.mark.parametrize("method", ["weighted-mean", "dersimonian-laird", "mandel-paule", "mean"])
def test_each_U_is_the_propagated_one(method):
    point = one_point(method, VALUES, U, outside=[4])
    weights = np.array([each.weight for each in point.degrees_of_equivalence])
    v = np.square(U) + (point.tau or 0) ** 2
    assert (weights.sum(), weights[4]) == pytest.approx((1, 0))
    assert (point.value, point.u**2) == pytest.approx((weights @ VALUES, weights**2 @ v))
    propagated = 2 * np.sqrt((np.eye(5) - weights) ** 2 @ v)
    assert [each.U for each in point.degrees_of_equivalence] == pytest.approx(propagated)


def test_dersimonian_lairds_tau_by_hand():
    # Q = 41 − 6.5²/2.25, and S₁ − S₂/S₁ = 4/3.
    point = one_point("dersimonian-laird", [0, 4, 10], [1, 1, 2], bootstrap_replicates=0)
    assert (point.consistency.chi_squared, point.tau**2) == pytest.approx((200 / 9, 91 / 6))


def test_a_tie_has_its_own_mean_and_the_chosen_subset_the_chi_squared():
    point = one_point("lcs", [0, 4, 9], [2, 2, 2])
    (tie,) = point.ties
    assert (point.value, point.consistency.chi_squared, point.consistency.dof) == (2, 2, 1)
    assert (tie.outside, tie.value, tie.chi_squared) == (("L0",), 6.5, 25 / 8)
    assert tie.u == pytest.approx(math.sqrt(2))
    outside = point.degrees_of_equivalence[2]
    assert (outside.in_reference, outside.reason) == (
        False,
        "Outside the largest consistent subset.",
    )


@pytest.mark.parametrize(("method", "value"), [("lcs", 1), ("mean", 2.5)])
def test_estimate_takes_plain_arrays_and_for_lcs_the_subset_as_chosen(method, value):
    x, u, members = np.array([0.0, 5, 9]), np.array([0.1, 0.2, 1]), np.array([True, True, False])
    assert estimate(method, x, u, members, 1).value == pytest.approx(value)


def test_the_power_moderated_mean_of_two_by_hand():
    # n = 2: α = 1/2, τ = 0 and S² = 2·u_MP², since that exceeds s² = 0.5.
    point = one_point("power-moderated", [0, 1, 5], [1, 4, 2], outside=[2])
    variance = (2 / (1 + 1 / 16)) ** 0.75 / (1 + 1 / 2)
    assert (point.value, point.u**2, point.tau) == pytest.approx((1 / 3, variance, 0))
    expected = [-1 / 3 + variance, 16 / 3 + variance, 4 + variance]
    assert [(each.U / 2) ** 2 for each in point.degrees_of_equivalence] == pytest.approx(expected)


def test_the_median_of_three_equal_results_has_its_known_variance():
    point = one_point("median", [5, 5, 5, 9], [1, 1, 1, 2], outside=[3])
    variance = 1 - math.sqrt(3) / math.pi
    assert (point.value, point.u**2) == pytest.approx((5, variance), rel=0.02)
    # A result's covariance with the median is 1/3.
    expected = [*[1 + variance - 2 / 3] * 3, 4 + variance]
    assert [(each.U / 2) ** 2 for each in point.degrees_of_equivalence] == pytest.approx(
        expected, rel=0.03
    )
    assert one_point("median", [1, 2, 4, 100], [1] * 4).value == 3


@pytest.mark.parametrize("method", ["median", "dersimonian-laird", "mandel-paule"])
def test_simulations_follow_the_seed(method):
    first, again, other = (one_point(method, VALUES, U, seed=seed) for seed in (1, 1, -2))
    assert first == again != other


def test_mandel_paule_solves_its_equation_for_each_data_set():
    random = np.random.default_rng(0)
    v = random.lognormal(0, 6, (7, 500))
    x = random.normal(0, np.sqrt(v + random.lognormal(-3, 6, 500)))
    tau_squared = mandel_paule(x, v)
    w = 1 / (v + tau_squared)
    chi_squared = (w * (x - np.average(x, 0, w)) ** 2).sum(axis=0)
    assert 100 < np.count_nonzero(tau_squared) < 500
    assert chi_squared[tau_squared > 0] == pytest.approx(6, rel=1e-11)
    assert (chi_squared[tau_squared == 0] <= 6).all()


@pytest.mark.parametrize(
    "method", [m for m in METHODS if m not in ("lcs", "linear-pool", *BAYESIAN)]
)
def test_a_sole_member_is_the_reference(method):
    point = one_point(method, [1, 2], [3, 4], outside=[1])
    sole, other = point.degrees_of_equivalence
    assert (point.value, sole.d, sole.U, point.consistency) == (1, 0, 0, None)
    assert (point.u, other.U) == pytest.approx((3, 10), rel=0.01 if method == "median" else 1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_pairs_carry_tau_only_in_the_random_effects_methods(method):
    point = one_point(method, VALUES, U)
    pairs = pairwise(point, method)
    dark = 2 * point.tau**2 if method in ("dersimonian-laird", "mandel-paule", *BAYESIAN) else 0
    assert (len(pairs), pairs[0].first, pairs[0].second) == (10, "L0", "L1")
    assert (pairs[0].d, pairs[0].U) == pytest.approx((-0.4, 2 * math.sqrt(0.29 + dark)))


@pytest.mark.parametrize("method", METHODS)
def test_leaving_one_out_predicts_the_exclusion(method):
    point = one_point(method, VALUES, U, outside=[4])
    rows = leave_one_out(point, method)
    assert len(rows) == sum(each.in_reference for each in point.degrees_of_equivalence)
    assert leave_one_out(point, method, only=[rows[1].participant, "L4"]) == rows[1:2]
    for row in rows:
        index = int(row.participant[1])
        again = one_point(method, VALUES, U, outside=[4, index])
        if again.value is None:
            assert (row.value, row.shift, row.d) == (None, None, None)
            continue
        own = again.degrees_of_equivalence[index]
        assert (row.value, row.u, row.d, row.U) == pytest.approx(
            (again.value, again.u, own.d, own.U)
        )
        assert row.shift == pytest.approx(again.value - point.value)


def test_leaving_one_out_keeps_the_expansion_the_seed_and_the_degrees_of_freedom():
    entries = [Entry(D(x), u, f"L{x}", dof=3) for x, u in zip(VALUES[:4], U, strict=False)]
    without = [entries[0]._replace(reason="Out"), *entries[1:]]
    for method in ("median", "bayes-gauss"):
        chosen = Settings(method=method, expand="2", seed=5)
        (row,) = leave_one_out(consensus(entries, chosen), method, 5, only=["L10.0"])
        again = consensus(without, chosen)
        assert (row.u, row.consistency.chi_squared) == pytest.approx(
            (again.u, again.consistency.chi_squared)
        )
