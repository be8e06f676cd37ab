from apps.formats.problems import Problem
from apps.formats.reading import Reading
from apps.submissions.designs.base import Sheet
from apps.submissions.views.sheets import input_runs, inputs

HOSTILE = "\"><b>'&%s {0} 100 %\n"


def test_rows_from_the_pattern_are_those_built_cell_by_cell():
    rows = [{"value": f"{n}.5", "name": HOSTILE * (n % 2)} for n in range(8)] + [{}]
    sheet = Sheet("Results", "", {"name": HOSTILE, "value": "U / %"}, ["value"], rows)
    problems = [Problem(file="Results", row=row, column=2, cause="too large") for row in (3, 4, 7)]
    reading = Reading(errors=problems)
    runs, one_by_one = list(input_runs(sheet, reading)), inputs(sheet, reading)
    assert "".join(each.html for each in runs) == "".join(each.html for each in one_by_one)
    assert [each.number for each in runs if each.problems] == [3, 4, 7]
    assert len(runs) == 6
    assert "<b>" not in runs[0].html
