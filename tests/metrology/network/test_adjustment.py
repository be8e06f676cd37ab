from dataclasses import replace

import numpy as np
import pytest

from apps.metrology.evaluation import evaluate
from apps.metrology.network.adjustment import Adjustment
from apps.metrology.network.layout import lay_out
from apps.metrology.network.reduction import reduce_observations
from apps.metrology.network.reference import main_reference
from apps.metrology.network.snapshot import Link, LinkingInstrument
from tests.metrology.network.networks import (
    METHODS,
    D,
    covariance_of,
    design_matrix,
    network,
    observation,
    random_observations,
    textbook_estimator,
)

LINK = Link(
    instruments=(
        LinkingInstrument(instrument="I1", earlier_comparison="K1", d=D(1.5), U=D(6)),
        LinkingInstrument(instrument="I4", earlier_comparison="K1", d=D(-0.5), U=D(4)),
    )
)


def figures(result):
    rows = [(each.site, each.value, each.u) for each in result.reference_values]
    rows += [(each.participant, each.d, each.U / 2) for each in result.degrees_of_equivalence]
    return np.array([row[1:] for row in sorted(rows, key=lambda row: (row[0][0] == "I", row[0]))])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_equals_the_adjustment_with_full_matrices(method, linked, seed):
    snapshot = network(random_observations(seed), not_nmi=["I2"], link=LINK if linked else None)
    members = {"I1", "I4"} if linked else {"I0", "I1", "I3", "I4", "I5"}
    L, from_d, c = textbook_estimator(snapshot, method, members)
    d, u_d = (1.5 * c[1] - 0.5 * c[4], np.hypot(3 * c[1], 2 * c[4])) if linked else (0, 0)
    y, V = np.array([float(each.g) for each in snapshot.observations]), covariance_of(snapshot)
    estimates, covariance = L @ y + from_d * d, L @ V @ L.T + np.outer(from_d, from_d) * u_d**2

    result = evaluate(snapshot, method)

    assert figures(result) == pytest.approx(
        np.column_stack((estimates, covariance.diagonal() ** 0.5))
    )
    assert [each.weight for each in result.degrees_of_equivalence] == pytest.approx(c)
    assert len(result.pairwise) == 15
    for pair in result.pairwise:
        contrast = np.zeros(10)
        contrast[[4 + int(pair.first[1]), 4 + int(pair.second[1])]] = 1, -1
        expected = contrast @ estimates, 2 * (contrast @ covariance @ contrast) ** 0.5
        assert (pair.d, pair.U) == pytest.approx(expected)
    R = np.eye(len(y)) - design_matrix(snapshot) @ L
    assert [each.residual for each in result.observations] == pytest.approx(R @ y)
    standardised = R @ y / (R @ V @ R.T).diagonal() ** 0.5
    assert [each.standardised_residual for each in result.observations] == pytest.approx(
        standardised
    )
    best = y - design_matrix(snapshot) @ textbook_estimator(snapshot, "correlated", members)[0] @ y
    assert result.consistency.chi_squared == pytest.approx(best @ np.linalg.solve(V, best))
    assert result.consistency.dof == 18 - 9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(5))
def test_depends_neither_on_order_nor_on_the_size_of_g(method, seed):
    snapshot = network(random_observations(seed))
    order = np.random.default_rng(seed).permutation(len(snapshot.observations))
    rows = [snapshot.observations[index] for index in order]
    other = replace(
        snapshot,
        observations=tuple(replace(row, g=row.g + 980_000_000) for row in rows),
        sites=snapshot.sites[::-1],
        instruments=snapshot.instruments[::-1],
    )
    expected, found = figures(evaluate(snapshot, method)), figures(evaluate(other, method))
    assert found[4:] == pytest.approx(expected[4:], abs=1e-11)
    assert found[:4] - [9.8e8, 0] == pytest.approx(expected[:4], abs=1e-7)  # a float's step there


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("linked", [False, True])
def test_two_u_covers_95_percent_in_simulation(method, linked):
    snapshot = network(random_observations(7), not_nmi=["I2"], link=LINK if linked else None)
    layout = lay_out(snapshot, reduce_observations(snapshot, snapshot.observations))
    reference, stated = main_reference(snapshot, layout, method), layout.network
    weights = 1 / (stated.own_variance if method == "correlated" else stated.variance)
    random, trials = np.random.default_rng(1), 1500
    errors = random.multivariate_normal(np.zeros(18), covariance_of(snapshot), trials)
    # True biases that obey the constraint; the earlier comparison saw them with its own errors.
    biases = random.normal(0, 5, 6)
    biases -= reference.c @ biases
    covered = np.zeros(10)
    for error in errors:
        earlier = replace(reference, earlier_d=random.normal(biases, reference.earlier_u))
        simulated = replace(stated, g=biases[stated.instrument] + error)
        solution = (earlier if linked else reference).solve(Adjustment(simulated, weights))
        covered[:4] += abs(solution.g) <= 2 * solution.u_g
        covered[4:] += abs(solution.delta - biases) <= 2 * solution.u_delta
    assert 0.94 <= covered[:4].mean() / trials <= 0.97
    assert 0.94 <= covered[4:].mean() / trials <= 0.97


def test_an_observation_that_nothing_checks_has_no_standardised_residual():
    result = evaluate(network([*random_observations(1), observation("I0", "Far", 150_000)]))
    assert result.observations[-1].standardised_residual is None
    assert result.observations[-1].residual == pytest.approx(0, abs=1e-9)


def test_a_sole_reference_instrument_has_no_deviation():
    result = evaluate(network(random_observations(1, instruments=2), not_nmi=["I0"]))
    sole = result.degrees_of_equivalence[1]
    assert (sole.d, sole.U, sole.En, sole.equivalent) == (0, 0, None, True)
    assert result.reference_consistency is None
    assert result.leave_one_out == ()
