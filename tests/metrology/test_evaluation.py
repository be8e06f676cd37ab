from dataclasses import replace

import msgspec
import numpy as np
import pytest

from apps.metrology.artefact.diagnostics import pairwise
from apps.metrology.artefact.snapshot import AssignedValue
from apps.metrology.evaluation import DESIGNS, evaluate
from tests.metrology.artefact.comparisons import comparison
from tests.metrology.artefact.test_evaluation import RESULTS, link, monitoring
from tests.metrology.examples import example
from tests.metrology.network.networks import D, network, observation


@pytest.mark.parametrize(
    ("design", "method"), [(key, each.key) for key in DESIGNS for each in DESIGNS[key].all_methods]
)
def test_a_run_passes_through_json_unchanged(design, method):
    snapshot = example("simulated-onsala")
    if design == "artefact":
        extras = {"link": link(A=(1, 2)), "monitoring": monitoring(1, 3, 2), "stability_term": True}
        extras["assigned"] = tuple(
            AssignedValue(series="S", point=D(point), value=D(100 * point), U=D(1))
            for point in (1, 2)
        )
        is_enough = DESIGNS[design].method(method).fewest_results <= 2
        snapshot = comparison(RESULTS, not_nmi=["C"] * is_enough, **extras)
    shares = []
    result = evaluate(snapshot, method, lambda share, doing: shares.append(share))

    stored = msgspec.json.decode(msgspec.json.encode(snapshot), type=DESIGNS[design].snapshot_type)
    assert evaluate(stored, method) == result
    assert (
        msgspec.json.decode(msgspec.json.encode(result), type=DESIGNS[design].result_type) == result
    )
    assert 0 == shares[0] < shares[-1] <= 1


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    ("of_network", "of_artefacts"), [("weighted", "weighted-mean"), ("unweighted", "mean")]
)
def test_the_two_designs_agree_on_a_single_site(seed, of_network, of_artefacts):
    random = np.random.default_rng(seed)
    rows = {
        name: (round(random.normal(9.8e8, 5), 1), round(random.uniform(1, 9), 1))
        for name in "ABCDEFGH"[: random.integers(3, 9)]
    }
    observations = [observation(name, "P", g, u) for name, (g, u) in rows.items()]
    results = {name: [(g, 2 * u)] for name, (g, u) in rows.items()}

    adjusted = evaluate(network(observations, not_nmi=["B"]), of_network)
    (point,) = evaluate(comparison(results, not_nmi=["B"]), of_artefacts).points

    (site,) = adjusted.reference_values
    assert (site.value, site.u) == pytest.approx((point.value, point.u), abs=2e-7, rel=0)
    for one, other in zip(
        (*adjusted.degrees_of_equivalence, *adjusted.pairwise),
        (*point.degrees_of_equivalence, *pairwise(point, of_artefacts)),
        strict=True,
    ):
        assert (one.d, one.U) == pytest.approx((other.d, other.U), abs=1e-10)
    assert vars(adjusted.reference_consistency) == pytest.approx(vars(point.consistency))


def test_a_loop_over_a_designs_methods_needs_only_results():
    snapshot = example("ccauv-v-k5")
    own = [each for each in snapshot.results if each.participant == snapshot.results[0].participant]
    usable = DESIGNS["artefact"].methods_for(replace(snapshot, results=tuple(own)))
    assert set(DESIGNS["artefact"].methods) <= set(usable) < set(DESIGNS["artefact"].all_methods)
