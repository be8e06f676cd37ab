"""By seeded simulation, ±2u covers 94 to 97 % under drift, loops and the link."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import numpy as np
import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact import simulated
from tests.metrology.artefact.simulated import DAYS, LABS, MONITORED, START, exact

TRIALS = 2000
ONE_LOOP = [(name, "S") for name in LABS]
SHARED = (artefact.Correlation(first="C", second="D", r=Decimal("0.6")),)
EPOCH = 120


def assert_covered(name, hits):
    share = np.mean(list(hits))
    print(f"{name}: {100 * share:.1f} %")
    assert 0.94 <= share <= 0.97, name


def assert_all_covered(points, truth):
    assert_covered("reference values", (abs(p.value - truth(p)) <= 2 * p.u for p in points))
    assert_covered("DoE", (d.equivalent for p in points for d in p.degrees_of_equivalence))


@pytest.mark.parametrize(
    ("model", "method"),
    [
        ("linear", "weighted-mean"),
        ("quadratic", "generalised-mean"),
        ("interpolated", "generalised-mean"),
    ],
)
def test_under_drift(model, method):
    random = np.random.default_rng(1)
    days, knots = np.array(list(DAYS.values())), np.array(MONITORED)
    if model == "interpolated":
        # Between two monitoring results the artefact departs from the line by up to half a step.
        at_knots = 100 + np.cumsum(random.normal(0, 3, (TRIALS, len(knots))), axis=1)
        steps = np.diff(at_knots)[:, np.searchsorted(knots, days) - 1]
        at_days = np.array([np.interp(days, knots, row) for row in at_knots])
        at_days += steps * random.uniform(-0.5, 0.5, steps.shape)
    else:
        curve = np.polynomial.Polynomial([100, 0.05, -2e-4 * (model == "quadratic")])
        at_knots, at_days = np.tile(curve(knots), (TRIALS, 1)), curve(days)
    values = at_days + simulated.errors(random, TRIALS, ONE_LOOP, [(2, 3, 0.6)])
    snapshot = simulated.trials(
        TRIALS,
        results=simulated.results(ONE_LOOP, values),
        monitoring=simulated.monitoring(random.normal(at_knots, 0.8), 0.8),
        drift=artefact.Drift(model=model, epoch=START + timedelta(EPOCH)),
        correlations=SHARED,
    )
    points = evaluate(snapshot, method).points
    assert_all_covered(points, lambda point: at_knots[int(point.point), MONITORED.index(EPOCH)])


def test_in_loops():
    whose = [*((name, "S") for name in "ABCD"), *((name, "T") for name in "ABEF")]
    truth = {"S": 10, "T": 50}
    errors = simulated.errors(np.random.default_rng(2), TRIALS, whose, [(0, 4, 0.7), (1, 5, 0.7)])
    snapshot = simulated.trials(
        TRIALS,
        series=(simulated.series("S"), simulated.series("T")),
        results=simulated.results(whose, errors + [truth[key] for _, key in whose]),
        loops=(artefact.Loops(series=("S", "T"), correlation=Decimal("0.7")),),
    )
    result = evaluate(snapshot)
    assert_all_covered(result.points, lambda point: truth[point.series])
    assert_covered(
        "pairs across loops", (p.equivalent for each in result.loops for p in each.pairs)
    )


def test_through_a_relative_correlated_link():
    """The earlier artefact is an eighth of this one, and its reference value was true."""
    random, r, ratio = np.random.default_rng(3), 0.5, 1 / 8
    errors = simulated.errors(random, TRIALS, ONE_LOOP, [(2, 3, 0.6)])
    before = {
        name: r * errors[:, column] / LABS[name] + np.sqrt(1 - r**2) * random.normal(size=TRIALS)
        for column, name in enumerate("AB")
    }
    earlier = tuple(
        artefact.EarlierEquivalence(
            participant=name,
            series="S",
            point=Decimal(point),
            d=exact(0.9 * score * ratio),
            U=exact(1.8 * ratio),
            reference=exact(1000 * ratio),
            r=exact(r),
        )
        for name, scores in before.items()
        for point, score in enumerate(scores)
    )
    snapshot = simulated.trials(
        TRIALS,
        series=(simulated.series("S", relative=True),),
        results=simulated.results(ONE_LOOP, 1000 + errors, relative=True),
        correlations=SHARED,
    )
    link = artefact.Link(earlier_comparison="K1", equivalences=earlier)
    points = evaluate(replace(snapshot, link=link)).points
    assert_covered(
        "linked DoE", (d.equivalent for p in points for d in p.link.degrees_of_equivalence)
    )
    assert_covered("offsets", (abs(p.link.offset) <= 2 * p.link.u for p in points))
    assert_covered("the link's test", (p.link.consistency.consistent for p in points))
