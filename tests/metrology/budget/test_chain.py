import pytest

from apps.formats.budgets import unified_fg5_budgets
from apps.metrology.budget import chain, chain_warnings, recompute
from apps.metrology.errors import InputError
from tests.metrology.budget.cast import budget, row

INSTRUMENT = budget(row(type_a="2.14e-8", dof="12"), unit="m/s²")
TIDE = row("Tide", type_a="1")


def test_chained_unified_budget_carries_the_corrections_to_the_protocols_total():
    instrument, site = unified_fg5_budgets()
    chained = chain(instrument, site)
    assert len(chained.rows) == len(site.rows)
    assert f"{recompute(chained).U_uncorrected:.1e}" == "7.8e-08"


def test_first_row_is_added_in_the_sites_unit():
    chained = chain(INSTRUMENT, budget(TIDE, role="site"))
    assert (str(chained.rows[0].type_a), chained.rows[0].dof) == ("2.140", 12)
    assert chained.rows[1:] == (TIDE,)
    assert chain_warnings((INSTRUMENT, chained)) == ()


@pytest.mark.parametrize(("first", "count"), [("2.1", 0), ("2", 0), ("2.2", 1), ("21", 1)])
def test_first_row_must_be_the_instruments_result(first, count):
    site = budget(row("Instrument uncertainty", type_a=first, dof="12"), TIDE, role="site")
    assert len(chain_warnings((INSTRUMENT, site))) == count


def test_site_budget_without_the_instrument_is_pointed_out():
    (warning,) = chain_warnings((INSTRUMENT, budget(TIDE, role="site")))
    assert "does not start with" in warning


def test_units_that_do_not_convert_are_refused():
    with pytest.raises(InputError, match="does not convert"):
        chain(INSTRUMENT, budget(TIDE, role="site", unit="K"))


def test_first_row_must_carry_the_instruments_degrees_of_freedom():
    site = budget(row("Instrument uncertainty", type_a="2.1"), TIDE, role="site")
    (warning,) = chain_warnings((INSTRUMENT, site))
    assert "count as infinite, but “instrument” gives 12" in warning


@pytest.mark.parametrize("column", ["type_b", "u", "u_or_a"])
def test_a_first_row_of_one_digit_is_a_rounded_result_in_any_column(column):
    site = budget(row("Instrument uncertainty", dof="12", **{column: "2"}), TIDE, role="site")
    assert chain_warnings((INSTRUMENT, site)) == ()


def test_one_of_several_instrument_budgets_suffices_and_a_wrong_row_is_quoted():
    site = budget(row("Instrument uncertainty", type_a="2.1", dof="12"), TIDE, role="site")
    other = budget(row(type_a="3.0"))
    assert chain_warnings((other, INSTRUMENT, site)) == chain_warnings((site,)) == ()
    assert chain_warnings((other, site)) == (
        "“Instrument uncertainty” is 2.1 in “site”, but “instrument” gives 3 µGal.",
    )


def test_chaining_drops_the_stated_totals_and_takes_a_missing_unit_for_the_same():
    chained = chain(budget(row(type_a="3"), unit=""), budget(TIDE, role="site", u="1"))
    assert (chained.rows[0].name, chained.rows[0].type_a) == ("Instrumental uncertainty", 3)
    assert chained.stated.u is None
