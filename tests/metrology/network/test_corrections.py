from dataclasses import replace

import numpy as np
import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.network.corrections import who_applied
from apps.metrology.network.snapshot import AppliedCorrection, PilotCorrection
from tests.metrology.network import networks
from tests.metrology.network.networks import METHODS, D, network, random_observations

ROWS = random_observations(3)
SAC = PilotCorrection(
    instrument="I1", name="Self-attraction", value=D(-1.4), u=D(3), reason="Left out"
)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("site", ["", "S2"])
def test_a_correction_enters_the_values_and_their_full_covariance(method, site, monkeypatch):
    plain = network(ROWS)
    correction = replace(SAC, site=site)
    applies = np.array([each.instrument == "I1" and site in ("", each.site) for each in ROWS])
    V = networks.covariance_of(plain) + 9 * np.outer(applies, applies)
    g = np.array([float(each.g) for each in ROWS]) - 1.4 * applies
    monkeypatch.setattr(networks, "covariance_of", lambda snapshot: V)
    K = networks.textbook_estimator(plain, method, [each.name for each in plain.instruments])[0]
    result = evaluate(replace(plain, corrections=(correction,)), method)
    found = [(e.value, e.u) for e in result.reference_values]
    found += [(e.d, e.U / 2) for e in result.degrees_of_equivalence]
    expected = np.column_stack((K @ g, np.sqrt(np.diag(K @ V @ K.T))))
    assert np.array(found) == pytest.approx(expected, abs=1e-9)
    in_trail = [each.steps[-1].kind == "pilot-correction" for each in result.observations]
    assert in_trail == applies.tolist()


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ([replace(SAC, reason=" ")], "a reason is needed"),
        ([replace(SAC, instrument="I9")], "no instrument “I9”"),
        ([replace(SAC, site="S9")], "no site “S9”"),
        ([replace(SAC, u=D(-1))], "u is -1"),
        ([replace(SAC, value=D("NaN"))], "value is NaN"),
        ([replace(SAC, name="")], "name it on one line"),
        ([replace(SAC, name="Two\nlines")], "name it on one line"),
        ([replace(SAC, name="x" * 61)], "at most 60 characters"),
        ([SAC, replace(SAC, name="SAC", site="S1")], "applies to the same results"),
        ([replace(SAC, site="S1"), SAC], "applies to the same results"),
    ],
)
def test_an_unusable_correction_is_refused(corrections, message):
    with pytest.raises(InputError, match=message):
        evaluate(network(ROWS, corrections=tuple(corrections)))


def test_a_correction_may_be_exact_and_its_instrument_may_have_no_results():
    snapshot = network(ROWS, corrections=(replace(SAC, u=D(0)),))
    result = evaluate(replace(snapshot, observations=tuple(ROWS[:3])))
    assert result.reference_values == evaluate(network(ROWS[:3])).reference_values
    assert result.warnings == ()


def test_who_applied_which_and_a_correction_applied_twice():
    stated = {"I0": -1.2, "I1": -1.2, "I2": 0}
    rows = [
        replace(o, corrections=(AppliedCorrection(name="self attraction", value=D(stated[name])),))
        if (name := o.instrument) in stated
        else o
        for o in ROWS
    ]
    cable = replace(SAC, instrument="I2", name="cable", site="S3")
    snapshot = network(rows, corrections=(SAC, cable, replace(cable, site="S1")))
    who = who_applied(snapshot)
    assert who.names == ("Self-attraction", "Diffraction", "Cable")
    assert [who.rows[name][::2] for name in ("I0", "I1", "I2", "I3")] == [
        ("operator", "not stated"),
        ("operator and pilot", "not stated"),
        ("stated as 0", "pilot (S3)"),
        ("not stated", "not stated"),
    ]
    twice, idle = evaluate(snapshot).warnings
    assert "I1 comes on top of the operator's own" in twice
    assert "I2 on site S1 matches no evaluated observation" in idle
