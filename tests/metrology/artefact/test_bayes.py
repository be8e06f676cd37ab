import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from apps.metrology.artefact.bayes.effects import Gaussian, Laplace
from apps.metrology.artefact.bayes.posterior import density, posterior
from apps.metrology.artefact.diagnostics import density_of
from apps.metrology.artefact.estimators import Sample
from tests.metrology.artefact.comparisons import one_point

X, U = np.array([10.0, 10.4, 9.1, 11.9, 10.2, 14.0]), np.array([0.2, 0.5, 0.3, 0.4, 1.0, 0.1])
INSIDE = np.arange(6) < 5


def gaussian_by_scipy(x, u, members):
    """With exact σ, μ integrates in closed form, and SciPy's `quad` does τ."""
    x, v = x[members], u[members] ** 2
    scale = 1.4826 * np.median(abs(x - np.median(x))) or np.median(u[members])

    def integral(function):
        def weighted(log_tau):
            tau = math.exp(log_tau)
            w = 1 / (v + tau**2)
            mean = w @ x / w.sum()
            likelihood = np.sqrt(w.prod() / w.sum()) * np.exp(-w @ (x - mean) ** 2 / 2)
            return function(tau, mean, 1 / w.sum()) * likelihood * tau / (1 + (tau / scale) ** 2)

        return integrate.quad(weighted, -30, 30, points=[-3, 0, 3], epsabs=0, limit=200)[0]

    total = integral(lambda *_: 1)
    return lambda function: integral(function) / total


@pytest.mark.parametrize(
    ("x", "u", "members"),
    [
        (X, U, INSIDE),
        (X[:3], U[:3], INSIDE[:3]),  # the variance of μ barely converges
        (np.array([5.0, 5, 5, 6]), np.array([0.001, 0.5, 0.3, 4]), INSIDE[:4]),  # MAD = 0
    ],
)
def test_the_gaussian_model_is_within_its_stated_error_of_adaptive_integration(x, u, members):
    found, mean_of = (
        posterior(Sample(x=x, u=u, members=members), Gaussian()),
        gaussian_by_scipy(x, u, members),
    )
    value = mean_of(lambda tau, mean, variance: mean)
    spread = math.sqrt(mean_of(lambda tau, mean, variance: variance + (mean - value) ** 2))

    def quantile(level, extra):
        def below(at, tau, mean, variance):
            return math.erfc((mean - at) / math.sqrt(2 * (variance + extra(tau)))) / 2

        return lambda at: mean_of(lambda *given: below(at, *given)) - level

    ends = [optimize.brentq(quantile(p, lambda tau: 0), 0, 20, xtol=1e-8) for p in (0.025, 0.975)]
    below = quantile(0, lambda tau: tau**2 + u[-1] ** 2)
    U = optimize.brentq(lambda h: below(value + h) - below(value - h) - 0.95, 0, 20, xtol=1e-8)
    assert 0 < found.numerical_error < 0.005 * max(spread, U)
    assert (
        found.value,
        found.u,
        found.tau,
        *found.interval,
        found.half_widths[-1],
    ) == pytest.approx(
        (value, spread, mean_of(lambda tau, *_: tau), *ends, U), abs=found.numerical_error
    )


@pytest.mark.parametrize(
    ("r", "tau", "sigma"), [(0.3, 1, 1), (-4, 2, 0.1), (9, 0.5, 1), (1, 0.02, 3)]
)
def test_the_laplace_effect_plus_an_error_is_their_convolution(r, tau, sigma):
    effect, error = stats.laplace(scale=tau / math.sqrt(2)), stats.norm(scale=sigma)
    shifts = np.linspace(-30 * tau, 30 * tau, 200_001)
    tail, height = (
        np.trapezoid(effect.pdf(shifts) * f(r - shifts), shifts) for f in (error.sf, error.pdf)
    )
    given = np.array([[r], [tau], [sigma]], dtype=float)
    assert np.ravel(Laplace().tail(*given)) == pytest.approx([tail, height], rel=1e-6)
    assert np.exp(Laplace().log_density(*given)) / math.sqrt(2) == pytest.approx([height], rel=1e-6)


