"""What each role of a written mapping does, as docs/budgets.md describes it. Nothing is guessed."""

from decimal import Decimal

import pytest

from apps.formats.budgets import map_budgets
from apps.formats.budgets.bands import band_text, read_band
from apps.formats.mapping import Block, SheetMapping, Use
from apps.formats.tables import Table
from apps.metrology.budget import StatedTotals, recompute
from tests.formats.makers import said


def use(text):
    """“input,k=2” is the role with an option. An underscore stands for a space."""
    role, *options = text.replace("_", " ").split(",")
    return Use(role, **dict(option.split("=") for option in options))


def read(*blocks):
    """A block is its role, its columns' roles after the name's, and rows as “[role: ]a;b”."""
    grid, mapped = [], []
    for whole, columns, *lines in blocks:
        rows = {}
        for line in lines:
            role, _, cells = line.rpartition(": ")
            rows[len(grid)] = use(role or "component")
            grid.append(cells.split(";"))
        fields = dict(enumerate(map(use, ["name", *columns.split()])))
        mapped.append(Block(table=0, use=use(whole), rows=rows, columns=fields))
    return map_budgets([Table("b.csv", grid)], SheetMapping("budget", tuple(mapped)))


def in_mg(columns, *rows):
    return read(("instrument,unit=mg", columns, *rows))


@pytest.mark.parametrize(
    ("columns", "row", "u"),
    [
        # Dividing: the divisor wins, then a k in the distribution, the row or the column
        ("input,k=2 distribution divisor", "A;12;normal (k=3);4", 3),
        ("input,k=2 distribution", "A;12;normal (k=3)", 4),
        ("input,k=2 distribution", "component,k=6: A;12;rectangular", 2),
        ("input,k=2 distribution", "A;12;rectangular", 6),
        ("input,k=2 distribution", "A;12;trapezoid", 6),
        ("input distribution", "A;12;rect. 2√3", 12**0.5),
        ("input multiplier", "A;12;1/4", 3),
        ("input divisor", "A;12;8/√4", 3),
        ("input evaluation distribution", "A;12;A;normal", 12),
        ("type-a divisor", "A;12;4", 3),
        ("type-a distribution", "A;12;normal (k=2)", 12),
        ("type-b divisor", "A;12;4", 3),
        ("type-b,k=1 divisor distribution", "A;12;4;normal (k=2)", 12),
        ("standard divisor", "A;12;4", 12),
        ("input standard distribution", "A;9;12;trapezoid", 12),
        ("input standard", "A;see text;12", 12),
        ("input divisor contribution", "A;;n;12", 12),
        ("standard dof", "A;12;large", 12),
        # Units
        ("standard,unit=g", "A;2", 2000),
        ("standard,unit=g", "component,unit=µg: A;2", 0.002),
        ("standard,unit=g", "component,unit=µg: A;2 mg", 2),
        ("standard unit", "A;2;g", 2000),
        ("type-a,unit=mg type-b,unit=µg", "A;3;4000", 5),
        ("standard,unit=mg variance,unit=µg²", "A;;4E6", 2),
        ("variance,unit=g²", "A;4", 2000),
        ("standard,unit=K sensitivity", "A;2;-3", 6),
        ("standard,unit=mK sensitivity", "A;2;3 g/K", 6),
        ("standard,unit=K sensitivity sensitivity-unit", "A;2;3;g/K", 6000),
        ("standard,unit=g sensitivity", "A;2;1", 2000),
        ("standard,unit=g sensitivity", "A;2;-1000", 2000),
        # Marks
        ("standard remark", "A;2;negligible", 0),
        ("standard distribution", "A;2;unknown", 2),
        ("type-a type-b", "A;2;negligible", 2),
    ],
)
def test_a_row(columns, row, u):
    (budget,) = in_mg(columns, row).checked()
    result = recompute(budget)
    assert (result.u, budget.unit, budget.rows[0].unread) == (pytest.approx(u), "mg", "")


@pytest.mark.parametrize(
    ("columns", "row", "mark"),
    [
        ("standard", "A;negligible", "negligible"),
        ("contribution", "A;vernachlässigbar", "negligible"),
        ("standard estimate", "A;0;unknown", "unknown"),
    ],
)
def test_a_word_in_place_of_the_figures_marks_the_row(columns, row, mark):
    assert in_mg(columns, row).checked()[0].rows[0].mark == mark


