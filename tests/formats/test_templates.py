import io
from datetime import date

import openpyxl

from apps.examples import CASES
from apps.formats.annex_b import NetworkContext, read_annex_b
from apps.formats.artefact_results import ArtefactContext, read_results
from apps.formats.folder import read_folder
from apps.formats.tables import read_tables
from apps.formats.templates import annex_b_workbook, results_workbook
from apps.metrology.network.snapshot import Instrument, Slot
from tests.formats.annex_b.rows import ROW
from tests.formats.makers import said, saved


def test_a_participant_fills_in_its_rows_of_the_timetable():
    context = NetworkContext(
        sites=("AG", "AH"),
        instruments=(Instrument(name="=AG-1", institute="Laboratory 1"),),
        schedule=(
            Slot(night=date(2016, 10, 3), site="AG", instrument="=AG-1"),
            Slot(night=date(2016, 10, 4), site="AH", instrument="=AG-1"),
            Slot(night=date(2016, 10, 3), site="AH", instrument="AG-2"),
        ),
    )
    workbook = openpyxl.load_workbook(io.BytesIO(annex_b_workbook(context, "=Title")))
    results, corrections = workbook.worksheets
    assert (results.max_row, results["C5"].data_type, results["A1"].data_type) == (6, "s", "s")
    results["B5"], results["G5"], results["H5"], results["K5"] = ROW[1], 979622761.2, 127, 2.4
    corrections["F5"] = -1.2
    reading = read_annex_b(read_tables(saved(workbook), "f"), context)
    [each] = reading.checked()
    assert (each.instrument, each.start.day, str(each.corrections[0].value)) == ("=AG-1", 3, "-1.2")
    assert (
        said(reading.warnings)
        == "f: no result for “=AG-1” on “AH”, which the timetable has on 2016-10-04"
    )


def test_an_artefact_workbook_reads_back_with_its_digits():
    snapshot = read_folder(CASES / "ccauv-v-k5")
    context = ArtefactContext(series=snapshot.series, points=snapshot.points, point_unit="Hz")
    own = [result for result in snapshot.results if result.participant == "NMIJ"]
    reading = read_results(
        read_tables(results_workbook(context, "Title", own), "f"), "NMIJ", context
    )
    assert sorted(map(repr, reading.checked())) == sorted(map(repr, own))
    assert all("no result in" in warning.cause for warning in reading.warnings)
