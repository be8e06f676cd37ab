from datetime import UTC, datetime
from decimal import Decimal

import pytest

from apps.metrology.artefact.snapshot import Result, Series
from apps.metrology.budget import Band, observation_warnings, result_warnings
from apps.metrology.network.snapshot import Observation
from tests.metrology.budget.cast import budget, row


@pytest.mark.parametrize(("u", "count"), [("2.4", 0), ("2", 0), ("3", 0), ("2.3", 1), ("2.0", 1)])
def test_annex_b_is_held_against_the_site_budget(u, count):
    budgets = [
        budget(row(type_a="1.0")),
        budget(row(type_a="2.44e-8"), unit="m·s-2", role="site"),
    ]
    night, one = datetime(2026, 1, 1, tzinfo=UTC), Decimal(1)
    observation = Observation(
        instrument="AG-1", site="A", start=night, end=night, g=one, height_m=one, u=Decimal(u)
    )
    assert len(observation_warnings(budgets, [observation])) == count


@pytest.mark.parametrize(
    ("relative", "unit", "u", "enough", "too_little"),
    [
        (True, "ppm", "1430", "0.29", "0.28"),
        (False, "%", "0.143", "0.57", "0.56"),
        (True, "mV", "0.286", "0.29", "0.28"),
        (False, "mV", "0.286", "0.57", "0.56"),
    ],
)
def test_artefact_result_is_held_against_its_band(relative, unit, u, enough, too_little):
    series = [Series(key="S", artefact="", quantity="gain", unit="mV", relative=relative)]
    band = Band(low=Decimal(1), high=Decimal(2), includes_high=False, unit="kHz")
    budgets = [budget(row(u_contribution=u), unit=unit, role="band", band=band)]

    def warnings(point, expanded):
        figures = {"point": Decimal(point), "value": Decimal(200), "U": Decimal(expanded)}
        return result_warnings(
            budgets, [Result(participant="P", series="S", **figures)], series, "Hz"
        )

    assert warnings(1000, enough) == warnings(2000, too_little) == ()
    (warning,) = warnings(1000, too_little)
    assert warning.startswith("S at 1000 Hz: U/k is below")