@pytest.mark.parametrize(
    ("columns", "rows", "u"),
    [
        ("contribution,unit=mg", ["A;3", "B;4000 µg", "C;0"], 5),
        ("contribution,unit=mg", ["A;3", "component,unit=µg: B;4000", "C;0"], 5),
        ("contribution contribution-unit", ["A;3;mg", "B;4000;µg"], 5),
        ("variance-contribution contribution-unit", ["A;9;mg²", "B;16E6;µg²"], 5),
        ("contribution,unit=10^-3", ["A;3000", "B;4000"], 5),
        ("contribution", ["A;3", "B;4", "covariance: A and B;-3"], 4),
        ("variance-contribution", ["A;9", "B;16", "covariance: A and B;11"], 6),
        ("contribution correlated-with correlation", ["A;3;B;100 %", "B;4;A;0"], 7),
        ("contribution remark correlated-with correlation", ["A;3;x1;x2;-1", "B;4;x2"], 1),
        ("contribution", ["A;5", "part: of it;4", "subtotal: Sum;5", "note: Year;2020"], 5),
    ],
)
def test_rows_together(columns, rows, u):
    (budget,) = in_mg(columns, *rows).checked()
    assert (recompute(budget).u, budget.unit) == (pytest.approx(u), "mg")


@pytest.mark.parametrize(
    ("columns", "row", "question"),
    [
        ("input distribution", "A;2;trapezoid", "is unknown; give its k"),
        ("input distribution", "A;2;normal 95 %", "give the k that"),
        (
            "input evaluation distribution",
            "A;2;A;rectangular",
            "so is not divided",
        ),
        ("standard,unit=K", "A;2", "no sensitivity coefficient turns K into mg"),
        ("standard,unit=g sensitivity", "A;2;3", "convert"),
        ("standard", "A;see text", "so this contributes nothing"),
    ],
)
def test_a_doubtful_row_is_asked_about_unless_confirmed_or_borne_out_by_a_total(
    columns, row, question
):
    reading = in_mg(columns, row, "B;1 mg")
    assert question in said(reading.questions)
    assert in_mg(columns, f"component,confirmed=yes: {row}").questions == []
    total = f"total-u: Total;{recompute(reading.values[0]).u:.4f} mg"
    assert in_mg(columns, row, "B;1 mg", total).questions == []
    assert question in said(in_mg(columns, row, "total-u: Total;77 mg").questions)


@pytest.mark.parametrize(
    ("columns", "rows", "cause"),
    [
        ("contribution", ["A;3 mg", "B;4 K"], "row 2, column B: this is in K, which does not"),
        ("input divisor", ["A;3;0"], "column C: this must be greater than zero"),
        ("input multiplier", ["A;3;1/2/3"], "column C: “1/2/3” is not a number"),
        ("input divisor", ["A;3;1/0"], "column C: “1/0” is not a number"),
        ("contribution band", ["A;3;10 20 x"], "10 20 x"),
        ("contribution correlated-with correlation", ["A;3;Z;0.5"], "none is named “Z”"),
        ("contribution correlated-with correlation", ["A;3;A;0.5"], "with itself"),
    ],
)
def test_what_cannot_be_read_is_an_error(columns, rows, cause):
    assert cause in said(in_mg(columns, *rows).errors)


@pytest.mark.parametrize(
    ("totals", "adds_up"),
    [
        ("u=101.9", True),  # within 2 %
        ("u=98.1", True),
        ("u=102.2", False),
        ("u=97.8", False),
        ("u=1.1E2", True),  # rounded up
        ("u=1.2E2", False),
        ("u=106.0 U=200.0", True),  # its U vouches for it
        ("u=109.0 U=200.0", False),
        ("u=106.0 U=212.0", False),
        ("variance=10300", True),
        ("variance=10650", False),
        ("U=203.5", True),  # with k = 2
        ("U=192.5", True),  # with k = 1.96
        ("U=250.0", False),
        ("U=250.0 k=2.5", True),
        ("u=100.0 U=165.0", True),  # beside u, any usual k will do
        ("variance=10000 U=450.0", True),
        ("u=100.0 U=500.0", False),
    ],
)
def test_whether_a_budget_adds_up(totals, adds_up):
    rows = ("total-{}: Total;{}".format(*each.split("=")) for each in totals.split())
    reading = in_mg("contribution", "A;60.00", "B;80.00", *rows)
    assert ["does not add up" in each.cause for each in reading.questions] == [True] * (not adds_up)


