"""Nothing is attributed to a laboratory that it did not state."""

from decimal import Decimal

from apps.formats.budgets import read_budgets
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.snapshot import SubmittedBudgets
from apps.reports.contents.budgets import budget_annex
from apps.reports.document.table import Table

ROWS = "Source;u / µGal\nLaser;3.0\nClock;4.0\n"


def totals_of(text, **fields):
    submitted = SubmittedBudgets(owner="G", budgets=read_budgets(text.encode(), "b.csv"), **fields)
    names = {"identifier": "K", "title": "K", "pilot": "A", "method": ""}
    snapshot = NetworkSnapshot(**names, reference_height_m=Decimal(1), budgets=(submitted,))
    tables = [block for block in budget_annex(snapshot).blocks if isinstance(block, Table)]
    lines = [[cell.shown for cell in row.cells] for table in tables for row in table.rows[2:]]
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
