from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.formats.annex_b import (
    CORRECTION_HEADINGS,
    NetworkContext,
    annex_b_rows,
    read_annex_b,
    write_annex_b,
)
from apps.formats.tables import read_tables
from apps.formats.templates import annex_b_workbook
from apps.metrology.network.snapshot import AppliedCorrection, Observation, Slot
from tests.formats.annex_b.rows import HEADINGS, ROW, read, row
from tests.formats.makers import SAVERS, as_docx, as_text, said, tables

EXPECTED = Observation(
    instrument="AG-1",
    site="AG",
    start=datetime(2016, 10, 3, 18, tzinfo=UTC),
    end=datetime(2016, 10, 4, 9, tzinfo=UTC),
    g=Decimal("979622761.2"),
    height_m=Decimal("1.27"),
    vgg=Decimal("-310.6"),
    reproducibility=Decimal("1.3"),
    u=Decimal("2.4"),
    dof=Decimal(57),
    sets_and_drops="22, 100",
)


@pytest.mark.parametrize("kind", SAVERS)
def test_every_kind_of_file_gives_the_same_values(kind):
    values = [date(2016, 10, 3), *ROW[1:6], *map(float, ROW[6:])]
    headings = [h.upper().replace("REPRO", "REPRO-\n").replace("Μ", "µ") for h in HEADINGS]
    rows = [
        ["Annex B"],
        [],
        headings[::-1],
        values[::-1],
        [],
        ["Note: all corrections are applied"],
    ]
    reading = read_annex_b(read_tables(SAVERS[kind](rows), "f"))
    assert (reading.checked(), reading.warnings) == ((EXPECTED,), [])
    assert (reading.rows[0].row, reading.skipped[0].row) == (4, 6)


@pytest.mark.parametrize(
    ("key", "heading", "text", "conversion"),
    [
        ("g", "g (m/s²)", "9,796227612", "m/s² → µGal"),
        ("g", "Gravity [nm s-2]", "9796227612", "nm/s² → µGal"),
        ("g", "g@ measurement height in mGal", "979622.7612", "mGal → µGal"),
        ("g", "g / 10⁻⁸ m·s⁻²", "979622761.2", ""),
        ("height_m", "Measurement height / m", "1.27", ""),
        ("height_m", "height_mm", "1270", "mm → m"),
        ("height_m", "Measurement height / cm", "1.27 m", "cm → m"),
        ("vgg", "VGG / μGal cm⁻¹", "−3.106", "µGal/cm → µGal/m"),
        ("vgg", "Gradient (nm/s²/m)", "-3106", "nm/s²/m → µGal/m"),
        ("u", "u, uGal", "±2.4", ""),
    ],
)
def test_units_are_converted(key, heading, text, conversion):
    reading = read(row(**{key: text}), headings={key: heading})
    assert getattr(reading.checked()[0], key) == getattr(EXPECTED, key)
    assert [use.conversion for use in reading.columns if use.field == key] == [conversion]


def test_units_in_their_own_row_and_times_in_two_columns():
    [read_back] = read_annex_b(
        tables(
            "Date;From;To;Instrument;Pier;g;Height;u\n;UTC;UTC;;;µGal;m;nm/s²\n2016-10-03;18:00;9:00;AG-1;AG;979622761,2;1,270;24"
        )
    ).checked()
    assert (read_back.end, read_back.height_m, read_back.u) == (
        EXPECTED.end,
        EXPECTED.height_m,
        EXPECTED.u,
    )


@pytest.mark.parametrize(
    ("key", "heading", "cause"),
    [
        ("site", "Place", "the column “Site” is missing"),
        ("height_m", "Height / inch", "is not one of the units m, cm, mm"),
        ("u", "Uncertainty / %", "is not one of the units"),
        ("u", "Expanded uncertainty /µGal", "no coverage factor is stated"),
        ("time", "Time (local)", "must be in UTC"),
        ("dof", "Site", "both hold “Site”"),
    ],
)
def test_headings_that_cannot_be_trusted(key, heading, cause):
    assert cause in said(read(ROW, headings={key: heading}).errors)


def test_a_misspelt_optional_column_and_an_assumed_unit_are_warnings():
    warnings = said(read(ROW, headings={"vgg": "VVG", "height_m": "Height"}).warnings)
    assert "(VVG): this column is not used" in warnings
    assert "cm is assumed" in warnings


def test_all_problems_come_at_once_beside_the_good_rows():
    reading = read(
        row(u="0", site="XX", vgg="310"), row(site="ah"), row(g="abc"), sites=("AG", "AH")
    )
    assert [(error.row, error.column) for error in reading.errors] == [
        (1, 5),
        (1, 9),
        (1, 11),
        (3, 7),
    ]
    assert [each.site for each in reading.values] == ["AH"]