def test_coarse_rows_explain_at_most_8_percent_and_corrections_a_larger_U():
    for total, adds_up in (("1.07", True), ("0.93", True), ("1.10", False), ("0.90", False)):
        assert (not in_mg("contribution", "A;1", f"total-u: u;{total}").questions) == adds_up
    assert in_mg("contribution correction", "A;5.00;-3", "total-U: U;13.0").questions == []


@pytest.mark.parametrize(
    ("columns", "row", "expected"),
    [
        ("contribution", "total-U,k=2: Total;10", {"U": "10", "k": "2"}),
        ("contribution divisor", "total-U: Total;10;2", {"U": "10", "k": "2"}),
        ("contribution dof", "total-u: Total;5;12", {"u": "5", "dof": "12"}),
        ("contribution variance-contribution", "total-u: Total;5;25", {"u": "5", "variance": "25"}),
        ("contribution correction", "total-u: Total;5;-1", {"u": "5", "correction": "-1"}),
        ("contribution estimate", "total-u: Total;5;70", {"u": "5"}),
        ("contribution share", "total-u: Total;;100", {}),
        ("contribution", "total-u: u = 0.005 g", {"u": "5"}),
        ("contribution", "total-u,unit=g: Total;0.005", {"u": "5"}),
        ("contribution remark", "total-u: Total;0.005;g", {"u": "5"}),
        ("contribution remark", "total-variance: Total;25E6;µg²", {"variance": "25"}),
        ("contribution", "total-U: Total;0.2 %", {"U_relative": "0.002"}),
        ("contribution", "total-U-relative: Total;2E-3", {"U_relative": "0.002"}),
        ("contribution", "total-U: Expanded uncertainty, k = 2;10", {"U": "10"}),
        ("contribution remark remark", "total-u: Combined uncertainty;5;k;2", {"u": "5", "k": "2"}),
        ("type-a type-b", "total-u: Total;3;4", {}),
    ],
)
def test_a_stated_total(columns, row, expected):
    (budget,) = in_mg(columns, "A;5", row).checked()
    assert budget.stated == StatedTotals(**{key: Decimal(text) for key, text in expected.items()})


def test_a_total_in_a_unit_of_another_kind_is_asked_about():
    assert "a total is in K" in said(in_mg("contribution", "A;5", "total-u: u;5 K").questions)


def scopes(reading):
    return [
        (each.band.series, band_text(each.band), recompute(each).u) for each in reading.checked()
    ]


def test_a_row_with_a_wider_range_or_none_holds_for_every_band_within_it():
    rows = ["A;3;10 - <500 Hz", ";5;0.5 - 2 kHz", "B;4;10 - <500 Hz", "C;12;"]
    assert scopes(read(("band", "contribution band", *rows))) == [
        ("", "10 - <500 Hz", 13),
        ("", "500 - 2000 Hz", 13),
    ]
    rows = ["A;3;10 - 500", "A;5;630 - 800", "A;9;160", "B;12;10 - 800"]
    assert scopes(read(("band", "contribution band,unit=Hz", *rows))) == [
        ("", "10 - 500 Hz", pytest.approx(153**0.5)),
        ("", "160 Hz", pytest.approx(234**0.5)),
        ("", "630 - 800 Hz", 13),
    ]


def test_rows_and_columns_for_a_series_hold_for_it_alone_and_a_continuation_for_its_like():
    down = "band", "contribution series", "A;3;Gain", "A;5;Phase", "component,series=Gain: B;4"
    assert scopes(read(down)) == [("Gain", "", 5), ("Phase", "", 5)]
    across = "band", "standard,series=Gain standard,series=Phase sensitivity", "A;1.5;2.5;2"
    more = "continued", "contribution,series=Gain contribution,series=Phase", "B;4;12"
    assert scopes(read(across, more)) == [("Gain", "", 5), ("Phase", "", 13)]
    assert scopes(read(("band,series=Gain,band=160_Hz", "contribution", "A;3"))) == [
        ("Gain", "160 Hz", 3)
    ]


