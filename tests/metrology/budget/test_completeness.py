from dataclasses import replace
from decimal import Decimal

import pytest

from apps.examples import BUDGETS, CASES
from apps.formats.budgets import read_budgets
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.budget import chain_warnings, missing_budget, why_incomplete
from apps.metrology.snapshot import SubmittedBudgets
from tests.metrology.budget.cast import budget, row

BANDS = read_budgets((BUDGETS / "vibration-by-band.csv").read_bytes(), "bands.csv")
INSTRUMENT = budget(row(type_a="2"))
FIRST = row("Instrument uncertainty", type_a="2")


@pytest.mark.parametrize("owner", ["GBT", "IMGC-02"])
def test_coomet_budgets_are_complete(owner):
    paths = (CASES / "coomet-m-g-s1" / "budgets").glob(f"{owner}-*")
    budgets = tuple(one for path in paths for one in read_budgets(path.read_bytes(), path.name))
    required = ["Verticality", "Reference height", "Coriolis effect", "Air pressure", "Earth tides"]
    assert why_incomplete("network", budgets, required) == ""
    assert chain_warnings(budgets) == ()


@pytest.mark.parametrize(
    ("budgets", "reason"),
    [
        ([], "No uncertainty budget"),
        ([INSTRUMENT], "site-dependent budget is missing"),
        ([budget(FIRST, row(type_a="1"), role="site")], "instrument's budget is missing"),
        ([INSTRUMENT, budget(FIRST, row("Tide"), role="site")], "“site” quantifies nothing"),
        ([budget(row(mark="unknown"))], "“instrument” quantifies nothing"),
        ([INSTRUMENT], "quantities are missing: Tide."),
    ],
)
def test_network_reasons(budgets, reason):
    assert reason in why_incomplete("network", budgets, ["Laser", "Tide"])


def snapshot(*measured, budgets=BANDS, accepted=""):
    one = Decimal(1)
    return ArtefactSnapshot(
        identifier="K",
        title="",
        pilot="P",
        method="lcs",
        point_unit="Hz",
        series=(
            Series(key="M", artefact="", quantity="magnitude", unit="pC", relative=True),
            Series(key="P", artefact="", quantity="phase", unit="°"),
        ),
        results=tuple(
            Result(participant=who, series=series, point=Decimal(point), value=one, U=one)
            for who, series, point in measured
        ),
        budgets=(SubmittedBudgets(owner="A", budgets=budgets, accepted_as_document=accepted),),
    )


def test_bands_must_cover_the_participants_own_results():
    own = [("A", "M", point) for point in (10, 20, 1000, 5000)]
    assert missing_budget(snapshot(*own, ("B", "M", 9000)), "A") == ""
    assert missing_budget(snapshot(*own, ("A", "M", 6300), ("A", "P", 10)), "A") == (
        "No budget covers M at 6300 Hz. No budget covers P at 10 Hz."
    )
    phase = budget(row(u_contribution="0.2"), unit="deg")
    assert missing_budget(snapshot(*own, ("A", "P", 10), budgets=(*BANDS, phase)), "A") == ""


def test_rule_may_be_waived_or_a_document_accepted():
    assert missing_budget(snapshot(budgets=()), "A")
    assert missing_budget(replace(snapshot(budgets=()), require_budget=False), "A") == ""
    accepted = snapshot(budgets=(), accepted="Signed report")
    assert missing_budget(accepted, "A") == ""
    assert missing_budget(accepted, "B")


def test_a_series_with_one_value_is_named_with_no_point():
    series = Series(key="P", artefact="", quantity="phase", unit="°")
    result = Result(participant="A", series="P", point=None, value=Decimal(1), U=Decimal(1))
    assert why_incomplete("artefact", BANDS, results=[result], series=[series]) == (
        "No budget covers P."
    )


@pytest.mark.parametrize("other", [row("Tide", mark="negligible"), row("Tide", type_a="1")])
def test_one_mark_or_figure_beside_the_instruments_result_makes_a_site_budget(other):
    assert why_incomplete("network", [INSTRUMENT, budget(FIRST, other, role="site")]) == ""
    assert why_incomplete("network", [budget(FIRST), budget(INSTRUMENT.rows[0], role="site")]) == ""


def test_an_artefacts_budget_must_quantify_something():
    assert "quantifies nothing" in missing_budget(snapshot(budgets=(budget(row()),)), "A")
