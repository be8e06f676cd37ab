from dataclasses import replace

import pytest

from apps.metrology.evaluation import evaluate
from apps.metrology.network.snapshot import Exclusion
from tests.metrology.examples import example, table
from tests.metrology.network.networks import METHODS


def test_coomet_m_g_s1_as_published():
    result = evaluate(example("coomet-m-g-s1"))
    (gbt,) = (each for each in result.observations if each.instrument == "GBT")
    (pair,) = result.pairwise
    assert (round(gbt.g, 1), round(gbt.u, 1)) == (980533642.1, 10.7)
    assert (pair.first, round(pair.d, 1), round(pair.U, 1)) == ("GBT", -21.5, 23.2)
    assert pair.equivalent
    assert result.left_out == ()


def agree(found, expected, keys, figures):
    ours = {
        (*(getattr(row, key) for key in keys), name): getattr(row, name)
        for row in found
        for name in figures
    }
    theirs = {
        (*(row[key] for key in keys), name): float(row[name])
        for row in expected
        for name in figures
    }
    assert len(found) == len(expected) > 0
    assert ours == pytest.approx(theirs, abs=0.001, rel=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", ["simulated-tmgo", "simulated-onsala"])
def test_simulated_cases_agree_with_an_independent_implementation(case, method):
    result = evaluate(example(case), method)
    observations = table(f"{case}/expected/observations.csv")
    values = table(f"{case}/expected/{method}-reference_values.csv")
    equivalences = table(f"{case}/expected/{method}-degrees_of_equivalence.csv")
    agree(result.observations, observations, ["instrument", "site"], ["g", "u"])
    agree(result.reference_values, values, ["site"], ["value", "u"])
    agree(result.degrees_of_equivalence, equivalences, ["participant"], ["d", "U"])
    assert {each.participant for each in result.degrees_of_equivalence if each.in_reference} == {
        row["participant"] for row in equivalences if row["in_reference"] == "yes"
    }


@pytest.mark.parametrize("method", METHODS)
def test_out_of_the_reference_only_the_blunder_is_not_equivalent(method):
    exclusion = Exclusion(instrument="AG-4", reason="Blunder")
    result = evaluate(replace(example("simulated-tmgo"), exclusions=(exclusion,)), method)
    failing = [each.participant for each in result.degrees_of_equivalence if not each.equivalent]
    assert failing == ["AG-4"]
    assert any(note.startswith("Site AQ: the covariance") for note in result.notes)
