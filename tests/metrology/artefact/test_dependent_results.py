"""Drift, loops, correlations, assigned values and the link, against independent figures."""

import csv
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest

from apps.examples import CASES
from apps.formats.stored import dump_result, dump_snapshot, load_result, load_snapshot
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.consensus import Assigned, Entry, Settings, consensus
from apps.metrology.artefact.correlations import stated_correlation
from apps.metrology.artefact.diagnostics import leave_one_out, pairwise
from apps.metrology.artefact.drift import fitted_line
from apps.metrology.artefact.points import point_text
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.artefact.simulated import DAYS, LABS, MONITORED, NAMES, START, case
from tests.shared_data import shared

WHOSE = [(name, "S") for name in LABS]
VALUES = np.array([100.2, 101.9, 105.0, 108.1, 108.4, 113.0])
MONITORING = np.array([100.1, 101.7, 104.4, 105.9, 108.3, 109.6, 112.2])


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize(
    ("name", "method"),
    [
        *(
            (name, method)
            for name in ("drift", "masses")
            for method in ("weighted-mean", "generalised-mean", "cut-off")
        ),
        ("loops", "generalised-mean"),
        ("cylinders", "assigned"),
    ],
)
def test_the_simulated_cases(name, method):
    found = {}
    for point in evaluate(case(name), method).points:
        for index, own in enumerate(point.degrees_of_equivalence):
            figures = {"reference": own.reference, "u": own.u_reference, "d": own.d, "U": own.U}
            if point.link:
                linked = point.link.degrees_of_equivalence[index]
                figures |= {"linked_d": linked.d, "linked_U": linked.U}
            found[point.series, point_text(point.point), own.participant] = figures
    expected = rows_of(CASES / f"simulated-{name}" / "expected" / f"{method}.csv")
    assert len(found) == len(expected)
    for row in expected:
        figures = found[row.pop("series"), row.pop("point"), row.pop("participant")]
        wanted = {key: float(text) for key, text in row.items() if text}
        assert figures == pytest.approx(wanted, abs=1e-6 * wanted["U"], rel=0)


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_are_stored_unchanged(name):
    snapshot, result = case(name), evaluate(case(name))
    assert repr(load_snapshot(dump_snapshot(snapshot))) == repr(snapshot)
    assert repr(load_result(dump_result(result))) == repr(result)


def test_codatas_gravitational_constant():
    folder = shared("published/codata-g")
    entries = [
        Entry(Decimal(r["value"]), 3.9 * float(r["u"]), r["lab"])
        for r in rows_of(folder / "results.csv")
    ]
    stated = [
        artefact.Correlation(**row | {"r": Decimal(row["r"])})
        for row in rows_of(folder / "correlations.csv")
    ]
    matrix = stated_correlation([(entry.participant, "") for entry in entries], stated)
    found = consensus(entries, Settings(method="generalised-mean"), matrix)
    assert (round(found.value, 5), round(found.u, 5)) == (6.67430, 0.00015)


def test_the_official_equivalences_of_ccqm_k88():
    folder, assigned = shared("published/ccqm-k88-lead"), Assigned(Decimal("197.2"), 0.45)
    entries = [
        Entry(
            Decimal(row["value"]), float(row["U"]) / float(row["k"]), row["lab"], assigned=assigned
        )
        for row in rows_of(folder / "results.csv")
    ]
    found = consensus(entries, Settings(method="assigned"))
    assert (found.value, found.u) == (197.2, 0.45)
    assert {
        e.participant: (round(e.d, 2), round(e.U, 2)) for e in found.degrees_of_equivalence
    } == {
        row["lab"]: (float(row["d_official"]), float(row["U_official"]))
        for row in rows_of(folder / "expected.csv")
    }


def drifting(model="quadratic", u=None, **fields):
    defaults = {
        "results": simulated.results(WHOSE, [VALUES]),
        "monitoring": simulated.monitoring([MONITORING], u),
        "drift": artefact.Drift(model=model),
        "correlations": (artefact.Correlation(first="B", second="E", r=Decimal("-0.4")),),
        "exclusions": (artefact.Exclusion(participant="F", reason="A fault"),),
    }
    return simulated.trials(1, **defaults | fields)


def by_polyfit():
    """x and V of `drifting()`: NumPy scales a fit's covariance by its residuals."""
    days = np.array(list(DAYS.values()))
    coefficients, covariance = np.polyfit(MONITORED, MONITORING, 2, cov=True)
    change = np.vander(days, 3) - np.vander([days.mean()], 3)
    v = np.diag(np.square(list(LABS.values())))
    v[1, 4] = v[4, 1] = -0.4 * LABS["B"] * LABS["E"]
    return VALUES - change @ coefficients, v + change @ covariance @ change.T


