"""The drift function against NumPy's fit and by hand, and the dates that it is applied at."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.drift import dates_of, fitted_line
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.artefact.simulated import START
from tests.metrology.network.networks import D

# (day, value, u)
UNEVEN = [(0, 100.1, 0.1), (60, 101.7, 0.4), (110, 104.4, 0.2), (170, 105.9, 0.8), (240, 112, 0.3)]
STEPS = [(0, 10, 1), (100, 15, 1), (100, 20, 2), (200, 28, 1)]


def day(number):
    return START + timedelta(number)


def monitored(model, rows, days, epoch=None, **fields):
    """The laboratories A, B, … each report 50 with u = 1, on these days."""
    at = {"series": "S", "point": D(0)}
    return simulated.trials(
        1,
        drift=artefact.Drift(model=model, epoch=None if epoch is None else day(epoch)),
        monitoring=tuple(
            artefact.MonitoringResult(measured_on=day(t), value=D(value), u=D(u), **at)
            for t, value, u in rows
        ),
        results=tuple(
            artefact.Result(participant=lab, value=D(50), U=D(2), measured_on=day(t), **at)
            for lab, t in zip("ABCDEF", days, strict=False)
        ),
        **fields,
    )


def test_a_fit_weighs_each_monitoring_result_by_its_repeatability():
    snapshot = monitored("quadratic", UNEVEN, [20, 200], epoch=70)
    t, m, u = np.array(UNEVEN).T
    years = (t - 70) / 365.25
    coefficients, covariance = np.polyfit(years, m, 2, w=1 / u, cov="unscaled")
    fit = evaluate(snapshot).points[0].drift
    assert (fit.per_year, fit.value, fit.u_per_year**2) == pytest.approx(
        (*coefficients[1:], covariance[1, 1])
    )
    residuals = (m - np.polyval(coefficients, years)) / u
    assert (fit.consistency.chi_squared, fit.consistency.dof) == pytest.approx(
        (residuals @ residuals, 2)
    )
    first = np.vander(years[:1], 3)[0]
    assert fitted_line(snapshot, "S", D(0)).u[0] ** 2 == pytest.approx(first @ covariance @ first)


def test_interpolation_by_hand():
    # Day 100 has the weighted mean 16 with u² = 0.8, and starts the step of 12.
    (point,) = evaluate(monitored("interpolated", STEPS, [0, 50, 100, 200], epoch=0)).points
    results = point.degrees_of_equivalence
    assert [each.drift_correction for each in results] == pytest.approx([0, -3, -6, -18])
    assert [each.u_drift**2 for each in results] == pytest.approx([3, 0.45 + 3, 1.8 + 12, 2 + 12])
    assert [each.measured_on for each in results] == [day(0), day(50), day(100), day(200)]
    assert (point.drift.value, point.drift.per_year) == (pytest.approx(10), None)


def test_a_line_through_two_results_is_extrapolated_with_a_note():
    result = evaluate(monitored("linear", STEPS[:2], [100, 120], epoch=0))
    corrections = [each.drift_correction for each in result.points[0].degrees_of_equivalence]
    assert corrections == pytest.approx([-5, -6])
    assert "S: The drift is extrapolated beyond the monitoring for B." in result.notes
    assert not any("extrapolated" in n for n in evaluate(monitored("linear", STEPS, [9])).notes)


def test_corrected_results_are_compared_with_their_assigned_value():
    assigned = artefact.AssignedValue(series="S", point=D(0), value=D(44), U=D(2))
    snapshot = monitored("linear", STEPS[:2], [100], epoch=0, assigned=(assigned,))
    (own,) = evaluate(snapshot, "assigned").points[0].degrees_of_equivalence
    assert (own.d, own.U, own.in_reference) == (pytest.approx(1), pytest.approx(4), False)


def test_a_series_that_the_drift_does_not_name_is_not_corrected():
    snapshot = monitored("linear", UNEVEN, [20, 200], series=tuple(map(simulated.series, "ST")))
    snapshot = replace(snapshot, drift=artefact.Drift(model="linear", series=("T",)))
    result = evaluate(snapshot)
    assert (result.points[0].drift, result.points[0].value) == (None, 50)
    assert "not corrected for this drift" in result.warnings[0]
    assert fitted_line(snapshot, "S", D(0)) is None
    assert fitted_line(replace(snapshot, drift=None), "S", D(0)) is None


def test_each_point_has_the_line_of_its_own_monitoring():
    monitoring = simulated.monitoring([[1, 2], [7, 5]], 1, days=(0, 40))
    snapshot = simulated.trials(2, monitoring=monitoring, drift=artefact.Drift(model="linear"))
    assert fitted_line(snapshot, "S", D(1)).values[::40] == pytest.approx([7, 5])


@pytest.mark.parametrize(("visits", "expected"), [([(0, 5)], day(2)), ([(0, 5), (20, 25)], None)])
def test_an_undated_result_takes_the_middle_day_of_its_only_visit(visits, expected):
    circulation = tuple(
        artefact.Visit(participant="A", measure_from=day(start), measure_to=day(end))
        for start, end in visits
    )
    snapshot = monitored("linear", STEPS, [0], circulation=circulation)
    assert dates_of(snapshot)(replace(snapshot.results[0], measured_on=None)) == expected
