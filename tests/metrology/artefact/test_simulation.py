"""The bootstrap and the median against plain versions, and `power-moderated` by hand."""

import math

import numpy as np
import pytest
from scipy import optimize

from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.medians import column_medians
from tests.metrology.artefact.comparisons import one_point
from tests.metrology.network.networks import D

X, U = np.array([10.0, 10.4, 9.1, 11.9, 10.2, 12.0]), np.array([0.2, 0.5, 0.3, 0.4, 1.0, 0.1])


def plain_tau_squared(method, x, v):
    def chi_squared(tau_squared):
        w = 1 / (v + tau_squared)
        return (w * (x - np.average(x, 0, w)) ** 2).sum(0)

    if method == "dersimonian-laird":
        s1, s2 = (1 / v).sum(0), (1 / v**2).sum(0)
        return np.maximum((chi_squared(0) - 4) / (s1 - s2 / s1), 0)
    low, high = np.zeros(x.shape[1]), x.var(0, ddof=1)
    for _ in range(20):
        above = chi_squared(middle := (low + high) / 2) > 4
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return low


@pytest.mark.parametrize("method", ["dersimonian-laird", "mandel-paule"])
@pytest.mark.parametrize("dof", [math.inf, 3])
def test_the_bootstrap_agrees_with_the_manuals_steps_on_other_draws(method, dof):
    entries = [Entry(D(X[i].item()), U[i], f"L{i}", "Out" * (i == 5), dof) for i in range(6)]
    point = consensus(entries, Settings(method=method, bootstrap_replicates=100_000))
    random, count, t2, v = np.random.default_rng(7), 100_000, point.tau**2, U[:5, None] ** 2
    s1, s2, s3 = ((U[:5] ** (-2 * r)).sum() for r in (1, 2, 3))
    rate = s1 - s2 / s1
    mean, variance = (
        4 + rate * t2,
        8 + 4 * rate * t2 + 2 * (s2 - 2 * s3 / s1 + s2**2 / s1**2) * t2**2,
    )
    drawn = np.maximum(random.gamma(mean**2 / variance, variance / mean, count) - 4, 0) / rate
    x = random.normal(0, np.sqrt(v + drawn))
    v = v * (dof / random.chisquare(dof, x.shape) if dof < math.inf else np.ones(x.shape))
    references = np.average(x, 0, 1 / (v + plain_tau_squared(method, x, v)))
    inside = np.quantile(abs(x - references), 0.95, axis=1)
    outside = 1.96 * math.sqrt(U[5] ** 2 + t2 + references.var())
    found = [each.U_bootstrap for each in point.degrees_of_equivalence]
    assert found[:5] == pytest.approx(inside, rel=0.02)
    assert found[5] == pytest.approx(outside, rel=0.005)


def test_the_power_moderated_mean_where_the_sample_variance_sets_the_scale():
    x, u = np.array([0, 1, 2, 20.0]), np.array([1, 1, 1, 10.0])

    def excess(tau_squared):
        w = 1 / (u**2 + tau_squared)
        return w @ (x - np.average(x, weights=w)) ** 2 - 3

    v = u**2 + optimize.brentq(excess, 0, 100, xtol=1e-14)
    alpha, sample_variance = 1.25, (405 - 23**2 / 4) / 3
    assert sample_variance > 4 / (1 / v).sum()
    p = v ** (-alpha / 2) * sample_variance ** (alpha / 2 - 1)
    point = one_point("power-moderated", x.tolist(), u)
    assert (point.value, point.u**2) == pytest.approx((p @ x / p.sum(), 1 / p.sum()))
    assert point.tau**2 == pytest.approx(v[0] - 1)
    expected = 2 * np.sqrt((1 - 2 * p / p.sum()) * u**2 + 1 / p.sum())
    assert [each.U for each in point.degrees_of_equivalence] == pytest.approx(expected)


@pytest.mark.parametrize("count", range(1, 28))
def test_column_medians_are_numpys(count):
    random = np.random.default_rng(count)
    draws, (scale, shift) = random.normal(size=(count + 1, 5100)), random.random((2, count + 1))
    expected = np.median((draws * scale[:, None] + shift[:, None])[1:], axis=0)
    assert (column_medians(draws, scale, shift, np.arange(1, count + 1)) == expected).all()


def test_the_bootstrap_draws_the_uncertainty_of_a_result_whose_neighbours_are_exact():
    def U95(dof):
        entries = [Entry(D(0), 1.0, "A", dof=dof), Entry(D(0), 1.0, "B"), Entry(D(0), 1.0, "C")]
        point = consensus(entries, Settings(method="dersimonian-laird"))
        return point.degrees_of_equivalence[0].U_bootstrap

    # A drawn u² = 1/χ²(1) is mostly above 1, so A weighs less and lies further from the mean.
    assert U95(1) > 1.03 * U95(math.inf)
