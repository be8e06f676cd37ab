"""Nothing is attributed to a laboratory that it did not state."""

from dataclasses import replace
from decimal import Decimal

from apps.formats.budgets import read_budgets
from apps.formats.budgets.bands import band_text
from apps.metrology.budget import Band, Budget, BudgetRow, StatedTotals
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.snapshot import SubmittedBudgets
from apps.presentation.text import unstyled
from apps.reports.contents.budgets import budget_annex
from apps.reports.document.table import Table
from tests.reports.documents import THREE, artefacts, case

ROWS = "Source;u / µGal\nLaser;3.0\nClock;4.0\n"


def totals_of(text, **fields):
    submitted = SubmittedBudgets(owner="G", budgets=read_budgets(text.encode(), "b.csv"), **fields)
    names = {"identifier": "K", "title": "K", "pilot": "A", "method": ""}
    snapshot = NetworkSnapshot(**names, reference_height_m=Decimal(1), budgets=(submitted,))
    tables = [block for block in budget_annex(snapshot).blocks if isinstance(block, Table)]
    lines = [[cell.shown for cell in row.cells] for table in tables[-1:] for row in table.rows[2:]]
    return [" ".join(filter(None, line)) for line in lines]


def test_stated_totals_that_add_up_stand_alone():
    assert totals_of(ROWS + "Combined uncertainty;5.0\nExpanded uncertainty (k = 2);10") == [
        "Combined standard uncertainty 5.0",
        "Expanded uncertainty, k = 2 10",
    ]


def test_a_recomputed_total_follows_one_that_differs():
    assert totals_of(ROWS + "Combined uncertainty;6.1") == [
        "Combined standard uncertainty 6.1",
        "Recomputed: combined standard uncertainty 5.0 ∞",
        "Recomputed: expanded uncertainty, k = 1.96 9.8",
    ]


def test_a_total_that_was_not_stated_is_marked_as_recomputed():
    assert [line[:11] for line in totals_of(ROWS)] == ["Recomputed:"] * 2


def test_a_budget_accepted_as_a_document_is_not_recomputed():
    assert totals_of(ROWS, accepted_as_document="Its layout is unusual.") == []


def printed(snapshot):
    """Each table's caption, headings and rows."""
    return [
        [
            unstyled(table.caption),
            [unstyled(column.heading) for column in table.columns[1:]],
            *([cell.shown.strip() for cell in row.cells] for row in table.rows),
        ]
        for table in budget_annex(snapshot).blocks
        if isinstance(table, Table)
    ]


def band(low, high, noise, stated=None, name="pasted", unit="%"):
    limits = Band(low=Decimal(low), high=Decimal(high), unit="Hz")
    return Budget(
        name=f"{name}, {band_text(limits)}",
        unit=unit,
        role="band",
        band=limits,
        rows=(BudgetRow(name="Noise", u_contribution=Decimal(noise)),),
        stated=StatedTotals(u=stated and Decimal(stated)),
    )


def of_a(*budgets):
    return artefacts(
        THREE, points=(10, 20, 40), budgets=(SubmittedBudgets(owner="A", budgets=budgets),)
    )


def test_bands_are_columns_and_only_a_total_that_differs_is_recomputed():
    assert printed(of_a(band(10, 20, "0.30", "0.30"), band(30, 40, "0.40", "0.700"))) == [
        [
            "Uncertainty budget of A, for ratio: ui by band, in %.",
            ["10 - 20 Hz", "30 - 40 Hz"],
            ["Noise", "0.30", "0.40"],
            ["Combined standard uncertainty", "0.30", "0.700"],
            ["Recomputed: combined standard uncertainty", "", "0.400"],
            ["Degrees of freedom", "", "∞"],
            ["Recomputed: expanded uncertainty", "", "0.78"],
            ["Coverage factor", "", "1.96"],
        ]
    ]


def test_a_common_power_of_ten_goes_into_the_caption():
    [table] = printed(
        of_a(band(10, 20, "3.1e-4", "3.1e-4", unit="1"), band(30, 40, "1.2e-3", "1.2e-3", unit="1"))
    )
    assert (table[0][-9:], table[2][1:], table[3][1:]) == (
        " in 10⁻³.",
        ["0.31", "1.2"],
        ["0.31", "1.2"],
    )


def test_budgets_with_other_titles_or_units_never_share_a_table():
    budgets = (
        band(10, 20, "1", name="Shaker 1"),
        band(10, 40, "1", name="A-file"),
        band(40, 40, "1", unit="ppm"),
    )
    assert [table[0].replace("\u00a0", " ") for table in printed(of_a(*budgets))] == [
        "Uncertainty budget of A (Shaker 1), for ratio from 10 Hz to 20 Hz.",
        "Uncertainty budget of A, for ratio from 10 Hz to 40 Hz.",
        "Uncertainty budget of A, for ratio at 40 Hz.",
    ]


def test_a_networks_budgets_share_one_table_in_microgals():
    def own(owner, unit, role="instrument", **rows):
        lines = tuple(BudgetRow(name=name, u_contribution=Decimal(u)) for name, u in rows.items())
        total = StatedTotals(u=Decimal(f"{sum(float(u) ** 2 for u in rows.values()) ** 0.5:.1e}"))
        budget = Budget(name="", unit=unit, role=role, rows=lines, stated=total)
        return SubmittedBudgets(owner=owner, budgets=(budget,))

    budgets = (
        own("A", "m/s²", Laser="3.0e-8", Clock="4.0e-8"),
        own("B", "nm/s²", clock="12"),
        own("B", "µGal", "site", Tides="0.50"),
        own("C", "ppb", Laser="2.0"),
    )
    together, apart = printed(replace(case("simulated-tmgo")[0], budgets=budgets))
    assert together[1:] == [
        ["A", "B"],
        ["Instrumental uncertainty budget", "", ""],
        ["Laser", "3.0", ""],
        ["Clock", "4.0", "1.2"],
        ["Combined standard uncertainty", "5.0", "1.2"],
        ["Site-dependent uncertainty budget", "", ""],
        ["Tides", "", "0.50"],
        ["Combined standard uncertainty", "", "0.50"],
    ]
    assert apart[:2] == ["Instrumental uncertainty budget of C.", ["ui / ppb", "Share / %"]]
