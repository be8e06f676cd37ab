import math
import random
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from apps.metrology.artefact.snapshot import Result, Series
from apps.metrology.budget import Band, coverage, observation_warnings, result_warnings
from apps.metrology.budget.coverage import covers
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Observation
from tests.metrology.budget.cast import budget, row


@pytest.mark.parametrize(("u", "count"), [("2.4", 0), ("2", 0), ("3", 0), ("2.3", 1), ("2.0", 1)])
def test_annex_b_is_held_against_the_site_budget(u, count):
    budgets = [
        budget(row(type_a="1.0")),
        budget(row(type_a="2.44e-8"), unit="m·s-2", role="site"),
        budget(row(type_a="9.00"), role="site"),  # of another site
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
        (True, "µV", "286", "0.29", "0.28"),
    ],
)
def test_artefact_result_is_held_against_its_band(relative, unit, u, enough, too_little):
    series = [Series(key="S", artefact="", quantity="gain", unit="mV", relative=relative)]
    band = Band(low=Decimal(1), high=Decimal(2), includes_high=False, unit="kHz")
    budgets = [budget(row(u_contribution=u), unit=unit, role="band", band=band)]
    budgets.append(budget(row(u_contribution="9"), unit="%"))  # only the least one counts

    def warnings(point, expanded):
        figures = {"point": Decimal(point), "value": Decimal(-200), "U": Decimal(expanded)}
        return result_warnings(
            budgets, [Result(participant="P", series="S", **figures)], series, "Hz"
        )

    assert warnings(1000, enough) == ()
    assert "9 %" in warnings(2000, too_little)[0]
    (warning,) = warnings(1000, too_little)
    assert warning.startswith("S at 1000 Hz: U/k is below")


TEN, TWENTY = Decimal(10), Decimal(20)


@pytest.mark.parametrize(
    ("band", "inside", "outside"),
    [
        (Band(low=TEN, high=TWENTY), [TEN, TWENTY], [Decimal(9), Decimal(21), "10 mm", None]),
        (Band(low=TEN, includes_low=False), [Decimal(11)], [TEN, Decimal(9), "Pb"]),
        (Band(high=TEN), [Decimal(9)], ["Pb", None]),
        (Band(low=TEN, high=TEN, unit="mm"), ["10 mm", "10 mm steel"], ["10 mmol", "1 mm", None]),
        (Band(series="s"), [TEN, "Pb", None], []),
        (Band(series="Gain"), [TEN], []),
        (Band(series="Pb"), ["PB"], ["Cd", TEN, None]),
    ],
)
def test_the_points_that_a_band_covers(band, inside, outside):
    series = Series(key="S", artefact="", quantity="gain", unit="mV")
    own = budget(row(u="1"), unit="%", band=band)
    assert [point for point in inside + outside if covers(own, series, point, "")] == inside


def test_a_budget_with_no_unit_covers_a_phase_too():
    phase = Series(key="P", artefact="", quantity="phase", unit="°")
    assert covers(budget(row(u="1"), unit=""), phase, TEN, "")


def test_a_band_cannot_run_backwards():
    with pytest.raises(InputError, match="starts at 20, above its end at 10"):
        Band(low=TWENTY, high=TEN)


def test_no_result_that_is_spared_a_closer_look_would_have_had_a_warning(monkeypatch):
    chance, cases = random.Random(1), []
    for _ in range(100):
        relative = chance.random() < 0.5
        series = [Series(key="S", artefact="", quantity="gain", unit="mV", relative=relative)]
        units = chance.sample(["%", "mV", "ppm", "kg"], 2)
        budgets = [budget(row(u_contribution=f"{chance.random():.2f}"), unit=u) for u in units]
        figures = [
            (Decimal(chance.choice([0, -20, 50, 400])), Decimal(f"{3 * chance.random():.2f}"))
            for _ in range(5)
        ]
        results = [
            Result(participant="P", series="S", point=Decimal(at), value=value, U=U)
            for at, (value, U) in enumerate(figures)
        ]
        cases.append((budgets, results, series))
    found = [result_warnings(*case) for case in cases]
    monkeypatch.setattr(coverage, "_ceiling", lambda *_: math.inf)
    assert found == [result_warnings(*case) for case in cases]
    assert 20 < sum(map(bool, found)) < 80
