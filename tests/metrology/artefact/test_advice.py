import math

import numpy as np
import pytest
from scipy import stats

from apps.metrology.artefact.advice import advice_on, advise
from apps.metrology.artefact.consensus import Entry
from tests.metrology.artefact.comparisons import METHODS, one_point
from tests.metrology.network.networks import D

BELL = stats.norm.ppf(np.linspace(0.05, 0.95, 12))


def entries(values, u=1.0):
    return [Entry(D(float(value)), u, f"L{index}") for index, value in enumerate(values)]


@pytest.mark.parametrize(
    ("values", "u", "failed", "first"),
    [
        (BELL, 1, [False, False, False], "weighted-mean"),
        (5 * BELL, 1, [True, False, False], "bayes-gauss"),
        ([*BELL, -15, 15], 1, [True, False, True], "bayes-laplace"),
        ([*BELL, 15, 20, 30], 1, [True, True, True], "median"),
        ([*BELL, -15, 15], 10, [False, False, True], "median"),
    ],
)
def test_each_pattern_leads_to_its_methods(values, u, failed, first):
    advice = advise(entries(values, u))
    assert ([each.failed for each in advice.checks], advice.suited[0]) == (failed, first)


def test_the_p_values_of_five_results():
    x, u = np.array([10, 11, 12, 14, 20]), np.array([1, 2, 1, 0.5, 4])
    rows = [Entry(D(x[i].item()), u[i], f"L{i}") for i in range(5)]
    _, symmetry, normality = advise(rows).checks
    # The mean is 1.4 from the median, and the results 2.6 on average.
    statistic = math.sqrt(5) * 1.4 / (math.sqrt(math.pi / 2) * 2.6)
    assert symmetry.p_value == pytest.approx(2 * stats.norm.sf(statistic / 0.5708**0.5), rel=1e-4)
    assert normality.p_value == pytest.approx(stats.shapiro((x - 12) / u).pvalue)
    mirrored = advise([row._replace(value=-row.value) for row in rows]).checks
    assert mirrored[1].p_value == pytest.approx(symmetry.p_value)
    assert [each.finding for each in advise(rows).checks[:2]] == [
        "The results scatter more than their stated uncertainties explain.",
        "They show no lean to one side.",
    ]


def test_a_point_with_no_reference_value_gets_no_advice():
    assert advice_on(one_point("lcs", [0, 9], [1, 1])) is None


def test_the_test_of_symmetry_seldom_fails_on_gaussian_results():
    random = np.random.default_rng(1)
    alarms = [advise(entries(random.normal(size=25))).checks[1].failed for _ in range(600)]
    assert 0.015 < np.mean(alarms) < 0.07


def test_it_names_only_methods_that_can_take_the_results():
    correlation = np.eye(12) * 0.9 + 0.1
    assert advise(entries(5 * BELL), correlation).suited == ("dersimonian-laird", "mandel-paule")
    assert advise(entries(BELL), correlation).suited[0] == "generalised-mean"
    two = advise(entries([0, 9]))
    assert (two.checks[2].finding, two.suited[0]) == (
        "The test needs 5 results.",
        "dersimonian-laird",
    )
    assert advise(entries([1])).suited == ()
    assert advise(entries([1] * 6)).checks[1].finding == "All values are equal."


@pytest.mark.parametrize("method", METHODS)
def test_it_depends_neither_on_the_method_nor_on_an_expansion(method):
    values = [*BELL.tolist(), 9, 99]
    point = one_point(method, values, [1] * 14, outside=[13], expand="1.5")
    found, expected = advice_on(point).checks, advise(entries(values[:13])).checks
    assert [each.p_value for each in found] == pytest.approx([each.p_value for each in expected])
