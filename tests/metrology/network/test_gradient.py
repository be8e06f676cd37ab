import numpy as np
import pytest
from scipy.optimize import curve_fit

from apps.metrology.errors import InputError
from apps.metrology.network.gradient import HeightDifference, fit_gradient
from tests.metrology.network.networks import D

MEASURED = [
    (0.25, 0.7, -143.2, 0.5),
    (0.7, 1.3, -187.6, 1),
    (0.25, 1.3, -329.4, 0.8),
    (1.3, 0.9, 124.1, 1),
]


def differences(rows):
    return [
        HeightDifference(from_m=D(low), to_m=D(high), dg=D(dg), u=D(u)) for low, high, dg, u in rows
    ]


@pytest.mark.parametrize("stated", [True, False])
def test_the_second_degree_equals_scipys_fit(stated):
    low, high, dg, u = np.array(MEASURED).T
    (a, b), covariance = curve_fit(
        lambda _, a, b: a * (high**2 - low**2) + b * (high - low),
        low,
        dg,
        sigma=u if stated else None,
        absolute_sigma=stated,
    )
    fit = fit_gradient(
        "P", differences([(*row[:3], row[3] if stated else None) for row in MEASURED]), 2
    )
    found = [float(getattr(fit.site, name)) for name in ("a", "b", "u_a", "u_b", "cov_ab")]
    assert found == pytest.approx([a, b, *covariance.diagonal() ** 0.5, covariance[0, 1]], rel=1e-5)
    assert fit.residuals == pytest.approx(dg - a * (high**2 - low**2) - b * (high - low), abs=1e-5)
    assert (fit.consistency is not None) == stated
    if stated:
        assert fit.consistency.chi_squared == pytest.approx(((fit.residuals / u) ** 2).sum())


def test_one_difference_gives_a_linear_site():
    site = fit_gradient("P", differences([(0.3, 0.8, -150, 1)]), 1).site
    assert (site.b, site.u_b, site.a, site.cov_ab) == (-300, 2, None, None)


@pytest.mark.parametrize(
    ("rows", "degree", "message"),
    [
        ([], 1, "needs 2 or more"),
        (MEASURED, 3, "must be 1 or 2"),
        ([(1, 1, 0, 1)], 1, "difference 1: both heights"),
        ([(0, 1, -300, 1), (0, 1, -300, None)], 1, "difference 2: the uncertainty is missing"),
        ([(0, 1, -300, 0)], 1, "greater than 0"),
        ([(0.2, 1.2, -300, 1), (0.4, 1, -180, 1)], 2, "another mid-height"),
    ],
)
def test_bad_input_is_named(rows, degree, message):
    with pytest.raises(InputError, match=message):
        fit_gradient("P", differences(rows), degree)
