"""The readers of release 0.1.0 give, at their old paths, what that release gave."""

import io
import json
import re
import subprocess
import sys
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path

import pytest
import xlwt
from django.http import QueryDict

from apps.formats.budgets import blocks, columns, figures, rows, totals
from apps.formats.reading import Reading
from apps.formats.tables import read_tables, xls_process
from apps.submissions.views import excerpts

BUDGET = b"""Unit:,mg
Source,Type A,Sensitivity coefficient,Contribution / mg
Balance,1.5,2,3
Buoyancy,4,1,4
Combined standard uncertainty,,,5
"""


def test_a_budget_is_read_by_its_blocks():
    [block] = blocks.find_blocks(iter(read_tables(BUDGET, "budget.csv")))
    [layout] = block.header.layouts()
    assert isinstance(block.header, columns.Header)
    assert [[cell.text for cell in cells] for cells in block.facts("unit")] == [["mg"]]
    assert rows.read_row(block.rows[0], layout, "µg").u_contribution == 3000
    assert list(totals.read_totals(block.totals[0], layout)) == [totals.Total("u", 5, "")]
    budget = figures.read_figures(block, layout, "")
    assert (budget.unit, budget.stated.u) == ("mg", 5)
    assert [row.type_a for row in budget.rows] == [Decimal("1.5"), 4]


def test_another_name_is_still_missing():
    with pytest.raises(AttributeError, match="has no attribute 'words_in'"):
        blocks.words_in  # noqa: B018


def test_an_excerpt_shows_a_row_that_was_changed_and_left_out():
    tables = read_tables(BUDGET, "budget.csv")
    fixes, left_out = excerpts.changes_in(QueryDict("cell-0-2-1=7&leave_out=row-0-2"), tables)
    assert (fixes, left_out) == ({(0, 2, 1): "7"}, {(0, 2)})
    [excerpt] = excerpts.excerpts(tables, Reading(), fixes, left_out)
    assert [cell.text for cell in excerpt.rows[0].cells] == ["Balance", "7", "2", "3"]
    assert 'aria-label="Leave out row 3" checked' in excerpt.rows[0].html


@pytest.mark.parametrize("most_rows", [1, 2])
def test_the_xls_script_takes_its_limits(most_rows):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Results")
    sheet.write_merge(0, 0, 0, 1, 1.5)
    moments = (date(2026, 3, 10), time(16, 30), datetime.fromisoformat("2026-03-10 16:30"))
    for column, moment in enumerate(moments):
        sheet.write(1, column, moment, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"))
    book.save(data)
    command = [sys.executable, "-P", xls_process.__file__, str(most_rows), "3", "6"]
    printed = subprocess.run(command, input=data.getvalue(), capture_output=True, check=True)
    cells = [[1.5, "", ""], [[type(each).__name__, each.isoformat()] for each in moments]]
    assert json.loads(printed.stdout) == {
        "name": "Results",
        "hidden": False,
        "size": {"rows": 2, "columns": 3, "cells": 6},
        "rows": cells if most_rows == 2 else [],
        "merged": [[[0, 0], [0, 1]]],
    }


def test_keycomp_itself_imports_none_of_them():
    root = Path(__file__).parents[2]
    pattern = re.compile(r"release_0_1(?! import at_old_path)|import.*excerpts|excerpts import")
    sources = [*root.glob("apps/**/*.py"), *root.glob("keycomp/*.py")]
    users = [f for f in sources if "release_0_1" not in f.parts and pattern.search(f.read_text())]
    assert users == [Path(xls_process.__file__)]  # only when it is given limits
