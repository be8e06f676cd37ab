from datetime import date
from decimal import Decimal

import pytest

from apps.formats.annex_b import read_annex_b
from apps.formats.tables import read_tables
from apps.metrology.network.snapshot import Instrument, Slot
from tests.formats.annex_b.rows import HEADINGS, ROW, read, row
from tests.formats.makers import as_xlsx, said

PROTOCOL = {
    "sites": ("AG", "AH"),
    "instruments": (
        Instrument(name="AG-1", institute="Laboratory 1", reference_height_m=Decimal("1.27")),
    ),
    "measurements_start": date(2016, 10, 3),
    "measurements_end": date(2016, 10, 14),
}


def test_a_sound_row_gets_no_remark():
    reading = read(ROW, **PROTOCOL)
    assert (reading.errors, reading.warnings) == ([], [])


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("height_m", "1.27", "seems to be in m"),
        ("height_m", "1270", "smaller unit"),
        ("height_m", "-127", "below"),
        ("vgg", "-3.106", "per cm"),
        ("vgg", "310.6", "wrong sign"),
        ("vgg", "-3106", "check its unit"),
        ("g", "9.796227612", "seems to be in m/s²"),
        ("g", "9796227612", "seems to be in nm/s²"),
        ("g", "622761.2", "count its digits"),
        ("g", "9.79623E+08", "too few digits"),
        ("u", "0", "greater than zero"),
        ("reproducibility", "-1", "negative"),
        ("site", "AX", "unknown site “AX”; expected one of AG, AH"),
        ("instrument", "AG-2", "unknown gravimeter"),
    ],
)
def test_the_impossible_is_refused(key, text, cause):
    reading = read(row(**{key: text}), **PROTOCOL)
    [error] = reading.errors
    assert cause in error.cause
    assert (error.row, reading.columns[error.column - 1].field, reading.rows) == (1, key, [])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"g": "979622800"}, "lost digits"),
        ({"height_m": "0"}, "unusual"),
        ({"height_m": "100", "vgg": "-"}, "reference height"),
        ({"vgg": "-100"}, "about −300 is usual"),
        ({"u": "240"}, "unusual"),
        ({"reproducibility": "2.5"}, "above the standard uncertainty"),
        ({"date": "2017-10-03"}, "outside the measurement period"),
        ({"date": "3-13 Oct 2016"}, "lasts 9 days"),
    ],
)
def test_the_unusual_is_a_warning(changes, cause):
    reading = read(row(**changes), **PROTOCOL)
    assert len(reading.checked()) == len(reading.warnings) == 1
    assert cause in said(reading.warnings)


def test_rows_are_compared_with_each_other():
    assert "already in row 1" in said(read(ROW, ROW).errors)
    assert "overlaps the occupation in row 1" in said(read(ROW, row(site="AH")).warnings)
    assert "differs by 4500 µGal" in said(
        read(ROW, row(date="2016-10-05", g="979627261.2")).warnings
    )


def test_departures_from_the_timetable():
    schedule = (Slot(night=date(2016, 10, 7), site="AG", instrument="AG-1"),)
    assert "off the timetable, which has this site on 2016-10-07" in said(
        read(ROW, schedule=schedule).warnings
    )
    elsewhere = said(read(row(site="AH"), schedule=schedule).warnings)
    assert "does not put this gravimeter on “AH”" in elsewhere
    assert "no result for “AG-1” on “AG”" in elsewhere


def test_a_formula_with_no_stored_value_is_refused_in_an_optional_column_too():
    [error] = read_annex_b(read_tables(as_xlsx([HEADINGS, row(vgg="=-300-10")]), "f.xlsx")).errors
    assert str(error).startswith(
        "f.xlsx, sheet “Sheet”, row 2, column I (VGG / µGal m-1): the formula"
    )
