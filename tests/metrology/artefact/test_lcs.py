from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import chdtri

from apps.metrology.artefact import lcs
from apps.metrology.artefact.lcs import largest_consistent_subsets
from tests.metrology.artefact.comparisons import one_point


def enumerated(x, u):
    """Every consistent subset of the largest size, with its chi-squared."""
    for size in range(len(x), 1, -1):
        subsets = np.array(list(combinations(range(len(x)), size)))
        values, w = x[subsets], u[subsets] ** -2
        chi_squared = (w * (values - np.average(values, 1, w, keepdims=True)) ** 2).sum(axis=1)
        passing = chi_squared <= chdtri(size - 1, 0.05)
        if passing.any():
            return dict(
                zip(map(tuple, subsets[passing].tolist()), chi_squared[passing], strict=True)
            )
    return {}


def check(x, u):
    """By the search alone, by tables and then the search, and by tables alone."""
    expected = enumerated(x, u)
    for cells in (0, 300, 30_000):
        with patch.object(lcs, "_LARGEST_TABLE", cells):
            found = [
                tuple(np.flatnonzero(mask)) for mask in largest_consistent_subsets(x, u, 10_000)
            ]
        assert sorted(found) == sorted(expected)
        assert [expected[subset] for subset in found] == pytest.approx(
            sorted(expected.values()), abs=1e-9
        )


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(st.lists(st.tuples(st.integers(-12, 12), st.sampled_from([0.1, 1, 2, 5])), max_size=9))
def test_equals_enumeration_with_equal_values_and_uncertainties(rows):
    check(*np.array(rows, dtype=float).reshape(-1, 2).T)


@pytest.mark.parametrize("block", [3, 256])
def test_equals_enumeration_on_scattered_results(block, monkeypatch):
    monkeypatch.setattr(lcs, "_BLOCK", block)
    random = np.random.default_rng(block)
    for trial in range(200):
        u = random.lognormal(0, random.choice([0.2, 1, 2]), random.integers(3, 13))
        x = random.normal(0, u * random.choice([1.5, 3]) + random.choice([0, 2]))
        x[0] += 9.8e8 * (trial % 5 == 0)
        check(x, u)


def test_ties_are_listed_up_to_the_stated_number():
    values, u = [0, 2.0, 4.2, 6.6, 50], [1] * 5
    point = one_point("lcs", values, u, outside=[4], max_ties=1)
    assert point.value == pytest.approx(1)
    assert [(tie.outside, tie.value) for tie in point.ties] == [(("L0", "L3"), pytest.approx(3.1))]
    assert point.more_ties
    assert not one_point("lcs", values, u, outside=[4], max_ties=2).more_ties


def test_there_is_no_value_if_no_two_agree():
    point = one_point("lcs", [0, 10, 20], [1, 1, 1])
    assert (point.value, point.degrees_of_equivalence) == (None, ())
    assert "No two results" in point.problem
