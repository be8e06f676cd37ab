from dataclasses import replace
from decimal import Decimal as D

import pytest

from apps.examples import CASES
from apps.formats.artefact_results import read_results
from apps.formats.folder import open_folder
from apps.formats.mapping import Line, Use, changed
from tests.formats.artefact_results.test_reader import CONTEXT, MIXED
from tests.formats.consensus.test_proposal import sheet
from tests.formats.makers import said, tables

VIBRATION = replace(CONTEXT, points=(D("12.5"), D(160), D(1250)))
KNOWN = {
    (key, D(point)): (D(value), D(U), 2)
    for key, point, value, U in (
        ("magnitude", "12.5", "126.52", "0.3"),
        ("magnitude", "160", "126.62", "0.3"),
        ("magnitude", "1250", "126.82", "0.4"),
        ("phase", "12.5", "179.92", "0.2"),
        ("phase", "160", "179.82", "0.2"),
        ("phase", "1250", "179.72", "0.5"),
    )
}


def figures(given, context=VIBRATION, mapping=None):
    reading = read_results(given, "Lab", context, mapping=mapping)
    return {(each.series, each.point): (each.value, each.U, each.k) for each in reading.checked()}


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("results-qualifier-column-a", 6),
        ("side-by-side-b", 6),
        ("side-by-side-c", 4),
        ("usual-headings-e", 1),
        ("usual-headings-f", 1),
    ],
)
def test_sheets(name, count):
    found = figures(sheet(f"{name}.csv"))
    assert len(found) == count
    assert found.items() <= KNOWN.items()


@pytest.mark.parametrize(
    "text",
    [
        "f,value,U,k\nmagnitude\n160,126.62,0.3,2\nphase\n160,179.82,0.2,2",
        "series,f,value,U\nSensitivity,160,126.62,0.3\nPhase shift,1250,,\n,160,179.82,0.2",
        "f (kHz),Sensitivity (pC/ms-2),Phase (deg),U(sensitivity) (%),U(phase) (deg)\n"
        "0.16,0.12662,179.82,0.3,0.2",
        "series,f,value / (fC/(m/s²) or °),U (% or °)\nmagnitude,160,126.62,0.3\n"
        "phase,160,179.82,0.2",
        "f,160\nmagnitude,126.62\nU,0.3\nphase,179.82\nU,0.2\nk,2",
        "series,f,unit,value,unit,U,unit\nmagnitude,0.16,kHz,0.12662,pC/(m/s²),3000,ppm\n"
        "phase,160,Hz,179.82,deg,0.2,°",
        "f,magnitude (k=2),phase (k=2)\n160,126.62 ± 0.3 %,179.82 ± 0.2",
    ],
)
def test_a_clear_sheet_asks_nothing(text):
    assert figures(tables(text)) == {key: KNOWN[key] for key in KNOWN if key[1] == 160}


@pytest.mark.parametrize(
    "text",
    [
        "Single-ended\nf,magnitude,U,phase,U\n10,1,1,2,1\n\nBack-to-back\nf,magnitude,U,phase,U\n10,3,1,4,1",
        ",SE,,,,BB\nf,magnitude,,phase,,magnitude,,phase\n,value,U,value,U,value,U,value,U\n10,1,1,2,1,3,1,4,1",
        "Artefact,f,magnitude,U,phase,U\nSE,10,1,1,2,1\n1483350,10,3,1,4,1",
    ],
)
def test_two_artefacts_with_two_quantities(text):

    series = tuple(
        replace(each, key=f"{short}-{each.key}", artefact=artefact)
        for short, artefact in (("SE", "1610153 (single-ended)"), ("BB", "1483350 (back-to-back)"))
        for each in CONTEXT.series
    )
    found = figures(tables(text), replace(CONTEXT, series=series))
    assert [found[each.key, 10][0] for each in series] == [1, 2, 3, 4]


def test_named_points_as_headings_and_one_value_as_a_form():
    found = figures(tables("series,Na,U,10 mm steel,U\nwine,3,1,28,2"), MIXED)
    assert found == {("wine", "Na"): (3, 1, 2), ("wine", "10 mm steel"): (28, 2, 2)}
    form = tables("1 kg\nValue,273,µg\nExpanded uncertainty,24,µg\nCoverage factor,2.1")
    assert figures(form, MIXED) == {("1 kg", None): (D("0.273"), D("0.024"), D("2.1"))}


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("series,f,value,Uncertainty\nphase,160,1,1", "a standard or an expanded"),
        ("series,f,value,U (99 %)\nphase,160,1,1", "a level of 99 %"),
        ("series,f,value,U_rel\nmagnitude,160,1,0.003", "read as a percentage"),
        ("series,f,value,U,Multiplier\nphase,160,1,1,1000", "(Multiplier): this column has"),
        ("series,f,value,U,Remarks\nmagnitude,160,1,1,in pC/(m/s²)", "may say how figures"),
        ("series,f,value,std unc,U\nphase,160,1,0.1,0.9", "does not agree"),
        ("series,f,value,U,date\nphase,160,1,1,03/01/2025", "3 January 2025 or 1 March 2025"),
        ("Magnitude in pC/(m/s²)\nf,value,U\n160,0.1,1", "seems to give the unit"),
        ("phase\nf,value,U\n12.5,179,1\nBetrag\n160,126.5,1", "may start another series"),
    ],
)
def test_questions(text, question):
    reading = read_results(tables(text), "Lab", VIBRATION)
    assert (said(reading.errors), len(reading.questions)) == ("", 1)
    assert question in said(reading.questions)


def test_a_block_under_an_unknown_title_is_given_its_series():
    given = tables("phase\nf,value,U\n12.5,179.92,0.2\n\nBetrag\nf,value,U\n160,126.62,0.3")
    reading = read_results(given, "Lab", VIBRATION)
    assert "one of magnitude, phase" in said(reading.errors)
    mapping = changed(given, reading.mapping, Line(1, "table"), Use("results", series="magnitude"))
    assert figures(given, mapping=mapping)["magnitude", 160] == KNOWN["magnitude", 160]


def test_an_absolute_uncertainty_in_a_relative_series_keeps_six_digits():
    found = figures(tables("series,f,value,U / fC/(m/s²)\nmagnitude,160,126.52,0.38"))
    assert found["magnitude", 160][1] == D("0.300348")


@pytest.mark.parametrize(
    ("value", "warning"),
    [("0.1265", "1,000 times below"), ("-126500", "1,000 times above"), ("1", "")],
)
def test_a_value_far_from_the_nominal_one_is_a_warning(value, warning):
    context = replace(VIBRATION, series=(replace(CONTEXT.series[0], nominal=D(125)),))
    text = f"f,value,U,k\n12.5,{value},1,2\n160,{value},1,2\n1250,{value},1,2"
    warnings = [each.cause for each in read_results(tables(text), "Lab", context).warnings]
    stated = "the nominal value, 125 fC/(m/s²), as are 2 more of “magnitude”: check the unit"
    assert warnings == [f"this is about {warning} {stated}"] * bool(warning)


def test_the_examples_ask_nothing():
    for case in ("simulated-loops", "simulated-masses", "simulated-cylinders", "simulated-drift"):
        assert open_folder(CASES / case, allow_questions=True).questions == ()
