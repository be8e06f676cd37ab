from datetime import timedelta

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.network.snapshot import (
    Exclusion,
    GravityVariation,
    Instrument,
    Site,
    UncertaintyFloor,
)
from tests.metrology.network.networks import START, D, network, observation

CURVED = Site(name="P", a=D(4), u_a=D(1), b=D(-320), u_b=D(2), cov_ab=D(-1.5))


def variation(**residuals):
    times = tuple(START + timedelta(hours=int(key[1:])) for key in residuals)
    return GravityVariation(times=times, residuals=tuple(residuals.values()), u=D(0.5))


def test_the_trail_holds_each_correction():
    snapshot = network(
        [observation("A", "P", "980000000.0", u=2, height=1.3, vgg=-300)],
        sites=(CURVED,),
        instruments=(Instrument(name="A", institute="Lab A", reference_height_m=D(1.2)),),
        floors=(UncertaintyFloor(u=D(3), reason="Agreed"),),
        gravity_variation=variation(h0=1.0, h12=3.0, h13=-4.0, h20=2.0),
    )
    (reduced,) = evaluate(snapshot).observations
    transfer_variance = 0.44**2 + 0.4**2 - 2 * 0.44 * 0.2 * 1.5
    assert [(step.kind, step.correction, step.u_correction**2) for step in reduced.steps] == [
        ("floor", 0, pytest.approx(5)),
        ("operator-transfer", 30, 0),
        ("height-transfer", pytest.approx(-0.44 * 4 + 64), pytest.approx(transfer_variance)),
        ("gravity-variation", -1.5, 0.25),  # both ends of the occupation count
    ]
    assert (reduced.submitted_g, reduced.submitted_u) == (980000000, 2)
    assert reduced.g == reduced.steps[-1].g == 980000090.74
    assert reduced.u**2 == pytest.approx(9 + transfer_variance + 0.25)


def test_the_operators_transfer_stays_without_the_instruments_height():
    (reduced,) = evaluate(network([observation("A", "P", 0, height=1.3, vgg=-200)])).observations
    assert reduced.g == 90


def test_without_a_gradient_the_sites_profile_takes_over_at_the_submitted_height():
    snapshot = network(
        [observation("A", "P", 0, height=1.3)],
        reference_height_m=D(0.5),
        sites=(CURVED,),
        instruments=(Instrument(name="A", institute="Lab A", reference_height_m=D(1.2)),),
    )
    assert evaluate(snapshot).observations[0].g == pytest.approx(4 * (0.25 - 1.69) + 320 * 0.8)


def test_of_two_floors_the_higher_counts():
    floors = tuple(
        UncertaintyFloor(u=D(u), reason="R", instrument=i) for u, i in ((3, ""), (5, "A"))
    )
    assert evaluate(network([observation("A", "P", 0)], floors=floors)).observations[0].u == 5


def test_a_floor_raises_only_its_instrument_and_never_lowers():
    floors = tuple(UncertaintyFloor(u=D(3), reason="Agreed", instrument=name) for name in "AB")
    rows = [observation("A", "P", 0, 2), observation("B", "P", 0, 4), observation("C", "P", 0, 2)]
    assert [each.u for each in evaluate(network(rows, floors=floors)).observations] == [3, 4, 2]


def test_a_covariance_rounded_past_its_limit_is_noted_and_a_negative_variance_refused():
    site = Site(name="P", a=D(4), u_a=D(1), b=D(-320), u_b=D(2), cov_ab=D(-2.1))
    result = evaluate(network([observation("A", "P", 0, height=0.1)], sites=(site,)))
    assert any(note.startswith("Site P: the covariance") for note in result.notes)
    with pytest.raises(InputError, match=r"A on site P, 2024-05-01 18:00 UTC.*negative variance"):
        evaluate(network([observation("A", "P", 0, height=1.1)], sites=(site,)))


def test_an_observation_with_no_sample_is_named_until_it_is_excluded():
    rows = [observation("A", "P", 0), observation("B", "P", 0, night=3)]
    monitored = variation(h1=1.0, h200=2.0)
    with pytest.raises(InputError, match=r"^B on site P, 2024-05-04 18:00 UTC.*no sample"):
        evaluate(network(rows, gravity_variation=monitored))
    exclusion = Exclusion(instrument="B", site="P", reason="Not monitored")
    result = evaluate(network(rows, gravity_variation=monitored, exclusions=(exclusion,)))
    assert (result.observations[1].excluded, result.observations[1].residual) == (
        "Not monitored",
        None,
    )
    assert [each.participant for each in result.left_out] == ["B"]
