from decimal import Decimal

import pytest

from apps.formats import annex_a
from apps.formats.cells import CellError
from apps.formats.tables import read_tables
from tests.formats.makers import as_docx, said, tables


@pytest.mark.parametrize("fields", [annex_a.GRAVIMETER_FIELDS, annex_a.CALIBRATION_SYSTEM_FIELDS])
def test_our_own_labels_read_back(fields):
    answers = {field.key: f"1.2{number}" for number, field in enumerate(fields)}
    data = as_docx(
        [["Date", "Site"], ["2016-10-03", "AG"]], [[f.label, answers[f.key]] for f in fields]
    )
    assert annex_a.read_annex_a(read_tables(data, "f"), fields).checked() == (answers,)


def test_a_protocols_table_with_two_instruments():
    rows = [
        ["Manufacturer", "Maker 1", "Maker 2"],
        ["Model/Type", "FG5", "A10"],
        ["s/n", "001", ""],
        ["Approximated reference instrumental height", "about 1,21 m", "tall"],
        ["Vibration-isolation device", "Spring", ""],
        ["Weight", "300 kg", ""],
    ]
    reading = annex_a.read_annex_a(read_tables(as_docx(rows), "f"))
    first, second = reading.checked()
    instrument = annex_a.describe_instrument("AG-1", "Laboratory 1", first)
    assert (instrument.model, instrument.reference_height_m) == ("FG5", Decimal("1.21"))
    assert instrument.annex_a == {
        "manufacturer": "Maker 1",
        "serial_number": "001",
        "vibration_isolation": "Spring",
        "other": "Weight: 300 kg",
    }
    assert second == {"manufacturer": "Maker 2", "model": "A10"}
    assert "row 4, column C: “tall” is not a height" in said(reading.warnings)
    assert "no “Serial number”" in said(reading.warnings)


def test_heights():
    assert (
        annex_a.read_reference_height("121 cm")
        == annex_a.read_reference_height("1,210")
        == Decimal("1.21")
    )
    with pytest.raises(CellError, match="121 m, which is impossible"):
        annex_a.read_reference_height("121")


def test_another_table_is_refused():
    assert "found no table" in said(annex_a.read_annex_a(tables("a,b\n1,2")).errors)
