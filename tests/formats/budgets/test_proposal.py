"""Each kind of layout gives the right totals with no question; an unclear one asks."""

import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from apps.formats.budgets import map_budgets
from apps.formats.budgets.bands import read_band
from apps.formats.tables import Table, read_tables
from apps.metrology.budget import recompute
from apps.metrology.budget.units import factor
from tests.formats.budgets.sheets import found, mapped
from tests.shared_data import shared

CLEAR = {
    "share": ("Source;u / µGal;Contribution (%)\nLaser;3;36\nClock;4;64", "µGal", 5),
    "share, unknown heading": ("Source;u / mK;Osuus\nLaser;3.0;36.0\nClock;4.0;64.0", "mK", 5),
    "k of each input": ("Source;Expanded uncertainty / µGal;k\nLaser;6;2\nClock;12;3", "µGal", 5),
    "k in the heading": ("Source;U (k=2) / mg\nScale;6\nDrift;8", "mg", 5),
    "k in a title": ("All entries are expanded (k = 2)\nSource;1 MHz\nA;6\nB;8", "", 5),
    "divisor wins": (
        "Source;Uncertainty / µGal;Distribution;Divisor\nA;10.3923;rectangular;2√3\nB;10.28;t;2.57",
        "µGal",
        5,
    ),
    "multiplier": ("Source;Limit / K;Factor\nA;5.196;1/√3\nB;8;1/2", "K", 5),
    "standard is never divided": (
        "Source;Type A standard uncertainty;Type B standard uncertainty;Distribution\n"
        "A;3;;normal\nB;;4;rectangular",
        "",
        5,
    ),
    "foreign distribution": (
        "Источник;Граница, мм;Распределение\nА;5,1962;равномерное\nБ;5,657;арксинус",
        "mm",
        5,
    ),
    "power of ten": ("Source;Contribution / 10⁻⁸ m/s²\nA;3\nB;4", "µGal", 5),
    "power of ten, folded in": ("Source;Contribution / 10⁻³ °\nA;3\nB;4", "°", 0.005),
    "power before the heading": ("Source;10⁶ × relative standard uncertainty\nA;3\nB;4", "ppm", 5),
    "power in the title": ("Uncertainties in 0.001 dB\nSource;u\nA;3\nB;4", "dB", 0.005),
    "100 u": ("Quantity;100 uA;100 uB\nVolume;0.03;–\nDensity;–;0.04", "%", 0.05),
    "units of rows": ("Source;Unit;Standard uncertainty\nA;µGal;3\nB;nm/s²;40", "µGal", 5),
    "units in cells": ("Source;Contribution\nA;3.0 mg\nB;4000 µg\nC;0 mg", "mg", 5),
    "percentages in cells": ("Source;Relative standard uncertainty\nA;0.03%\nB;0.04 %", "%", 0.05),
    "unit of the coefficient": (
        "Source;u;Sensitivity;Contribution / µGal\nAir;1000 Pa;0.3 µGal/hPa;\nTide;4 µGal;1;",
        "µGal",
        5,
    ),
    "totals in another unit": (
        "Component;Relative contribution\nA;3.0E-04\nB;4.0E-04\nrel. std. uncertainty in %;0.05",
        "1",
        5e-4,
    ),
    "totals in any language": ("Lähde;Osuus\nLaser;3.1\nKello;4.2\nYht.;5.2\nLaaj.;10.4", "", 5.22),
    "a total for each type": ("Source;Type A;Type B;ci\nA;3;;1\nB;;4;1\nTotal;3;4;1", "", 5),
    "totals first": ("Source;u\nZusammen;13.0\nA;3.00\nB;4.00\nC;12.0", "", 13),
    "subtotals": ("Source;u\nA;3.0\nB;4.0\nAB;5.0\nC;12.0\nTotal;13.0", "", 13),
    "a group above its rows": ("Source;u\nScale;5.0\n– A;3.0\n– B;4.0\nC;12.0", "", 13),
    "equal components": ("Source;u\nA;200\nB;10\nC;10\nD;200\nE;100", "", 300.33),
    "the largest last": ("Source;Contribution / %\nLaser;3\nClock;4\nTilt;12", "%", 13),
    "a heading repeated": ("Source;u\nA;3\nSource;u\nB;4\nTotal;5", "", 5),
    "two tables, one total": (
        "Type A;Standard deviation\nA;3.0\n\nType B;u;ci\nB;2.0;2\nCombined;5.0",
        "",
        5,
    ),
    "unknown headings that add up": (
        "Aa;Bb;Cc;Dd;Ee\nx;5.20;1.732;1.0;3.00\ny;4.00;2;2.0;4.00\nz;8.49;1.414;2.0;12.0\nw;;;;13.0",
        "",
        13,
    ),
    "series across": (
        "Source;Phase / °;Magnitude / °\nA;0.6;0.03\nB;0.8;0.04\nTotal;1.0;0.05",
        "°",
        1,
        0.05,
    ),
    "series of any name": ("Source;Pb;Cd\nA;0.60;0.30\nB;0.80;0.72\nTotal;1.00;0.78", "", 1, 0.78),
    "series in blocks": ("Source;u\nMagnitude\nA;3\nB;4\nPhase\nA;5\nB;12", "", 5, 13),
    "tables side by side": ("Left;;;Right\nSource;u;;Source;u\nA;3;;A;5\nB;4;;B;12", "", 5, 13),
    "bands in two rows": ("Source;Range / Hz;\n;10 - 1000;>1000 - 5000\nA;3;6\nB;4;8", "", 5, 10),
    "bands down": ("Source;Range (Hz);u\nA;10 - 900;3\nB;10 - 500;4\n;>500 - 900;0", "", 5, 3),
    "a gap between bands": (
        "Source;Range (Hz);u\nA;10 - 900;3\nB;10 - 50;4\nB;63 - 900;0",
        "",
        5,
        3,
    ),
    "a list for each band": ("Range;Source;u\n10 Hz;A;3\n;B;4\n20 Hz;A;5\n;B;12", "", 5, 13),
    "components across": (
        "f / Hz;Volt / %;Gain / %;Combined / %\n160;3;4;5\n1250;6;8;10",
        "%",
        5,
        10,
    ),
    "bands in the names": ("Source;u\nA;3\nB (below 5 kHz);4\nB (5 kHz to 10 kHz);0", "", 5, 3),
    "expanded, with its total": ("Source;Uncertainty (k = 3)\nA;9.0\nB;12.0\nCombined;15.0", "", 5),
    "a unit in a note": ("Source;u\nA;3\nB;4\nAll values × 10^-6", "ppm", 5),
    "a unit for each section": ("Source;u\nOne (in ppm)\nA;300\nTwo (in %)\nB;0.04", "ppm", 500),
    "units of the coefficients": (
        "Source;u;Unit;ci;Unit of ci\nA;3;µm;1;\nB;2;N;2000;nm/N",
        "µm",
        5,
    ),
    "k_a": ("Source;Half-width;Distribution;ka\nA;5.196;rect.;3\nB;5.657;arcsine;2", "", 5),
    "shifts beside u": (
        "Effect;Shift;Uncertainty\nA;-48.2;3.0\nB;-1.4;4.0\nTotal;-49.6;5.0",
        "",
        5,
    ),
    "absolute beside relative": (
        "Source;x;u(x);Relative u / %\nA;10;0.30;3.0\nB;2;0.08;4.0\nCombined;;;5.0",
        "%",
        5,
    ),
    "u beside U": ("Source;u / mg;U / mg\nA;3;6\nB;4;8\nC;12;24", "mg", 13),
    "correlated": ("Source;u;Correlated with;r\nA;3;B;0.8\nB;4;A;0.8", "", 6.648),
    "correlated, with signs": ("Source;u;ci;Correlated with;r\nA;3;1;B;1\nB;4;-1;;", "", 1),
    "a matrix": ("Source;u\nA;3\nB;4\n\nCorrelations;A;B\nA;1;0.8\nB;0.8;1", "", 6.648),
}
# With the place and the words of the question.
UNCLEAR = {
    "a slip in the total": ("Source;u\nA;3.0\nB;4.0\nTotal;5.6", "b.csv: this does not add up"),
    "a column with no role": ("Source;u;Zzz\nA;3;7.1\nB;4;0.2", "column C (Zzz)"),
    "a line below the totals": ("Source;u\nA;3.0\nB;4.0\nTotal;5.0\nDrift;0.7", "row 5"),
    "unknown headings, no total": ("Aa;Bb\nx;3.1\ny;4.2\nz;0.7", "recognised in English"),
    "divided or not": ("Source;Uncertainty;Distribution\nA;3;rectangular\nB;4;normal", "two ways"),
    "no coverage factor": ("Source;Expanded uncertainty\nA;6\nB;8", "k = 2 is proposed"),
    "shares alone": ("Source;Contribution (%)\nA;36\nB;64", "sum to 100 %"),
    "nearly the total": ("Source;u\nA;3.0\nB;4.0\nZzz;5.4", "row 4: this looks like a total"),
    "an unknown distribution": ("Source;Limit;Distribution\nA;3;odd\nB;4;normal", "“odd”"),
    "no coefficient": ("Source;Unit;u\nA;µGal;3\nB;µGal;1\nC;K;4", "turns K into µGal"),
    "words for a figure": ("Source;u\nA;3\nB;see text\nC;4", "row 3: “see text”"),
    "a band left empty": ("Source;1 - 9 Hz;10 - 20 Hz\nA;3;\nB;4;4", "no figure for “10 - 20 Hz”"),
    "two columns alike": ("Source;Contribution X;Contribution Y\nA;1;2\nB;3;1", "several columns"),
    "two tables alike": ("One\nSource;u\nA;3\nTwo\nSource;u\nB;4", "a budget of its own"),
    "limits with no distribution": ("Source;Maximum error\nA;3\nB;4", "standard uncertainties"),
    "one total, unknown heading": ("Aa;Bb\nx;3.00\ny;4.00\nz;5.00", "standard uncertainties"),
    "k in a remark": ("Source;Uncertainty;Remark\nA;3;k = 2\nB;4;", "row 2: it says “k = 2”"),
    "not included": ("Source;u;Remark\nA;3;\nB;4;not included", "row 3: it says"),
    "of which": ("Source;u\nA;0.5\nB;1.5\nof which C;0.9\nD;1.1", "row 4: it says"),
    "a condition": ("Source;u / %\nA;0.2\nB;0.1\nRoom;23.1", "row 4: this is far larger"),
    "a sum by chance": ("Source;u\nA;20\nB;15\nC;11\nD;8", "row 2: this may be a component"),
    "a name like a total's": ("Source;u\nA;0.20\nB;0.15\nC;0.11\nOverall gain;0.08", "row 5"),
    "rows at 95 %": ("Source;Uncertainty\nA;6.0\nB;8.0\nTotal at 95 % confidence;10.0", "two ways"),
    "least and most": ("Source;Standard uncertainty;\n;min;max\nA;1;3\nB;2;4", "headed alike"),
    "a folded list": ("Source;u;Source;u\nA;3;C;1\nB;4;D;2", "side by side"),
    "a negative row": ("Source;Contribution\nA;5\nB;-3", "row 3: this is negative"),
    "a count": ("Source;Standard deviation;Number of readings\nA;3;10\nB;4;6", "this count"),
    "a covariance as a root": ("Source;u\nA;3\nB;4\nCovariance term;-3", "correlation"),
    "a total in an odd unit": (
        "Source;Contribution / K\nA;3\nB;4\nCombined uncertainty;5 mg",
        "in mg",
    ),
}