@pytest.mark.parametrize(
    "method",
    ["weighted-mean", "lcs", "mean", "dersimonian-laird", "mandel-paule", "generalised-mean"],
)
def test_a_weighted_sum_propagates_the_full_covariance(method):
    (point,), (x, v) = evaluate(drifting(), method).points, by_polyfit()
    results = point.degrees_of_equivalence
    v += np.eye(6) * (point.tau or 0) ** 2
    strengths = {"mean": np.ones(5), "generalised-mean": np.linalg.inv(v[:5, :5]).sum(axis=0)}
    weights = np.append(strengths.get(method, 1 / v.diagonal()[:5]), 0)
    weights /= weights.sum()
    deviation = np.eye(6) - weights
    assert [each.value - each.drift_correction for each in results] == pytest.approx(VALUES)
    assert (point.value, point.u**2) == pytest.approx((weights @ x, weights @ v @ weights))
    assert [each.d for each in results] == pytest.approx(deviation @ x)
    assert [each.U**2 / 4 for each in results] == pytest.approx(
        np.diag(deviation @ v @ deviation.T)
    )
    pairs = [v[i, i] + v[j, j] - 2 * v[i, j] for i, j in combinations(range(6), 2)]
    assert [each.U**2 / 4 for each in pairwise(point, method)] == pytest.approx(pairs)
    assert point.drift.epoch == datetime(2025, 5, 1, 20)  # noqa: DTZ001 (the mean of the dates)


def test_the_median_draws_from_the_full_covariance():
    (point,), (x, v) = evaluate(drifting(), "median").points, by_polyfit()
    draws = np.random.default_rng(0).multivariate_normal(x, v, 100_000)
    medians = np.median(draws[:, :5], axis=1)
    assert point.u == pytest.approx(medians.std(), rel=0.02)
    expected = 2 * (draws - medians[:, None]).std(axis=0)
    assert [each.U for each in point.degrees_of_equivalence] == pytest.approx(expected, rel=0.02)


def test_the_fitted_line_is_the_function_that_corrects():
    line = fitted_line(drifting(), "S", Decimal(0), also=[START + timedelta(300)])
    days = [(day - START).days for day in line.dates]
    assert (days[0], days[-1]) == (0, 300)
    assert line.values == pytest.approx(np.polyval(np.polyfit(MONITORED, MONITORING, 2), days))
    through = fitted_line(drifting("interpolated", 0.3), "S", Decimal(0))
    assert (through.values, through.u) == (pytest.approx(MONITORING), pytest.approx([0.3] * 7))


def test_a_result_with_no_date_takes_the_middle_of_its_own_loops_visit():
    snapshot = drifting(
        series=(simulated.series("S"), simulated.series("T")),
        drift=artefact.Drift(model="linear", series=("S",)),
    )
    undated = (replace(snapshot.results[0], measured_on=None), *snapshot.results[1:])
    visits = tuple(
        artefact.Visit(
            participant="A",
            measure_from=date(2025, month, 4),
            measure_to=date(2025, month, 18),
            artefacts=(key,),
        )
        for month, key in ((1, "S"), (6, "T"))
    )
    assert evaluate(replace(snapshot, results=undated, circulation=visits)) == evaluate(snapshot)


def test_under_a_correction_the_stability_term_is_the_scatter_about_the_fit():
    plain, added = (
        evaluate(drifting("linear", stability_term=term)).points[0] for term in (False, True)
    )
    scatter = np.polyfit(MONITORED, MONITORING, 1, full=True)[1][0] / 5
    assert added.degrees_of_equivalence[0].u ** 2 - plain.degrees_of_equivalence[
        0
    ].u ** 2 == pytest.approx(scatter)


@pytest.mark.parametrize("name", ["masses", "loops"])
def test_leaving_one_out_predicts_the_exclusion(name):
    snapshot = case(name)
    point = evaluate(snapshot).points[-1]
    rows = leave_one_out(point, snapshot.method, snapshot=snapshot)
    assert len(rows) == sum(each.in_reference for each in point.degrees_of_equivalence)
    for row in rows:
        exclusion = artefact.Exclusion(participant=row.participant, reason="A test")
        again = evaluate(replace(snapshot, exclusions=(exclusion,))).points[-1]
        own = next(e for e in again.degrees_of_equivalence if e.participant == row.participant)
        assert (row.value, row.u, row.d, row.U) == pytest.approx(
            (again.value, again.u, own.d, own.U)
        )


def test_own_samples_carry_their_uncertainty_into_pairs_and_the_link():
    earlier = artefact.EarlierEquivalence(
        participant="Laboratory 1", series="CO2", point=None, d=Decimal("0.1"), U=Decimal("0.2")
    )
    link = artefact.Link(earlier_comparison="K1", equivalences=(earlier,))
    (point,) = evaluate(replace(case("cylinders"), link=link)).points
    first, second = point.degrees_of_equivalence[:2]
    pair, linked = pairwise(point, "assigned")[0], point.link.degrees_of_equivalence
    assert (point.value, point.own_samples) == (None, True)
    assert (pair.d, pair.U) == pytest.approx((first.d - second.d, np.hypot(first.U, second.U)))
    assert (linked[0].d, linked[0].U) == pytest.approx((0.1, 0.2))
    assert (linked[1].d, linked[1].U) == pytest.approx((0.1 - pair.d, np.hypot(0.2, pair.U)))


def test_an_assigned_angle_is_compared_on_its_own_branch():
    angle = replace(simulated.series("S"), period=Decimal(360))
    assigned = artefact.AssignedValue(
        series="S", point=Decimal(0), value=Decimal(-260), U=Decimal(1)
    )
    snapshot = simulated.trials(
        1, series=(angle,), results=simulated.results(WHOSE, [VALUES]), assigned=(assigned,)
    )
    (point,) = evaluate(snapshot, "assigned").points
    assert [each.d for each in point.degrees_of_equivalence] == pytest.approx(VALUES - 100)
