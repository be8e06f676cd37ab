"""Timetables, coordinates and lists as protocols print them."""

from datetime import date
from decimal import Decimal

import pytest

from apps.formats.annex_b import NetworkContext
from apps.formats.cells import CellError
from apps.formats.protocol.coordinates import read_latitude, read_length, read_longitude
from apps.formats.protocol.lists import read_list
from apps.formats.protocol.schedule import read_schedule
from apps.formats.tables import read_tables
from apps.metrology.budget.presets import GRAVIMETRY
from apps.metrology.network.snapshot import Instrument
from tests.shared_data import shared

OCTOBER = NetworkContext(measurements_start=date(2016, 10, 3), measurements_end=date(2016, 10, 21))


def read(text, context=None):
    return read_schedule(read_tables(text.encode(), "table"), context)


def slots(reading):
    return [(f"{one.night}", one.site, one.instrument) for one in reading.checked()]


def test_nights_down_with_weeks_and_weekdays():
    reading = read(shared("inputs/gravimetry/timetable-nkg-table2-layout.tsv").read_text())
    assert slots(reading)[:3] == [
        ("2022-05-10", "AG", "FG5-204"),
        ("2022-05-10", "AI", "FG5-242"),
        ("2022-05-11", "AG", "FG5-242"),
    ]
    assert slots(reading)[-1] == ("2022-06-02", "AI", "FG5-101")
    assert (len(reading.rows), reading.warnings) == (15, [])


def test_nights_across_as_two_days_with_no_year():
    text = shared("inputs/gravimetry/timetable-sim-table2-layout.tsv").read_text()
    assert slots(read(text, OCTOBER)) == [
        ("2016-10-03", "AG", "FG5-204"),
        ("2016-10-04", "AG", "FG5-242"),
        ("2016-10-03", "AH", "FG5-242"),
        ("2016-10-05", "AH", "FG5-204"),
        ("2016-10-04", "AI", "FG5-204"),
        ("2016-10-05", "AI", "FG5-242"),
    ]
    assert "has no year" in read(text).errors[0].cause


@pytest.mark.parametrize(
    "night",
    ["10/3 10/4", '"3/10\n4/10"', "3.10.-4.10.", "3-4/10/2016", "Oct 3", "3 Oct – 4 Oct", "3/10"],
)
def test_other_ways_to_write_a_night(night):
    assert slots(read(f"Pier\t{night}\nAG\tFG5-1", OCTOBER)) == [("2016-10-03", "AG", "FG5-1")]


def test_the_year_turns_within_the_measurements():
    winter = NetworkContext(
        measurements_start=date(2016, 12, 28), measurements_end=date(2017, 1, 9)
    )
    found = slots(read("Pier\t31/12 1/1\t1/1 2/1\nAG\tFG5-1\tFG5-2", winter))
    assert [night for night, _, _ in found] == ["2016-12-31", "2017-01-01"]


def test_a_night_is_not_guessed():
    year = NetworkContext(measurements_start=date(2016, 1, 1), measurements_end=date(2016, 12, 31))
    assert read("Pier\t3/10\nAG\tFG5-1", year).needs_date_order
    assert "not one night" in read("Pier\t3/10 6/10\nAG\tFG5-1", OCTOBER).errors[0].cause
    assert "not one day near" in read("Pier\t20/4 21/4\nAG\tFG5-1", OCTOBER).errors[0].cause
    [warning] = read("Date\tPillar\tAG\tAH\n30.05.2022\tFriday\tFG5-1").warnings
    assert warning.cause == "2022-05-30 is a Monday, not this weekday: check the date"
    assert len(slots(read("Date\tPillar\tAG\tAH\n30.05.2022\tMontag\tFG5-1"))) == 1


def test_an_instrument_spelt_with_another_mark():
    context = NetworkContext(instruments=(Instrument(name="FG5X#907", institute="Lab"),))
    assert slots(read("Pier\t2016-10-03\nAG\tFG5X-907", context))[0][2] == "FG5X#907"
    assert read("Pier\t2016-10-03\nAG\tFG5-907", context).errors


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        (read_longitude, "105.2327 West", "-105.2327"),
        (read_longitude, "W 105° 13.962′", "-105.2327"),
        (read_longitude, "11,9260°E", "11.9260"),
        (read_longitude, "−105.2327", "-105.2327"),
        (read_longitude, "0° 30' W", "-0.5"),
        (read_latitude, "40°07'51.6\" N", "40.131"),
        (read_latitude, "33 52 4 S", "-33.8677778"),
        (read_latitude, "-0:30:00", "-0.5"),
        (read_length, "1683 m", "1683"),
        (read_length, "1 683.5 m a.s.l.", "1683.5"),
        (read_length, "125 cm", "1.25"),
    ],
)
def test_a_place(reader, text, value):
    assert str(reader(text)) == str(Decimal(value))


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (read_longitude, "-105.2327 West"),
        (read_longitude, "40.131 N"),
        (read_latitude, "40° 61′ N"),
        (read_latitude, "40.5° 10′ N"),
        (read_latitude, "N 40 S"),
        (read_length, "5522 ft"),
        (read_length, "1,683 m"),
    ],
)
def test_an_unclear_place_is_refused(reader, text):
    with pytest.raises(CellError):
        reader(text)


def test_lists_lose_their_bullets_and_nothing_else():
    pasted = shared("inputs/gravimetry/influence-quantities.txt").read_text()
    assert tuple(read_list(pasted)) == GRAVIMETRY
    assert read_list("1. Pb\n2) Cd\n\n") == read_list("\uf0b7\tPb\n– Cd") == ["Pb", "Cd"]
    for kept in (["-10", "- 5", "10"], ["E. coli", "1. Second"], ["a. one", "other"]):
        assert read_list("\n".join(kept)) == kept