def test_an_empty_cell_in_one_band_is_asked_about_and_a_dash_is_not():
    columns = "contribution,band=10_Hz contribution,band=20_Hz"
    assert "no figure for “20 Hz”" in said(read(("band", columns, "A;3;5", "B;4;")).questions)
    reading = read(("band", columns, "A;3;5", "B;4;-", "total-u: Total;5.0;5"))
    assert [(len(each.rows), str(each.stated.u)) for each in reading.checked()] == [
        (2, "5.0"),
        (1, "5"),
    ]


def test_a_site_budget_with_no_unit_has_the_instruments():
    reading = read(("instrument,unit=µGal", "contribution", "A;3"), ("site", "contribution", "B;4"))
    assert [(each.role, each.unit) for each in reading.checked()] == [
        ("instrument", "µGal"),
        ("site", "µGal"),
    ]


def test_a_matrix_of_correlations_needs_a_budget_above_it():
    matrix = "correlations", "correlation correlation", "heading: ;A;B", "A;1;-1", "B;-1;1"
    (budget,) = read(("instrument", "contribution", "A;3", "B;4"), matrix).checked()
    assert recompute(budget).u == pytest.approx(1)
    assert "no budget above" in said(read(matrix).errors)


@pytest.mark.parametrize(
    ("text", "decimal_mark", "limit"),
    [
        ("5,000 Hz", "", 5000),
        ("5,000 Hz", ",", 5000),
        ("5.000 Hz", ",", 5000),
        ("1.250 Hz", "", 1.25),
        ("1,250 kHz", ",", 1.25),
    ],
)
def test_three_digits_after_the_mark_of_a_limit(text, decimal_mark, limit):
    assert read_band(text, decimal_mark).low == limit


@pytest.mark.parametrize("text", ["160 Hz", ">10 - 20 Hz", "≥10 Hz", "<5 kHz", "500 Hz - 2 kHz"])
def test_a_band_is_written_as_it_is_read(text):
    assert band_text(read_band(text)) == text


@pytest.mark.parametrize(
    ("columns", "row", "warned"),
    [
        ("standard,unit=g sensitivity contribution", "A;2;3;6", False),  # c has the conversion
        ("standard,unit=g sensitivity contribution", "A;2;3;6000", False),  # c lacks it
        ("standard,unit=K sensitivity contribution", "A;2;3;0.006", False),  # c lacks a prefix
        ("standard,unit=K sensitivity contribution", "A;2;3;60", True),
        ("standard,unit=K sensitivity contribution", "A;2;3;8000", True),
    ],
)
def test_a_stated_contribution_settles_the_unit_of_its_coefficient(columns, row, warned):
    result = recompute(in_mg(columns, row).checked()[0])
    assert (result.u, bool(result.warnings)) == (pytest.approx(float(row.split(";")[-1])), warned)


def test_a_total_for_one_band_is_not_that_of_another():
    columns = "contribution,band=10_-_20_Hz contribution,band=30_-_40_Hz"
    reading = read(("band", columns, "A;3;5", "total-u,band=10_-_20_Hz: u;3;"))
    assert [each.stated.u for each in reading.checked()] == [3, None]


def test_a_continuation_for_another_band_is_a_budget_of_its_own():
    first = "band", "contribution,band=10_Hz", "A;3"
    second = "continued", "contribution,band=20_Hz", "A;4"
    assert scopes(read(first, second)) == [("", "10 Hz", 3), ("", "20 Hz", 4)]


def test_a_bands_own_column_wins_over_one_for_all():
    columns = "sensitivity,band=10_Hz sensitivity standard,band=10_Hz standard,band=20_Hz"
    assert scopes(read(("band", columns, "A;2;3;1;1"))) == [("", "10 Hz", 2), ("", "20 Hz", 3)]


def test_with_no_other_unit_a_budget_has_that_of_the_rows_whose_coefficient_is_1():
    rows = "A;1;K;2", "B;1;K;2", "C;1;mg;-1"
    assert read(("instrument", "standard unit sensitivity", *rows)).checked()[0].unit == "mg"
