from dataclasses import fields, replace
from datetime import date

import pytest

from apps.metrology.artefact.snapshot import (
    AssignedValue,
    Correlation,
    Drift,
    Exclusion,
    Loops,
    UncertaintyFloor,
    Visit,
    Withdrawal,
)
from apps.metrology.evaluation import differences
from apps.metrology.network import snapshot as gravimetry
from apps.metrology.snapshot import SubmittedBudgets
from tests.metrology.artefact.comparisons import comparison
from tests.metrology.artefact.test_evaluation import RESULTS, link, monitoring
from tests.metrology.examples import example
from tests.metrology.network.networks import D, network, observation
from tests.metrology.network.test_variation import series, variation


def test_order_and_trailing_zeros_are_no_difference():
    snapshot = comparison(RESULTS)
    results = tuple(replace(each, point=each.point * D("1.0")) for each in snapshot.results[::-1])
    assert differences(snapshot, replace(snapshot, results=results)) == ()


def test_a_changed_result_and_a_decision_read_as_sentences():
    before = network([observation("A", "P", "980000001.5"), observation("B", "P", 0)])
    after = network(
        [observation("A", "P", "980000002.0", u=3), observation("B", "P", 0)],
        exclusions=(gravimetry.Exclusion(instrument="B", reason="Laser unlocked"),),
        method="correlated",
    )
    assert differences(before, after) == (
        "Settings: method “weighted” → “correlated”.",
        "Results of A, site P: g 980000001.5 → 980000002.0; u 2 → 3.",
        "Exclusion of B from the reference: added (reason “Laser unlocked”).",
    )


def test_many_results_at_once_take_one_line():
    before = comparison({"A": [(1, 1)] * 9, "B": [(1, 1)] * 9})
    after = comparison({"A": [(1, 1)] * 9, "B": [None]})
    assert differences(before, after) == ("Results of B: 9 removed.",)


def full_network():
    return replace(
        example("simulated-onsala"),
        exclusions=(gravimetry.Exclusion(instrument="AG-1", site="AA", reason="R"),),
        floors=(gravimetry.UncertaintyFloor(u=D(2), reason="R"),),
        corrections=(
            gravimetry.PilotCorrection(instrument="AG-1", name="N", value=D(1), u=D(1), reason="R"),
        ),
    )


def full_comparison():
    return comparison(
        RESULTS,
        calibration_systems={"A": {"method": "Laser"}},
        circulation=(Visit(participant="A", measure_from=date.min, measure_to=date.max),),
        exclusions=(Exclusion(participant="A", reason="R"),),
        floors=(UncertaintyFloor(series="S", u=D(1), reason="R"),),
        withdrawals=(Withdrawal(artefact="Standard", reason="R"),),
        monitoring=monitoring(1),
        link=link(A=(1, 1)),
        series_points={"S": ("Pb",)},
        drift=Drift(model="linear"),
        loops=(Loops(series=("S", "T")),),
        correlations=(Correlation(first="A", second="B", r=D("0.5")),),
        assigned=(AssignedValue(series="S", value=D(1), U=D(1)),),
        candidates=("weighted-mean", "median"),
    )


def altered(value):
    match value:
        case bool():
            return not value
        case str():
            return value + "x"
        case tuple() | dict():
            return type(value)()
        case gravimetry.Station():
            return gravimetry.Station()
    return None if hasattr(value, "__dataclass_fields__") else value + 1


@pytest.mark.parametrize("build", [full_network, full_comparison])
def test_no_field_of_a_snapshot_is_overlooked(build):
    snapshot = replace(
        build(),
        budgets=(SubmittedBudgets(owner="A", accepted_as_document="R"),),
        required_influences=("Laser",),
        deadlines={"draft_a": date(2024, 1, 1)},
        notes=("Changed after sealing.",),
    )
    for field in fields(snapshot):
        other = replace(snapshot, **{field.name: altered(getattr(snapshot, field.name))})
        assert differences(snapshot, other), field.name


def test_a_change_is_seen_inside_a_link_a_series_points_and_a_second_monitoring_gravimeter():
    before = full_comparison()
    (earlier,) = before.link.equivalences
    relinked = replace(before.link, equivalences=(replace(earlier, r=D("0.5")),))
    after = replace(before, link=relinked, series_points={"S": ("Cd",)}, stability_term=True)
    assert differences(before, after) == (
        "Settings: stability term no → yes.",
        "Points of S, Pb: removed.",
        "Points of S, Cd: added.",
        "Link through A, S at 1 Hz: r none → 0.5.",
    )
    before, after = (
        network([observation("A", "P", 0)], gravity_variation=variation([0], others=(other,)))
        for other in (series([0, 1], float), series([0, 1], lambda hour: 5))
    )
    assert differences(before, after) == ("Gravity variation, SG2: values changed.",)


def test_occupations_of_one_site_are_compared_in_the_order_of_their_nights():
    rows = [observation("A", "P", night, night=night) for night in range(3)]
    after = network([replace(rows[2], g=D("1E+1")), *rows[:2]])
    assert differences(network(rows), after) == ("Results of A, site P: g 2 → 10.",)
