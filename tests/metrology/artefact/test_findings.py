from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from scipy import stats

from apps.metrology.artefact.findings import drift_findings, warnings
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.artefact.simulated import MONITORED, case

TREND = np.array(MONITORED) / 240


def finding(values, u=None, days=MONITORED):
    snapshot = simulated.trials(len(values), monitoring=simulated.monitoring(values, u, days=days))
    return drift_findings(snapshot)[0]


def test_two_results_with_their_repeatability_are_tested_by_their_difference():
    found = finding([[10, 7]], u=1, days=(0, 30))
    assert found.p_value == pytest.approx(2 * stats.norm.sf(3 / 2**0.5))
    assert found.description.endswith("(p = 0.034): its results differ by up to 3.0 V.")


@pytest.mark.parametrize("values", [[10, 10.5, 8, 6], [10, 14, 13, 10], [10, 10, 10, 10.1]])
def test_more_results_take_twice_the_lesser_p_value_of_the_weighted_slope_and_chi_squared(values):
    days, u = (0, 10, 50, 70), np.array([0.5, 1, 2, 1.5])
    rows = simulated.monitoring([values], days=days)
    rows = tuple(replace(row, u=simulated.exact(own)) for row, own in zip(rows, u, strict=True))
    (found,) = drift_findings(simulated.trials(1, monitoring=rows))
    (slope, _), covariance = np.polyfit(days, values, 1, w=1 / u, cov="unscaled")
    trend = 2 * stats.norm.sf(abs(slope) / covariance[0, 0] ** 0.5)
    steps = stats.chi2.sf((((values - np.average(values, weights=u**-2)) / u) ** 2).sum(), 3)
    assert found.p_value == pytest.approx(min(2 * trend, 2 * steps, 1))


@pytest.mark.parametrize(
    "values",
    [
        [[5.01, 5.32, 5.23, 5.64], [7.41, 7.02, 7.93, 8.24]],  # the common change decides
        [[5.01, 5.32, 5.23, 5.64], [9.01, 8.02, 7.23, 6.04]],  # one point does
        [[5.01, 5.32, 5.23, 5.64], [7.71, 7.32, 7.43, 7.04]],  # Simes's second rank does
    ],
)
def test_a_series_takes_twice_the_lesser_p_value_of_its_points_and_their_common_change(values):
    days = (0, 30, 60, 90)
    least, other = sorted(stats.linregress(days, row).pvalue for row in values)
    common = stats.linregress(days, stats.zscore(values, axis=1).sum(axis=0)).pvalue
    expected = 2 * min(2 * least, other, common)
    assert finding(values, days=days).p_value == pytest.approx(expected)


def test_results_exactly_on_a_line_have_the_scatter_of_their_rounding():
    t = 0.1 * 2**0.5 / (0.1 / 12**0.5)
    found = finding([[1.3, 1.2, 1.1]], days=(0, 30, 60))
    assert found.p_value == pytest.approx(2 * stats.t.sf(t, 1))


def test_a_point_with_too_little_monitoring_is_passed_over():
    first, second = (simulated.monitoring([[1, 9], [1, 9]], u, days=(0, 30)) for u in (None, 1))
    one_day = simulated.monitoring([[1, 9]], 1, days=(0, 0))
    assert drift_findings(simulated.trials(2, monitoring=first)) == ()
    assert drift_findings(simulated.trials(1, monitoring=one_day)) == ()
    assert drift_findings(simulated.trials(2, monitoring=first[:2] + second[2:]))[0].significant


def test_drift_that_is_not_significant_is_no_warning():
    stable = simulated.monitoring([[1, 2]], 1, days=(0, 30))
    assert warnings(simulated.trials(1, monitoring=stable)) == ()


def test_uncorrected_drift_is_said_first_and_with_each_suspect():
    result = evaluate(replace(case("drift"), drift=None))
    assert result.notes[0] == result.warnings[0]
    assert result.notes[0].startswith("The monitoring of magnitude shows significant drift")
    assert "up to 0.71 %" in result.notes[0]
    assert result.suspects
    for suspect in result.suspects:
        assert suspect.finding.startswith("Uncorrected drift of magnitude may explain this")
        assert suspect.caution.startswith("Uncorrected drift")
        assert "drift" not in suspect.where


def test_corrected_drift_is_found_and_is_no_warning():
    result = evaluate(case("drift"))
    assert [(each.significant, each.corrected) for each in result.drift_findings] == [(True, True)]
    assert result.warnings == ()
    first, *others = case("drift").results
    blunder = replace(case("drift"), results=(replace(first, value=2 * first.value), *others))
    assert {each.caution for each in evaluate(blunder).suspects} == {""}


def test_steps_count_as_drift_where_the_repeatability_is_stated():
    assert len(evaluate(replace(case("masses"), drift=None)).warnings) == 2


def test_a_chance_p_value_among_many_points_is_no_drift():
    values = np.random.default_rng(0).normal(100, 1, (62, 7))
    snapshot = simulated.trials(62, monitoring=simulated.monitoring(values))
    assert any(each.drifts for each in assess_stability(snapshot))
    assert not finding(values).significant


def test_rounded_values_that_happen_to_line_up_are_no_drift():
    values = [[1.1, 1.2, 1.3], *[[1.2, 1.1, 1.2], [1.2, 1.3, 1.2]] * 10]
    assert not finding(values, days=(0, 30, 60)).significant


def test_drift_is_found_at_one_point_of_many_and_spread_thinly_over_all():
    noise = np.random.default_rng(0).normal(100, 1, (62, 7))
    assert finding(noise + TREND).significant
    noise[-1] += 40 * TREND
    assert finding(noise).significant


@pytest.mark.parametrize(("shared", "stated"), [(0, False), (3, False), (0, True), (3, True)])
def test_a_stable_artefact_seldom_raises_the_alarm(shared, stated):
    """Also where all points move together with each mounting."""
    random, u = np.random.default_rng(1), np.hypot(1, shared) if stated else None
    alarms = [
        finding(random.normal(100, 1, (12, 7)) + random.normal(0, shared, 7), u).significant
        for _ in range(250)
    ]
    print(f"False alarms: {100 * np.mean(alarms):.1f} %")
    assert np.mean(alarms) <= 0.07


def relinked(**changes):
    link = case("drift").link
    rows = tuple(replace(each, **changes) for each in link.equivalences)
    return evaluate(replace(case("drift"), link=replace(link, equivalences=rows)))


def test_an_absolute_link_on_a_relative_series_opens_with_a_warning():
    result = relinked(reference=None)
    assert "carried over as absolute figures" in result.warnings[0]
    assert result.points[0].link.earlier[1].U == 0.279


def test_linking_laboratories_that_disagree_are_noted():
    snapshot = case("drift")
    first, *others = snapshot.link.equivalences
    link = replace(snapshot.link, equivalences=(replace(first, d=Decimal(1)), *others))
    notes = evaluate(replace(snapshot, link=link)).notes
    assert any(n.startswith("magnitude at 10 Hz: The linking laboratories disagree") for n in notes)


def test_a_model_that_the_monitoring_does_not_follow_is_noted():
    snapshot = case("masses")
    notes = evaluate(replace(snapshot, drift=replace(snapshot.drift, model="linear"))).notes
    assert any("do not follow the linear drift" in note for note in notes)
