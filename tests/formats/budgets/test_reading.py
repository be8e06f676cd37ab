"""Layouts other than those of the examples."""

import csv
import io

import pytest

from apps.examples import BUDGETS
from apps.formats.budgets import HEADINGS, blank_headings, budgets_from_tables, read_budgets
from apps.formats.problems import ReadError
from apps.formats.tables import Table, typed_table
from apps.metrology.budget import recompute

SHEET = (BUDGETS / "icag-2005" / "FG5-209.csv").read_text(encoding="utf-8")
SHEET_U = pytest.approx([2.87e-8, 2.98e-8], rel=0.01, abs=0)


def read(text):
    return read_budgets(text.encode(), "b.csv")


def grid():
    return [line + [""] * (14 - len(line)) for line in csv.reader(io.StringIO(SHEET))]


def us(lines):
    return [recompute(budget).u for budget in budgets_from_tables([Table("b.csv", lines)])]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Source;Standard uncertainty / µGal\nA;3\nB;4\nTotal;5", "µGal"),
        ("Source;u (nm/s²)\nA;3\nB;4\n;5", "nm/s²"),
        ("Source;u [K]\n;3\nB;4", "K"),
        ("Source;Contribution / µGal²\nA;9\nB;16", "µGal"),
        ("Source;Contribution;Contribution / %\nA;3;36\nB;4;64", ""),
        ("No.;Quantity;Description;Con-  tribution in K\n1;U;A;3\n2;k;B;4", "K"),
        ("Source;Standard uncertainty;Sensitivity\nA;1,5;2\nB;8;−0,5", ""),
        ("Source;Unit;Type A;Type B;Distribution\nA;µGal;3;8;normal (k=2)", "µGal"),
        ("Source;Uncertainty;Distribution;Divisor;ci\nA;6;normal;2;1\nB;4;normal;1;1", ""),
        ("Source;Type A;Type B\n;µGal;µGal\nA;3;-\nB;negligible;4", "µGal"),
        ("Source;u / K\n;-\nA;3\nB;4", "K"),
        ("Contribution;Source\n3;A\n4;B\n5;Combined standard uncertainty", ""),
        (";Type A;Type B;Sensitivity\nA;3;;1\nB;;4;1", ""),
        ("Source;u\nA;3\nSource;u\nB;4", ""),
        ("Source;u\nCombined standard uncertainty;5\nA;3\nB;4", ""),
        ("Source;u\nTotal harmonic distortion;3\nVariance of drops;4\nu = 5 mGal", "mGal"),
        ("Source;u\nSystematic\nA;3\nSubtotal;3\nRandom\nB;4\nTotal;5", ""),
        ("Source;u\nA;3\nCombined type B;3\nB;4\nTotal;5", ""),
        ("Source;u\nA;3\nCorrection;4", ""),
        ("Source;Type A;ci;Contribution\nA;3;1;#DIV/0!\nB;see text;;4\nC;;;in A", ""),
    ],
)
def test_layouts_of_a_budget_of_five(text, unit):
    (budget,) = read(text)
    assert (recompute(budget).u, budget.unit) == (pytest.approx(5), unit)
    assert budget.stated.u in (None, 5)


@pytest.mark.parametrize(
    "dropped",
    [[column] for column in range(1, 14)] + [[3, 4, 5, 8, 9, 10], [4, 5, 10, 12], [8, 10, 12]],
)
def test_icag_sheet_without_some_columns(dropped):
    lines = [[text for i, text in enumerate(line) if i not in dropped] for line in grid()]
    assert us(lines) == SHEET_U


@pytest.mark.parametrize("column", [0, 1, 3, 9])
def test_totals_labelled_in_any_column(column):
    lines = grid()
    for line in lines:
        if not line[0]:
            label, line[5], line[6], line[7] = line[7], "", "", ""
            line[column] = label
    budgets = budgets_from_tables([Table("b.csv", lines)])
    assert [recompute(budget).u for budget in budgets] == SHEET_U
    assert [str(budget.stated.k) for budget in budgets] == ["2.02", "2.01"]


def test_second_budget_needs_no_header_and_neither_needs_totals():
    lines = grid()
    assert us([line for i, line in enumerate(lines) if i < 3 or "xi" not in line[0]]) == SHEET_U
    assert us([line for line in lines if line[0]]) == SHEET_U


def test_spreadsheet_errors_in_the_totals_are_warnings():
    text = SHEET.replace(",43\n", ",#DIV/0!\n").replace(",2.02", ",#NUM!")
    result = recompute(read(text)[0])
    assert (result.dof, result.budget.stated.dof) == (43, None)
    assert [warning[:8] for warning in result.warnings] == ["“#DIV/0!", "“#NUM!” "]


