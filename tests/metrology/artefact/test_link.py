"""The link by hand. A, B and C have u = 1, 2 and 1."""

from dataclasses import replace

import numpy as np
import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.headline import equivalences
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact.comparisons import comparison
from tests.metrology.network.networks import D

RESULTS = {"A": [(100, 2)], "B": [(105, 4)], "C": [(97, 2)]}


def linked(earlier, results=RESULTS, reference=None, r=0, **fields):
    at = {"series": "S", "point": D(1), "reference": D(reference), "r": D(r)}
    rows = (
        artefact.EarlierEquivalence(participant=name, d=D(d), U=D(U), **at)
        for name, (d, U) in earlier.items()
    )
    link = artefact.Link(earlier_comparison="K1", equivalences=tuple(rows))
    return comparison(results, link=link, **fields)


def test_the_linking_laboratories_are_tested_against_each_other():
    # Their D − x differ by 3.5, with the variance 1 + 1 + 4 + 9.
    test = evaluate(linked({"A": (0.5, 2), "B": (2, 6)})).points[0].link.consistency
    assert (test.chi_squared, test.dof) == pytest.approx((3.5**2 / 15, 1))


@pytest.mark.parametrize(("points", "noted"), [(1, True), (2, False)])
def test_their_disagreement_is_noted_below_5_percent_over_the_number_of_points(points, noted):
    results = {name: rows * points for name, rows in RESULTS.items()}
    result = evaluate(linked({"A": (0, 2), "B": (13, 6)}, results))  # χ² = 64/15, p = 0.039
    assert any("disagree" in note for note in result.notes) == noted


def test_a_laboratory_outside_the_reference_does_not_link_and_the_pilot_study_is_not_linked():
    result = evaluate(linked({"A": (0.5, 2), "B": (2, 6)}, not_nmi="B"))
    assert (result.points[0].link.laboratories, result.pilot_study[0].link) == (("A",), None)
    assert "S: Outside the reference, and so not used for the link: B." in result.notes
    assert evaluate(linked({"B": (2, 6)}, not_nmi="B")).points[0].link is None


@pytest.mark.parametrize(("relative", "expected"), [(False, (1, 2)), (True, (-4, 8))])
def test_only_a_relative_series_is_scaled_and_U_by_the_size_of_the_ratio(relative, expected):
    snapshot = linked({"A": (1, 2)}, {"A": [(100, 3)]}, reference=-25, relative=relative)
    (earlier,) = evaluate(snapshot).points[0].link.earlier
    assert (earlier.d, earlier.U) == pytest.approx(expected)


def test_a_comparison_is_quoted_by_its_linked_equivalences():
    (point,) = evaluate(linked({"A": (0.5, 2)}), "mean").points
    quoted = equivalences(point)
    assert [each.d for each in quoted] == pytest.approx([0.5, 5.5, -2.5])
    assert [each.U**2 / 4 for each in quoted] == pytest.approx([1, 6, 3])
    assert equivalences(replace(point, link=None)) == point.degrees_of_equivalence


def test_a_bayesian_offset_takes_its_covariance_from_the_random_effects_weights():
    (point,) = evaluate(linked({"B": (0.5, 2)}), "bayes-gauss").points
    v = np.array([1, 4, 1]) + point.tau**2
    assert point.link.u**2 == pytest.approx(1 + v[1] + point.u**2 - 2 / (1 / v).sum())


def test_with_own_samples_the_offset_has_the_variance_of_both_equivalences():
    assigned = tuple(
        artefact.AssignedValue(series="S", point=D(1), participant=name, value=D(99), U=D(4))
        for name in RESULTS
    )
    link = evaluate(linked({"A": (0.5, 2)}, assigned=assigned), "assigned").points[0].link
    assert (link.offset, link.u**2) == pytest.approx((-0.5, 1 + 1 + 4))


def test_the_squares_of_a_results_two_correlations_must_sum_to_less_than_1():
    stated = (artefact.Correlation(first="B", second="C", r=D(0.6)),)
    assert evaluate(linked({"B": (0, 2)}, r=0.79, correlations=stated)).points[0].link
    with pytest.raises(InputError, match="link's correlations r are impossible"):
        evaluate(linked({"B": (0, 2)}, r=0.81, correlations=stated))
