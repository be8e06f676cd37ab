from datetime import UTC, datetime

import pytest

from apps.formats.annex_b import read_annex_b, write_annex_b
from apps.formats.tables import read_tables
from apps.metrology.network.snapshot import Instrument
from tests.formats.annex_b.rows import read, row
from tests.formats.makers import said


def test_a_single_time_is_the_mean_time_and_reads_back():
    reading = read(row(time="03:00"))
    (one,) = reading.checked()
    assert one.start == one.end == datetime(2016, 10, 3, 3, tzinfo=UTC)
    assert "taken as the mean time" in said(reading.warnings)
    assert read_annex_b(read_tables(write_annex_b([one]), "b.csv")).checked() == (one,)
    assert read(row(time="03:00"), headings={"time": "Mean time (UTC)"}).warnings == []


def test_a_mean_time_in_another_zone_is_brought_to_utc():
    (one,) = read(row(time="03:00"), headings={"time": "Time (UTC+8)"}).checked()
    assert one.start == one.end == datetime(2016, 10, 2, 19, tzinfo=UTC)


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Date,Time,Notes", "3-5/10/2016,03:00,", "needs a single date"),
        ("Date,Time (from÷to),", "2016-10-03,03:00,11:00", "may not be the mean time"),
        ("Date,Time,Duration / h", "2016-10-03,03:00,11", "may not be the mean time"),
    ],
)
def test_a_single_time_that_may_mean_something_else_is_refused(headings, cells, cause):
    text = (
        f"{headings},Gravimeter,Site,g / µGal,Height / cm,u / µGal\n"
        f"{cells},FG5-242,AT,979622352.5,121.2,2.4\n"
    )
    assert cause in said(read_annex_b(read_tables(text.encode(), "b.csv")).errors)


def test_the_participant_hears_that_its_transfer_cannot_be_undone():
    instruments = (Instrument(name="AG-1", institute="Laboratory 1", model="FG5"),)
    warnings = said(read(row(height_m="130"), instruments=instruments).warnings)
    assert "an FG5 measures at about 1.21 m" in warnings
    assert "give its reference height in Annex A" in warnings
    assert read(row(height_m="121.4"), instruments=instruments).warnings == []
