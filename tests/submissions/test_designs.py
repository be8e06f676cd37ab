from dataclasses import replace
from datetime import date

import pytest

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.formats.tables import read_tables
from apps.metrology.artefact.snapshot import Visit
from apps.submissions.designs import ANNEXES
from tests.formats.makers import said

ARTEFACT, OWNER = ANNEXES["artefact"], "Laboratory 2"


@pytest.mark.parametrize("case", ["masses", "loops", "drift", "cylinders"])
def test_the_grid_and_the_workbook_read_back(case):
    snapshot = read_folder(CASES / f"simulated-{case}")
    rows = ARTEFACT.rows(snapshot, OWNER)
    [grid] = ARTEFACT.grids(snapshot, OWNER, rows)
    workbook = read_tables(ARTEFACT.workbook(snapshot, OWNER), "f")
    for tables in (ARTEFACT.typed_tables(grid.rows, []), workbook):
        reading = ARTEFACT.read(tables, snapshot, OWNER, None)
        assert (reading.checked(), reading.warnings) == (rows, [])


def test_single_values_are_shown_without_the_word_point():
    snapshot = read_folder(CASES / "simulated-masses")
    rows = ARTEFACT.rows(snapshot, OWNER)
    sheets = [*ARTEFACT.sheets(snapshot, rows), *ARTEFACT.grids(snapshot, OWNER, rows)]
    shown = [(list(each.headings.values()), each.advice) for each in sheets]
    shown += [ARTEFACT.figures(rows), ARTEFACT.places(snapshot, rows), ARTEFACT.upload_advice]
    assert "date" in sheets[-1].headings
    assert "point" not in str(shown).lower()


def test_under_drift_a_date_comes_from_the_result_or_the_circulation():
    snapshot = read_folder(CASES / "simulated-masses")
    tables = ARTEFACT.typed_tables([{"series": "1 kg A", "value": "1", "U": "1", "k": "2"}], [])
    assert "a date is needed" in said(ARTEFACT.read(tables, snapshot, OWNER, None).errors)
    day = date(2025, 3, 1)
    visit = Visit(participant=OWNER, measure_from=day, measure_to=day, artefacts=("1 kg A",))
    reading = ARTEFACT.read(tables, replace(snapshot, circulation=(visit,)), OWNER, None)
    assert (reading.checked()[0].measured_on, reading.warnings) == (None, [])
