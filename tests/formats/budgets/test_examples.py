"""The published totals of the real budgets."""

import msgspec
import pytest

from apps.examples import BUDGETS, CASES
from apps.formats.budgets import read_budgets, unified_fg5_budgets, write_budgets
from apps.metrology.budget import Budget, chain_warnings, recompute

COOMET = CASES / "coomet-m-g-s1" / "budgets"
ICAG = {
    "A10-003": (3.0e-8, 5.0e-8),
    "FG5-209": (2.9e-8, 3.0e-8),
    "FG5-215": (2.2e-8, 2.5e-8),
    "FG5-221": (2.1e-8, 2.5e-8),
    "IMGC-02": (3.8e-8, 4.3e-8),
    "JILA-2": (1.4e-8, 2.2e-8),
    "JILAg-6": (2.5e-8, 2.7e-8),
    "TBG": (1.32e-7, 1.52e-7),
}


def read(path):
    return read_budgets(path.read_bytes(), path.name)


def test_unified_fg5_budgets():
    instrument, site = map(recompute, unified_fg5_budgets())
    printed = [f"{r.u:.1e} {r.dof} {r.k:.2f} {r.U:.1e} {r.budget.unit}" for r in (instrument, site)]
    assert printed == ["2.1e-08 55 2.00 4.2e-08 m/s²", "2.4e-08 89 1.99 4.8e-08 m/s²"]
    assert f"{instrument.U_uncorrected:.1e}" == "7.3e-08"
    assert instrument.warnings == site.warnings == ()


@pytest.mark.parametrize(
    ("name", "microgal"),
    [
        ("GBT-instrument", 4.9),
        ("GBT-site", 10.4),
        ("IMGC-02-instrument", 3.7),
        ("IMGC-02-site", 4.6),
    ],
)
def test_coomet(name, microgal):
    (budget,) = read(COOMET / f"{name}.csv")
    assert round(recompute(budget).u * 1e8, 1) == round(float(budget.stated.u) * 1e8, 1) == microgal
    assert (budget.unit, budget.role) == ("m/s²", name.split("-")[-1])


@pytest.mark.parametrize("sheet", ICAG)
def test_icag_sheet_is_within_five_percent_of_its_own_total(sheet):
    budgets = read(BUDGETS / "icag-2005" / f"{sheet}.csv")
    results = [recompute(budget) for budget in budgets]
    assert [result.u for result in results] == pytest.approx(ICAG[sheet], rel=0.05, abs=0)
    assert tuple(float(budget.stated.u) for budget in budgets) == ICAG[sheet]
    assert [budget.role for budget in budgets] == ["instrument", "site"]
    assert chain_warnings(budgets) == ()


def test_second_order_row_is_used_as_stated_with_a_warning():
    (warning,) = recompute(read(BUDGETS / "icag-2005" / "FG5-221.csv")[0]).warnings
    assert all(part in warning for part in ("Laser beam verticality", "1.26e-09", "0.00017"))


def test_vibration_bands():
    budgets = read(BUDGETS / "vibration-by-band.csv")
    assert [(round(recompute(one).u, -1), one.unit) for one in budgets] == [
        (1430, "ppm"),
        (1390, "ppm"),
        (1930, "ppm"),
    ]


def test_every_example_survives_csv_and_json():
    budgets = [one for path in (*BUDGETS.rglob("*.csv"), *COOMET.iterdir()) for one in read(path)]
    budgets = (*budgets, *unified_fg5_budgets())
    assert len(budgets) == 25
    assert repr(read_budgets(write_budgets(budgets), "all.csv")) == repr(budgets)
    decoded = msgspec.json.decode(msgspec.json.encode(budgets), type=tuple[Budget, ...])
    assert repr(decoded) == repr(budgets)
