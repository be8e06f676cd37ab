"""Two loops against generalised least squares, written with its full matrices."""

from dataclasses import replace

import numpy as np
import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.correlations import stated_correlation
from apps.metrology.artefact.diagnostics import leave_one_out, pairwise
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.network.networks import D

WHOSE = [("A", "S"), ("B", "S"), ("C", "S"), ("A", "T"), ("D", "T")]
VALUES = np.array([10.0, 11.5, 8.9, 20.4, 22.0])
X = np.eye(2)[[0, 0, 0, 1, 1]]


def loops(across, within=0, **fields):
    return simulated.trials(
        1,
        series=tuple(map(simulated.series, "ST")),
        results=simulated.results(WHOSE, [VALUES]),
        loops=(artefact.Loops(series=("S", "T"), correlation=D(across)),),
        correlations=(artefact.Correlation(first="B", second="C", r=D(within)),),
        **fields,
    )


@pytest.mark.parametrize(("across", "within", "factor"), [(0.6, 0.3, 1), (0.6, 0.3, 3), (0, 0, 1)])
def test_values_chi_squared_and_pairs(across, within, factor):
    u, r = factor * np.array([simulated.LABS[name] for name, _ in WHOSE]), np.eye(5)
    r[0, 3] = r[3, 0] = across
    r[1, 2] = r[2, 1] = within
    v = r * np.outer(u, u)
    of_values = np.linalg.inv(X.T @ np.linalg.inv(v) @ X)
    gain = of_values @ X.T @ np.linalg.inv(v)
    deviation = np.eye(5) - X @ gain
    d = deviation @ VALUES

    result = evaluate(loops(across, within, expand=str(factor)))
    assert [point.value for point in result.points] == pytest.approx(gain @ VALUES)
    assert [point.u**2 for point in result.points] == pytest.approx(of_values.diagonal())
    test = result.points[1].consistency
    assert (test.chi_squared, test.dof) == pytest.approx((d @ np.linalg.solve(v, d), 3))
    b_and_c = pairwise(result.points[0], "generalised-mean")[2]
    assert pytest.approx(4 * (v[1, 1] + v[2, 2] - 2 * v[1, 2])) == b_and_c.U**2

    (tied,) = result.loops
    assert (tied.joining, result.points[0].other_loops) == (("A",), ("T",))
    assert [pair.first + pair.second for pair in tied.pairs] == ["BD", "CD"]
    for pair, row in zip(tied.pairs, deviation[1:3] - deviation[4], strict=True):
        assert (pair.d, pair.U**2) == pytest.approx((row @ VALUES, 4 * row @ v @ row))


def test_a_laboratory_outside_the_reference_joins_no_loops():
    excluded = (artefact.Exclusion(participant="A", series="T", reason="Dropped"),)
    with pytest.raises(InputError, match="No laboratory joins the loops S and T"):
        evaluate(loops(0.6, exclusions=excluded))


def test_leaving_one_out_of_the_pilot_study_keeps_the_other_institutes_in():
    everyone = loops(0.6)
    participants = tuple(replace(p, nmi_or_di=p.name != "C") for p in everyone.participants)
    snapshot = replace(everyone, participants=participants)
    result = evaluate(snapshot)
    for point, like in ((result.pilot_study[0], everyone), (result.points[0], snapshot)):
        (row,) = leave_one_out(point, "generalised-mean", only=["B"], snapshot=snapshot)
        again = replace(like, exclusions=(artefact.Exclusion(participant="B", reason="Trial"),))
        assert row.value == pytest.approx(evaluate(again).points[0].value)


def test_a_correlation_for_one_series_wins_over_one_for_all_which_holds_from_loop_to_loop():
    stated = [
        artefact.Correlation(first="A", second="B", r=D(r), series=series)
        for r, series in ((0.2, ""), (0.5, "T"))
    ]
    whose = [("A", "S"), ("B", "S"), ("A", "T"), ("B", "T")]
    assert stated_correlation(whose, stated, 0.1).tolist() == [
        [1, 0.2, 0.1, 0.2],
        [0.2, 1, 0.2, 0.1],
        [0.1, 0.2, 1, 0.5],
        [0.2, 0.1, 0.5, 1],
    ]
