from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from scipy.stats import linregress

from apps.metrology.artefact.snapshot import (
    AssignedValue,
    EarlierEquivalence,
    Exclusion,
    Link,
    MonitoringResult,
    UncertaintyFloor,
    Withdrawal,
)
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact.comparisons import METHODS, comparison
from tests.metrology.network.networks import D

RESULTS = {"A": [(100, 2), (200, 2)], "B": [(101, 4), (203, 2)], "C": [(99, 2), None]}
BASE = comparison(RESULTS)


def column(point, name):
    return [getattr(each, name) for each in point.degrees_of_equivalence]


def monitoring(*values, step=30):
    days = (date(2024, 1, 1) + timedelta(step * index) for index in range(len(values)))
    return tuple(
        MonitoringResult(series="S", point=D(1), measured_on=day, value=D(value))
        for day, value in zip(days, values, strict=True)
    )


def link(**earlier):
    rows = (
        EarlierEquivalence(participant=name, series="S", point=D(1), d=D(d), U=D(U))
        for name, (d, U) in earlier.items()
    )
    return Link(earlier_comparison="K1", equivalences=tuple(rows))


def test_a_relative_uncertainty_is_of_the_laboratorys_own_value():
    snapshot = comparison({"A": [(-50, 2)], "B": [(200, 1)]}, relative=True)
    results = (snapshot.results[0], replace(snapshot.results[1], k=D(1)))
    assert column(evaluate(replace(snapshot, results=results)).points[0], "u") == [0.5, 2]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("plain", "typed"),
    [([180.02, 179.99, 180], [-179.98, 179.99, 180]), ([-0.02, 0.01, 0], [719.98, 0.01, 0])],
)
def test_a_periodic_series_is_brought_onto_one_branch(method, plain, typed):
    expected, found = (
        comparison({lab: [(x, 0.1)] for lab, x in zip("ABC", values, strict=True)}, period=360)
        for values in (plain, typed)
    )
    assert evaluate(found, method) == evaluate(expected, method)


@pytest.mark.parametrize(
    ("where", "expected"),
    [({}, [False, False]), ({"series": "S"}, [False, False]), ({"point": D("2.0")}, [True, False])],
)
def test_an_exclusion_holds_where_it_says(where, expected):
    snapshot = replace(BASE, exclusions=(Exclusion(participant="B", reason="Cable", **where),))
    points = evaluate(snapshot).points
    assert [column(point, "in_reference")[1] for point in points] == expected
    assert (points[1].value, column(points[1], "reason")) == (200, ["", "Cable"])


def test_the_pilot_study_takes_everyone_in():
    result = evaluate(comparison(RESULTS, not_nmi=["B"]))
    assert column(result.points[0], "weight") == [0.5, 0, 0.5]
    assert result.pilot_study == evaluate(BASE).points
    assert evaluate(BASE).pilot_study == ()


def test_a_point_with_no_reference_value_is_noted_and_the_others_go_on():
    result = evaluate(BASE, "lcs")
    assert [point.value is None for point in result.points] == [False, True]
    assert any(note.startswith("S at 2 Hz: No two results") for note in result.notes)


def test_a_floor_is_stated_as_the_series_states_uncertainties():
    floor = UncertaintyFloor(series="S", u=D(1.5), reason="Agreed", point=D(1))
    first, second = evaluate(comparison(RESULTS, relative=True, floors=(floor,))).points
    assert (column(first, "u"), column(second, "u")) == ([1.5, 2.02, 1.485], [2, 2.03])
    own = replace(floor, participant="C")
    assert column(evaluate(replace(BASE, floors=(own,))).points[0], "u") == [1, 2, 1.5]


def test_a_floor_and_an_exclusion_leave_other_series_alone():
    decisions = {
        "floors": (UncertaintyFloor(series="T", u=D(9), reason="Agreed"),),
        "exclusions": (Exclusion(participant="A", series="T", reason="Cable"),),
    }
    snapshot = replace(BASE, series=(*BASE.series, replace(BASE.series[0], key="T")), **decisions)
    assert evaluate(snapshot).points == evaluate(BASE).points


def test_an_assigned_value_needs_nobody_in_the_reference():
    assigned = (AssignedValue(series="S", point=D(1), value=D(0), U=D(3)),)
    result = evaluate(comparison({"A": [(2, 4)]}, not_nmi="A", assigned=assigned), "assigned")
    (point,) = result.points
    assert (point.value, point.u, column(point, "d"), column(point, "U")) == (0, 1.5, [2], [5])
    assert result.pilot_study == ()


def test_a_withdrawn_artefact_is_not_evaluated():
    other = replace(BASE.series[0], key="T", artefact="Spare")
    snapshot = replace(
        BASE,
        series=(*BASE.series, other),
        results=(*BASE.results, replace(BASE.results[0], series="T")),
        withdrawals=(Withdrawal(artefact="Standard", reason="Dropped"),),
    )
    assert [point.series for point in evaluate(snapshot).points] == ["T"]


def test_two_results_give_a_stability_term_and_three_a_drift():
    (two,) = assess_stability(replace(BASE, monitoring=monitoring(1, 3)))
    assert (two.u, two.p_value) == (pytest.approx(2**0.5), None)
    (three,) = assess_stability(replace(BASE, monitoring=monitoring(9, 5, 2)))
    assert three.p_value == pytest.approx(linregress([0, 1, 2], [9, 5, 2]).pvalue)
    with pytest.raises(InputError, match="the value is NaN"):
        assess_stability(replace(BASE, monitoring=monitoring("NaN")))