def test_figure_below_the_totals_is_not_counted_silently():
    result = recompute(read("Source;u\nA;3\nTotal;3\ng;9.81")[0])
    assert result.u == 3
    (warning,) = result.warnings
    assert warning.startswith("Not certain: b.csv, row 4: this row has figures, such as “9.81”")


def test_totals_under_unknown_labels_are_known_by_their_figures():
    (budget,) = read("Source;Unit;u\nA;K;3.0\nB;K;4.0\n;Yhteensä;5.0\n;Laajennettu;10.0")
    assert (recompute(budget).u, budget.stated.u, budget.stated.U, budget.notes) == (5, 5, 10, ())


def test_total_is_found_behind_other_cells():
    (budget,) = read("Source;Unit;Type;u\nA;K;A;3\n;see note;Expanded uncertainty;6")
    assert (budget.stated.U, budget.notes) == (6, ())


def test_totals_in_another_unit_are_converted():
    (budget,) = read("Source;u / µGal;\nA;2.1\nCombined standard uncertainty;2.1E-8;m s-2")
    assert str(budget.stated.u) == "2.1"


@pytest.mark.parametrize(
    ("heading", "band"),
    [
        ("10 - <20 Hz, contribution / ppm", (10, 20, True, False, "Hz", "")),
        (">1 kHz to 5000 Hz (%)", (1000, 5000, False, True, "Hz", "")),
        ("u / % (10 Hz ≤ f < 0,5 kHz)", (0.01, 0.5, True, False, "kHz", "")),
        ("SE-phase, up to 5 kHz / °", (None, 5, True, True, "kHz", "SE-phase")),
        ("> 10 000 Hz", (10000, None, False, True, "Hz", "")),
        ("160 Hz", (160, 160, True, True, "Hz", "")),
        ("1 – 5", (1, 5, True, True, "", "")),
    ],
)
def test_bands(heading, band):
    (budget,) = read(f"Source;{heading}\nA;3")
    low, high, *others = vars(budget.band).values()
    assert (low and float(low), high and float(high), *others) == band


def test_each_band_has_its_own_totals_and_the_title_names_the_series():
    text = "Phase budget\nSource;10-20 Hz / °;25-40 Hz\nA;3;4\nCombined uncertainty;3;4"
    found = [(one.band.series, one.unit, one.stated.u) for one in read(text)]
    assert found == [("Phase", "°", 3), ("Phase", "°", 4)]


def test_typed_grid_and_blank_forms_read_back():
    typed = dict.fromkeys(HEADINGS, "") | {"name": "Tide", "type_b": "1,5", "dof": "inf"}
    (budget,) = budgets_from_tables([typed_table(list(HEADINGS.values()), [typed.values()])])
    assert recompute(budget).u == 1.5
    tables = [
        Table("p.docx", [["Date", "Site", "Standard uncertainty"], ["1/2/2026", "A", "2"]]),
        Table("p.docx", [blank_headings()], title="Instrument budget"),
        Table("p.docx", [blank_headings(), ["Tide", "µGal", "2"]], title="Site-dependent budget"),
        Table("p.docx", [blank_headings(["10 - 20 Hz"], "%"), ["Gain", "", "B", "2"]]),
    ]
    found = [(one.role, one.unit, recompute(one).u) for one in budgets_from_tables(tables)]
    assert found == [("site", "m/s²", 2e-8), ("band", "%", 2)]


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Source;u\nA;1.2.3\nB;2\nC;4O", ["row 2, column B (u)", "row 4, column B (u)"]),
        ("Source;Type A;ci\nA;1;dg/dT", ["row 2, column C (ci)"]),
        ("Source;Variance\nA;-1", ["row 2, column A: “A”: a variance cannot be negative"]),
        ("Source,Unit,u\nA,K,2\nB,K,1,5", ["row 3, column D: this figure has no heading"]),
        ("Source;20-10 Hz\nA;1", ["row 1, column B"]),
        ("Source;10   <20 Hz\nA;1", ["the band is unclear"]),
        ("Source;u\nA;400\nB;1.000", ["row 3, column B (u): “1.000” could mean 1000"]),
        ("Source;u\nA;about 200", ["row 2, column B"]),
        pytest.param("Source;u" + "\nA;1" * 5000, ["may have 5,000 rows"], id="too long"),
        ("lab,value\nA,1", ["no uncertainty budget was found"]),
    ],
)
def test_refusals_name_every_place(text, places):
    with pytest.raises(ReadError) as refusal:
        read(text)
    assert all(p in message for p, message in zip(places, refusal.value.messages, strict=True))