@pytest.mark.parametrize("effects", [Gaussian(), Laplace()], ids=["gauss", "laplace"])
def test_degrees_of_freedom_agree_with_importance_sampling_of_the_model_as_written(effects):
    """Nothing is integrated by hand here: λ and σ are drawn, and μ has a Gaussian likelihood."""
    dof, draws = np.array([2, 5, 1.5, 3, 30, 1]), 400_000
    found = posterior(Sample(x=X, u=U, members=INSIDE, dof=dof), effects)
    random, x, u, nu = np.random.default_rng(1), X[:5, None], U[:5, None], dof[:5, None]
    tau = 1.4826 * 0.2 * abs(random.standard_cauchy(draws))
    sigma = u * np.sqrt(nu / random.chisquare(nu, (5, draws)))
    # A Laplace effect is a Gaussian one whose variance is exponential.
    mixing = (
        random.exponential(size=(6, draws)) if isinstance(effects, Laplace) else np.ones((6, 1))
    )
    w = 1 / (tau**2 * mixing[:5] + sigma**2)
    mean = (w * x).sum(0) / w.sum(0)
    weights = np.sqrt(w.prod(0) / w.sum(0)) * np.exp(-(w * (x - mean) ** 2).sum(0) / 2)
    weights *= (sigma / (1 + (sigma / 0.4) ** 2)).prod(0)  # the prior, over the draws' 1/σ
    weights /= weights.sum()
    value = weights @ mean
    spread = math.sqrt(weights @ (1 / w.sum(0) + (mean - value) ** 2))
    assert found.value == pytest.approx(value, abs=0.01 * spread)
    assert (found.u, found.tau) == pytest.approx((spread, weights @ tau), rel=0.02)
    for own, U_d in zip([*sigma, U[5]], found.half_widths, strict=True):
        drawn = random.normal(mean, np.sqrt(1 / w.sum(0) + tau**2 * mixing[5] + own**2))
        assert weights @ (abs(drawn - value) <= U_d) == pytest.approx(0.95, abs=0.003)


def test_a_point_has_its_posteriors_figures_in_the_unit_of_the_results():
    found = posterior(Sample(x=X, u=U, members=INSIDE), Gaussian())
    point = one_point("bayes-gauss", (10 * X).tolist(), 10 * U, outside=[5])
    expected = [found.value, found.u, found.tau, found.numerical_error, *found.half_widths]
    figures = [point.value, point.u, point.tau, point.numerical_error]
    figures += [each.U for each in point.degrees_of_equivalence]
    assert figures == pytest.approx(10 * np.array(expected), rel=1e-4)


def test_a_far_outlier_with_few_degrees_of_freedom_is_ascribed_to_its_own_sigma():
    x = np.array([0.1, -0.1, 0, 0.05, -0.05, 1000])
    sample = Sample(x=x, u=np.full(6, 0.1), members=np.full(6, True), dof=np.full(6, 1.0))
    found = posterior(sample, Gaussian())
    assert abs(found.value) < 0.001 < found.u < 0.2
    assert found.half_widths[5] > 1000 > 1 > found.half_widths[0]


def test_the_density_has_the_posteriors_mass_mean_and_interval():
    sample, values = Sample(x=X, u=U, members=INSIDE), np.linspace(0, 20, 2001)
    found, heights = posterior(sample, Laplace()), density(sample, Laplace(), values)
    below = integrate.cumulative_trapezoid(heights, values, initial=0)
    assert (below[-1], np.trapezoid(values * heights, values)) == pytest.approx(
        (1, found.value), rel=1e-3
    )
    assert np.interp(found.interval, values, below) == pytest.approx([0.025, 0.975], abs=2e-4)


@pytest.mark.parametrize("method", ["bayes-gauss", "bayes-laplace", "linear-pool"])
def test_a_point_gives_its_density_again_with_any_expansion(method):
    point = one_point(method, X.tolist(), U, outside=[5], expand="2")
    deviations, heights = density_of(point, method)
    below = integrate.cumulative_trapezoid(heights, deviations)
    low, high = np.interp(point.interval, point.value + deviations[1:], below)
    assert high - low == pytest.approx(0.95, abs=0.002)
    assert density_of(one_point("mean", X.tolist(), U), "mean") is None


@pytest.mark.parametrize("method", ["bayes-gauss", "bayes-laplace"])
def test_no_seed_matters_and_two_results_are_too_few(method):
    assert one_point(method, X.tolist(), U, seed=1) == one_point(method, X.tolist(), U, seed=2)
    problem = one_point(method, [1, 2, 3], [1, 1, 1], outside=[2]).problem
    assert "needs 3 results in the reference, and has only 2. Use: weighted-mean, lcs," in problem
    assert "bayes" not in problem.partition("Use:")[2]
