from apps.formats.annex_b import CORRECTION_HEADINGS
from apps.formats.budgets import budgets_from_tables
from apps.formats.tables import Table


def test_the_corrections_of_annex_b_are_no_budget():
    row = ["2026-03-10", "18:00 - 06:00", "AG-1", "Operator 1", "A", "-1.2", "0.2", "1.3", "0.4"]
    corrections = Table("protocol.docx", [list(CORRECTION_HEADINGS), [*row, "0", "0"]])
    budget = Table("protocol.docx", [["Source", "Contribution / µGal"], ["Laser", "3"]])
    (found,) = budgets_from_tables([corrections, budget])
    assert [row.name for row in found.rows] == ["Laser"]