@pytest.mark.parametrize("kind", CLEAR)
def test_a_clear_sheet_is_read_rightly_and_asks_nothing(kind):
    text, unit, *us = CLEAR[kind]
    reading = mapped(text)
    assert (reading.errors, reading.questions) == ([], [])
    assert found(reading) == [(pytest.approx(u, rel=2e-3), unit) for u in us]


@pytest.mark.parametrize("kind", UNCLEAR)
def test_an_unclear_sheet_asks(kind):
    text, words = UNCLEAR[kind]
    reading = mapped(text)
    assert reading.errors == []
    assert any(words in str(question) for question in reading.questions), reading.questions


GRID = [["Source", "u", "u"], ["Laser", "9", "3"], ["Old", "7", "12"], ["Clock", "8", "4"]]


@pytest.mark.parametrize(
    "marks",
    [
        {"hidden_rows": frozenset({2}), "hidden_columns": frozenset({1})},
        {"struck": {(1, 1): "9", (2, 1): "7", (3, 1): "8", (2, 2): "12"}},
    ],
)
def test_hidden_and_struck_figures_are_left_out_and_asked_about(marks):
    reading = map_budgets([replace(Table("b.xlsx", GRID), **marks)])
    assert found(reading) == [(5, "")]
    assert {(each.row, each.column) for each in reading.questions} == {(3, None), (None, 2)}


