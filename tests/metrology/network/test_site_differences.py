from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.evaluation import evaluate
from apps.metrology.network.site_differences import site_differences
from apps.metrology.network.snapshot import Exclusion
from tests.metrology.network.networks import network, observation


def covariance(snapshot, result):
    """V, as the method's description gives it. With ρ = 0.75, a missing r counts as u/2."""
    seen = snapshot.observations
    shared = {}
    for one in seen:
        if not any(each.drops(one) for each in snapshot.exclusions):
            term = max(0, float(one.u**2 - (one.reproducibility or one.u / 2) ** 2))
            shared[one.instrument] = min(term, shared.get(one.instrument, term))
    matrix = np.array(
        [[shared[a.instrument] * (a.instrument == b.instrument) for b in seen] for a in seen]
    )
    np.fill_diagonal(matrix, [one.u**2 for one in result.observations])
    return matrix


@pytest.mark.parametrize("method", ["unweighted", "correlated"])
def test_the_uncertainty_is_that_of_moving_each_observation_in_turn(method):
    snapshot = read_folder(CASES / "simulated-tmgo")
    dropped = snapshot.observations[5]
    exclusions = (
        Exclusion(instrument="AG-4", reason="A blunder."),
        Exclusion(instrument=dropped.instrument, site=dropped.site, reason="An earthquake."),
    )
    snapshot = replace(snapshot, exclusions=exclusions)

    def differences(observations):
        found = evaluate(replace(snapshot, observations=tuple(observations)), method)
        values = {one.site: one.value for one in found.reference_values}
        return np.array([one.g - values[one.site] for one in found.observations])

    seen, result = snapshot.observations, evaluate(snapshot, method)
    plain = differences(seen)
    moved = [differences(replace(o, g=o.g + 100) if o is one else o for o in seen) for one in seen]
    gains = (np.array(moved) - plain).T / 100
    expected = 2 * np.sqrt(np.diag(gains @ covariance(snapshot, result) @ gains.T))
    found = site_differences(snapshot, result)
    assert [one.d for one in found] == pytest.approx(plain)
    assert [one.U for one in found] == pytest.approx(expected, rel=1e-6)


def test_with_one_observation_each_it_is_the_degree_of_equivalence():
    snapshot = read_folder(CASES / "coomet-m-g-s1")
    result = evaluate(snapshot)
    for one, degree in zip(
        site_differences(snapshot, result), result.degrees_of_equivalence, strict=True
    ):
        assert (one.d, one.U) == pytest.approx((degree.d, degree.U), abs=1e-6)


def test_an_observation_that_alone_sets_its_sites_value_differs_by_exactly_nothing():
    snapshot = read_folder(CASES / "coomet-m-g-s1")
    snapshot = replace(snapshot, exclusions=(Exclusion(instrument="GBT", reason="A test."),))
    outside, alone = site_differences(snapshot, evaluate(snapshot))
    assert (alone.d, alone.U, alone.En) == (0, 0, None)
    assert (round(outside.d, 1), round(outside.U, 1)) == (-21.5, 23.2)


def test_a_link_adds_its_uncertainty():
    snapshot = read_folder(CASES / "simulated-onsala")
    sure = replace(snapshot.link, agreed_d=Decimal(0), agreed_u=Decimal(0))
    first, second = (
        site_differences(one, evaluate(one))
        for one in (
            replace(snapshot, link=link) for link in (sure, replace(sure, agreed_u=Decimal(3)))
        )
    )
    assert [b.U**2 - a.U**2 for a, b in zip(first, second, strict=True)] == pytest.approx(
        [36] * len(first)
    )


def test_an_observation_whose_site_or_instrument_has_no_solution_is_passed_over():
    rows = [observation(*names, g) for names, g in (("AQ", 5), ("CP", 5), ("AP", 0), ("BP", 4))]
    exclusions = tuple(Exclusion(instrument=i, site=site, reason="X") for i, site in ("AQ", "CP"))
    snapshot = network(rows, exclusions=exclusions)
    assert [one.d for one in site_differences(snapshot, evaluate(snapshot))] == [-2, 2]
