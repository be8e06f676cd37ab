import numpy as np
import pytest
from scipy import stats

from apps.metrology.artefact.normality import shapiro_wilk


@pytest.mark.parametrize("n", [*range(4, 15), 40, 200, 2000])
def test_it_agrees_with_scipy(n):
    random = np.random.default_rng(n)
    outlier = np.append(np.zeros(n - 1), 1)
    for sample in (*random.normal(size=(20, n)), *random.standard_t(2, (20, n)), outlier):
        assert shapiro_wilk(sample) == pytest.approx(stats.shapiro(sample).pvalue, abs=1e-6)


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_unit_does_not_matter(scale):
    sample = np.array([1.0, 2.0, 2.5, 4.0, 9.0])
    assert shapiro_wilk(sample * scale) == pytest.approx(shapiro_wilk(sample))