def test_a_merged_cell_serves_each_band_that_it_covers():
    grid = [["Source", "1 - 9 Hz", "10 - 20 Hz"], ["A", "3"], ["B", "4", "4"]]
    reading = map_budgets([Table("b.xlsx", grid, spans={(1, 2): (1, 1)})])
    assert (found(reading), reading.questions) == ([(5, ""), (5, "")], [])


def test_a_table_cut_by_a_page_break_is_one_budget():
    first = Table("b.docx", [["Source", "u"], ["A", "3.0"]], "table 1")
    second = Table("b.docx", [["B", "4.0"], ["Total", "5.0"]], "table 2")
    reading = map_budgets([first, second])
    assert (found(reading), reading.questions) == ([(5, "")], [])
    assert reading.values[0].stated.u == 5


def test_real_sheets_give_their_bands_rows_and_units():
    folder = shared("budgets/as-written")
    for sheet in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        name = sheet["file"]
        reading = map_budgets(read_tables((folder / name).read_bytes(), name))
        budgets = reading.checked()
        assert [recompute(each).u * factor(each.unit, sheet["unit"]) for each in budgets] == (
            pytest.approx([float(u) for u in sheet["right"].split()], rel=0.02)
        ), name
        assert [len(each.rows) for each in budgets] == [int(n) for n in sheet["rows"].split()], name
        bands = [read_band(text) for text in sheet["bands"].split("; ") if text]
        assert [hertz(each.band) for each in budgets if each.band] == [*map(hertz, bands)], name
        assert all(each.stated.u or each.stated.U for each in budgets), name


def hertz(band):
    return [end * Decimal(factor(band.unit, "Hz")) for end in (band.low, band.high)]


def test_the_totals_after_subtotals_are_the_last_that_add_up():
    path = shared("budgets/as-written/NMIA-magnitude.csv")
    first = map_budgets(read_tables(path.read_bytes(), path.name)).values[0]
    assert [str(figure) for figure in (first.stated.u, first.stated.dof, first.stated.U)] == [
        "0.11",
        "169",
        "0.21",
    ]
    assert recompute(first).warnings == ()
