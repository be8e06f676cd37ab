from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from apps.formats.artefact_results import ArtefactContext, read_results, write_results
from apps.formats.tables import Table, read_tables
from apps.formats.templates import results_workbook
from apps.metrology.artefact.snapshot import Result, Series
from tests.formats.makers import SAVERS, said, tables

CONTEXT = ArtefactContext(
    series=(
        Series(
            key="magnitude", artefact="A", quantity="magnitude", unit="fC/(m/s²)", relative=True
        ),
        Series(key="phase", artefact="A", quantity="phase", unit="°", period=Decimal(360)),
    ),
    points=tuple(map(Decimal, ("10", "12.5", "100", "1000"))),
    point_name="frequency",
    point_unit="Hz",
)
EXPECTED = Result(
    participant="Lab",
    series="magnitude",
    point=Decimal(1000),
    value=Decimal("126.7"),
    U=Decimal("0.7"),
)


def read(rows, headings="series,point,value,U,k"):
    return read_results(tables(f"{headings}\n{rows}"), "Lab", CONTEXT)


@pytest.mark.parametrize("kind", SAVERS)
def test_every_kind_of_file_gives_the_same_values(kind):
    rows = [
        ["K", "U", "Value", "Frequency / Hz", "Series"],
        [2, 0.7, 126.7, 1000, "Magnitude"],
        [2, "", "-", 10, "phase"],
    ]
    assert read_results(read_tables(SAVERS[kind](rows), "f"), "Lab", CONTEXT).checked() == (
        EXPECTED,
    )


def test_units_in_headings_and_a_sheet_for_each_series():
    grid = [["f / kHz", "Value / pC/(m/s²)", "U (k=2) / %"], ["1", "0.1267", "0.7 %"]]
    assert read_results([Table("f", grid, title="Magnitude")], "Lab", CONTEXT).checked() == (
        EXPECTED,
    )


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("gain,10,1,1,2", "row 2, column A (series): unknown series “gain”"),
        ("phase,12,1,1,2", "the nearest is 12.5"),
        ("phase,10,1,0,2", "greater than zero"),
        ("phase,10,1,,2", "a number is needed"),
        ("phase,10,1,1,95", "not a coverage factor"),
        ("phase,10,1,1 %,2", "the protocol asks for “°”"),
        ("magnitude,10,0,1,2", "cannot be zero"),
        ("phase,10,1,1,2\nphase,10.0,2,1,2", "row 3, column B (point): duplicate"),
        ("phase,10,,,2", "no results"),
    ],
)
def test_the_impossible_is_refused(rows, cause):
    assert cause in said(read(rows).errors)


def test_an_uncertainty_must_be_of_the_kind_that_the_protocol_asks_for():
    assert "the protocol asks for “°”" in said(
        read("phase,10,1,1,2", "series,point,value,U / %,k").errors
    )
    assert "standard or an expanded" in said(read("phase,10,1,1", "series,point,value,u").questions)
    assert read("phase,10,1,1", "series,point,value,standard uncertainty").checked()[0].k == 1
    assert "k = 2 is assumed" in said(read("phase,10,1,1", "series,point,value,U").warnings)


def test_missing_points_and_a_misplaced_decimal_point_are_warnings():
    assert said(read("magnitude,12.5,1,1,2").warnings).splitlines() == [
        "file.csv: no result in “magnitude” at 10, 100 to 1000 Hz",
        "file.csv: no result in “phase” at any point",
    ]
    values = zip(CONTEXT.points, ("126.7", "12.67", "126.8", "127"), strict=True)
    reading = read("\n".join(f"magnitude,{point},{value},1,2" for point, value in values))
    assert [warning.row for warning in reading.warnings if "decimal point" in warning.cause] == [3]


MIXED = ArtefactContext(
    series=tuple(
        Series(key=key, artefact=key, quantity="q", unit="mg") for key in ("1 kg", "wine")
    ),
    point_name="element",
    series_points={"wine": ("Na", "Co", "CO", "10 mm steel", Decimal(5))},
)


def test_named_points_single_values_and_dates_read_back():
    text = (
        "series,element,value,U,k,date\n1 kg,-,0.273,0.024,2,2025-01-20 to 2025-01-24\n"
        "wine,Na,1,1,2\nwine,CO,2,1,2\nwine,10 MM Steel,3,1,2\nwine,5,4,1,2"
    )
    reading = read_results(tables(text), "Lab", MIXED)
    results = reading.checked()
    assert [each.point for each in results] == [None, "Na", "CO", "10 mm steel", 5]
    assert [each.measured_on for each in results[:2]] == [date(2025, 1, 22), None]
    assert said(reading.warnings) == "file.csv: no result in “wine” for Co"
    for some in (results, results[:1], results[1:]):
        written = read_tables(write_results(some), "f")
        assert repr(read_results(written, "Lab", MIXED).checked()) == repr(some)
        workbook = read_tables(results_workbook(MIXED, "Title", some), "f")
        assert read_results(workbook, "Lab", MIXED).checked() == some


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1 kg,3,1,1,2", "“1 kg” has one value"),
        ("wine,,1,1,2", "the element is missing"),
        ("wine,co,1,1,2", "unknown element “co”"),
    ],
)
def test_a_point_must_be_of_its_series(row, cause):
    assert cause in said(read_results(tables(f"series,point,value,U,k\n{row}"), "", MIXED).errors)


def test_single_values_never_meet_the_word_point():
    context = replace(MIXED, series_points={}, dated_series=frozenset({"wine"}))
    reading = read_results(
        tables("series,value,U,k\n1 kg,1,1,2\n1 kg,1,1,2\nwine,1,1,2"), "", context
    )
    assert [error.cause[:16] for error in reading.errors] == [
        "duplicate: this ",
        "a date is needed",
    ]
    assert "point" not in said(reading.errors) + str(
        read_tables(results_workbook(context, "Title"), "f")[0].grid
    )