def test_a_decimal_comma_that_split_a_cell_is_refused():
    content = as_text([HEADINGS, [*ROW[:10], "2", "4", "57"]])
    assert "decimal comma" in said(read_annex_b(read_tables(content, "f")).errors)


@pytest.mark.parametrize(
    ("day", "times", "hours"),
    [
        ("2016-10-03", "18:00 - 18:00", 24),
        ("2016-10-03", "08:00 - 24:00", 16),
        ("17-19/12/2015", "16:00 – 10:00", 42),
        ("17-18/12/2015", "16:00÷10:00", 18),
    ],
)
def test_when_an_occupation_ends(day, times, hours):
    [each] = read(row(date=day, time=times)).checked()
    assert each.end - each.start == timedelta(hours=hours)


def test_what_decides_between_day_and_month():
    swappable = row(date="03/10/2016")
    assert read(swappable).needs_date_order
    for reading in (
        read(swappable, date_order="day-first"),
        read(swappable, row(date="13/10/2016")),
        read(swappable, headings={"date": "Date (dd/mm/yyyy)"}),
        read(swappable, measurements_start=date(2016, 10, 1), measurements_end=date(2016, 10, 14)),
        read(swappable, schedule=(Slot(night=date(2016, 10, 3), site="AG", instrument="AG-1"),)),
    ):
        assert reading.checked()[0] == EXPECTED
    assert read(
        swappable, measurements_start=date(2016, 1, 1), measurements_end=date(2016, 12, 1)
    ).needs_date_order


APPLIED = (
    AppliedCorrection(name="self-attraction", value=Decimal("-1.2"), u=Decimal("0.2")),
    AppliedCorrection(name="diffraction", value=Decimal("1.4"), u=Decimal("0.5")),
)


@pytest.mark.parametrize(
    "headings",
    [
        CORRECTION_HEADINGS[5:],
        ("SAC /µGal", "uSAC /µGal", "DC /µGal", "uDC /µGal"),
        ("Self-attraction correction", "Uncertainty", "Diffraction correction", "Uncertainty"),
    ],
)
def test_the_table_of_corrections(headings):
    results, corrections = (
        [HEADINGS, ROW],
        [[*HEADINGS[:5], *headings], [*ROW[:5], "-1,2", "0,2", "1,4", "0,5"]],
    )
    timetable = [["Date", "Site", "Instrument"], ["2016-10-03", "AG", "AG-1"]]
    for data in (as_text([*results, [], *corrections]), as_docx(timetable, results, corrections)):
        reading = read_annex_b(read_tables(data, "f"))
        assert (reading.checked()[0].corrections, reading.warnings) == (APPLIED, [])


def test_corrections_beside_the_results():
    rows = [[*HEADINGS, *CORRECTION_HEADINGS[5:9]], [*ROW, "-1.2", "0.2", "1.4", "0.5"]]
    assert read_annex_b(read_tables(as_text(rows), "f")).checked()[0].corrections == APPLIED


def test_a_correction_must_belong_to_a_result():
    rows = [HEADINGS, ROW, CORRECTION_HEADINGS, [*row(site="AH")[:5], "-1.2"]]
    assert "row 4, column E (Site): no row of results" in said(
        read_annex_b(read_tables(as_text(rows), "f")).errors
    )


def decimals(low, high):
    return st.integers(0, 3).flatmap(lambda places: st.decimals(low, high, places=places))


NAMES = st.text("AB1 -=+'\",;/µ#", min_size=1, max_size=6).map(str.strip).filter(bool)
OBSERVATIONS = st.builds(
    lambda start, length, **fields: Observation(start=start, end=start + length, **fields),
    start=st.integers(10**9, 2 * 10**9).map(lambda seconds: datetime.fromtimestamp(seconds, UTC)),
    length=st.integers(1, 400_000).map(lambda seconds: timedelta(seconds=seconds)),
    instrument=NAMES,
    site=NAMES,
    operators=NAMES,
    g=decimals(977_000_000, 983_000_000),
    height_m=decimals(1, 2),
    u=decimals(1, 50),
    vgg=st.none() | decimals(-400, -200),
    dof=st.none() | decimals(1, 500),
    corrections=st.lists(
        st.builds(
            AppliedCorrection, name=NAMES, value=decimals(-5, 5), u=st.none() | decimals(0, 2)
        ),
        max_size=2,
        unique_by=lambda each: each.name,
    ).map(tuple),
)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(OBSERVATIONS, min_size=1, max_size=3, unique_by=lambda each: each.start).map(tuple))
def test_what_is_written_reads_back(observations):
    assert repr(read_annex_b(read_tables(write_annex_b(observations), "f")).checked()) == repr(
        observations
    )
    workbook = annex_b_workbook(NetworkContext(), "Title", observations)
    assert read_annex_b(read_tables(workbook, "f")).checked() == observations


def test_the_rows_of_a_form_read_back():
    assert read(*(list(each.values()) for each in annex_b_rows([EXPECTED]))).checked() == (
        EXPECTED,
    )
