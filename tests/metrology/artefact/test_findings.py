from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from apps.metrology.artefact.findings import drift_findings
from apps.metrology.artefact.stability import assess_stability
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.artefact.simulated import MONITORED, case

TREND = np.array(MONITORED) / 240


def finding(values, u=None, days=MONITORED):
    snapshot = simulated.trials(len(values), monitoring=simulated.monitoring(values, u, days=days))
    return drift_findings(snapshot)[0]


def test_uncorrected_drift_is_said_first_and_with_each_suspect():
    result = evaluate(replace(case("drift"), drift=None))
    assert result.notes[0] == result.warnings[0]
    assert result.notes[0].startswith("The monitoring of magnitude shows significant drift")
    assert "up to 0.71 %" in result.notes[0]
    assert result.suspects
    for suspect in result.suspects:
        assert suspect.finding.startswith("Uncorrected drift of magnitude may explain this")
        assert "drift" not in suspect.where


def test_corrected_drift_is_found_and_is_no_warning():
    result = evaluate(case("drift"))
    assert [(each.significant, each.corrected) for each in result.drift_findings] == [(True, True)]
    assert result.warnings == ()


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