def test_the_drift_test_equals_scipys_regression():
    values = [100.0, 100.3, 100.2, 100.6, 100.7]
    (found,) = assess_stability(replace(BASE, monitoring=monitoring(*values)[::-1]))
    line = linregress(np.arange(5) * 30 / 365.25, values)
    assert (found.drift_per_year, found.u_drift_per_year) == pytest.approx(
        (line.slope, line.stderr)
    )
    assert (found.p_value, found.drifts) == (pytest.approx(line.pvalue), True)
    assert found.deviations == pytest.approx(np.array(values) - 100.36)


@pytest.mark.parametrize(
    "results", [monitoring(1), monitoring(1, 2), monitoring(1, 1, 1), monitoring(1, 2, 3, step=0)]
)
def test_too_little_monitoring_shows_no_drift(results):
    assert not assess_stability(replace(BASE, monitoring=results))[0].drifts


def test_the_stability_term_is_added_only_on_request():
    snapshot = comparison(RESULTS, period=360, monitoring=monitoring(179, -179, 180))
    plain = evaluate(snapshot)
    assert column(plain.points[0], "u") == [1, 2, 1]
    assert (plain.stability[0].mean, plain.stability[0].u) == (180, 1)
    assert not any("stability" in note for note in plain.notes)
    result = evaluate(replace(snapshot, stability_term=True))
    assert column(result.points[0], "u") == pytest.approx(np.sqrt([2, 5, 2]))
    assert any(note.startswith("S at 2 Hz: No stability term") for note in result.notes)


@pytest.mark.parametrize("method", ["weighted-mean", "mean", "mandel-paule"])
def test_the_link_equals_propagation_through_its_definition(method):
    results = {"A": [(100, 2)], "B": [(105, 4)], "C": [(97, 2)]}
    point = evaluate(comparison(results, link=link(A=(0.5, 2), B=(2, 6))), method).points[0]
    # The inputs are the three results and the two earlier degrees of equivalence.
    inputs, tau = np.array([100, 105, 97, 0.5, 2]), point.tau or 0
    v = np.array([1 + tau**2, 4 + tau**2, 1 + tau**2, 1, 9])
    d = np.eye(5)[:3] - [*column(point, "weight"), 0, 0]
    offset = np.average(np.eye(5)[3:] - d[:2], 0, 1 / (v[:2] + v[3:]))
    assert point.link.laboratories == ("A", "B")
    assert (point.link.offset, point.link.u**2) == pytest.approx((offset @ inputs, offset**2 @ v))
    assert column(point.link, "d") == pytest.approx((d + offset) @ inputs)
    assert column(point.link, "U") == pytest.approx(2 * np.sqrt((d + offset) ** 2 @ v))


def test_a_sole_linking_laboratory_keeps_its_earlier_equivalence():
    result = evaluate(replace(BASE, link=link(B=(0.7, 3))))
    linked = result.points[0].link.degrees_of_equivalence[1]
    assert (linked.d, linked.U) == pytest.approx((0.7, 3))
    assert any(note.startswith("S at 2 Hz: Not linked") for note in result.notes)


def test_the_worst_suspect_comes_first_with_its_worst_point():
    results = {name: [(0, 2)] * 2 for name in "ABC"}
    results |= {"D": [(9, 2), (0, 2)], "E": [(-20, 2), (15, 2)]}
    first, second = evaluate(comparison(results), "lcs").suspects
    assert first.finding == "Not equivalent at 2 points; En reaches −8.66 in S at 1 Hz."
    assert (second.participant, second.caution) == ("D", "")


def test_suspects_name_their_points():
    results = {"A": [(0, 2)] * 3, "B": [(0, 2)] * 3, "C": [(9, 2), (0, 2), (-20, 2)]}
    (suspect,) = evaluate(comparison(results), "lcs").suspects
    assert (suspect.institute, suspect.where) == ("C", "S at 1, 3 Hz")
    assert "−8.16 in S at 3 Hz" in suspect.finding


@pytest.mark.parametrize(
    ("snapshot", "message"),
    [
        (comparison({"A": [(1, 0)]}), "A, S at 1 Hz: U is 0, but must be greater than 0"),
        (comparison({"A": [(0, 1)]}, relative=True), "A, S at 1 Hz: with the value 0"),
        (comparison({"A": [("NaN", 1)]}), "A, S at 1 Hz: the value is NaN"),
        (comparison({"A": [("-1e60", 1)]}), "the value is -1E.60, which is too large"),
        (comparison({"A": [(1, "1e-60")]}), "U is 1E-60, but must be from 1e-50 to 1e50"),
        (comparison({"A": [(1, "NaN")]}), "U is NaN"),
        (comparison(RESULTS, period=0), "Series S: the period is 0"),
        (replace(BASE, results=BASE.results * 2), "A, S at 1 Hz: there is more than one"),
        (replace(BASE, points=(D(1),)), "A, S at 2 Hz: the comparison has no point"),
        (replace(BASE, results=()), "no results to evaluate"),
        (replace(BASE, max_ties=-1), "max_ties"),
        (replace(BASE, max_ties=101), "max_ties"),
        (replace(BASE, monitoring=monitoring(1, "NaN")), "Monitoring of .*: the value is NaN"),
        (replace(BASE, bootstrap_replicates=10**9), "bootstrap_replicates"),
        (replace(BASE, link=link(X=(1, 1))), "no participant “X”"),
        (replace(BASE, withdrawals=(Withdrawal(artefact="Standard", reason=""),)), "a reason"),
        (replace(BASE, method="weighted"), "“weighted” is not a method of the artefact design"),
    ],
)
def test_bad_input_is_named(snapshot, message):
    with pytest.raises(InputError, match=message):
        evaluate(snapshot)
