from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.formats import cells


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("1,50", "1.50"),
        (" −0.70 ", "-0.70"),
        ("– 316", "-316"),
        ("980 533 569,6", "980533569.6"),
        ("980\u202f533\xa0569.6", "980533569.6"),
        ("980.533.569,6", "980533569.6"),
        ("980,533,569.6", "980533569.6"),
        ("980’533’569", "980533569"),
        ("9.805 335 696", "9.805335696"),
        ("0,123", "0.123"),
        ("1.234", "1.234"),
        ("±2,1E-09", "2.1E-9"),
        ("1,234E-09", "1.234E-9"),
        ("3·10-15", "3E-15"),
        ("2,43·10E-15", "2.43E-15"),
        ("3 × 10⁻¹⁵", "3E-15"),
        ("10⁵", "1E+5"),
        ("１２．５", "12.5"),
    ],
)
def test_spellings_keep_their_digits(text, digits):
    assert str(cells.read_number(text)) == digits


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1,2,3",
        "1 2",
        "1_000",
        "1.2.3",
        "10-15",
        "3·105",
        "2.4¹",
        "1e999",
        ".",
        "<3",
        "1,234",
    ],
)
def test_what_is_not_surely_a_number_is_refused(text):
    with pytest.raises(cells.CellError):
        cells.read_number(text)


def test_the_table_settles_three_digits_after_a_mark():
    assert cells.read_number("1,234", cells.decimal_mark_of(["0,5", "1,234"])) == Decimal("1.234")
    with pytest.raises(cells.CellError, match=r"could mean 1\.234 or 1234"):
        cells.read_number("1.234", ",")
    assert cells.read_number(cells.StoredNumber("1.234"), ",") == Decimal("1.234")
    assert cells.decimal_mark_of(["0,5", "2.5"]) == ""


@pytest.mark.parametrize("text", ["", "-", "–", "Unknown", "negligible", "n/a", "inf", "∞"])
def test_degrees_of_freedom_may_be_missing_or_infinite(text):
    assert cells.read_dof(text) is None


def test_a_formula_with_no_value_is_not_a_missing_value():
    with pytest.raises(cells.CellError, match="no stored value"):
        cells.read_optional_number(cells.Unreadable("=A1"))


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**20), 10**20), st.integers(-30, 10))
def test_any_decimal_reads_back(coefficient, exponent):
    text = str(Decimal(f"{coefficient}E{exponent}"))
    assert str(cells.read_number(text)) == text
    assert str(cells.read_number(text.replace(".", ","), ",")) == text


PIECES = [
    *"0123456789.,-/: eE±·²٣÷T+",
    "10",
    "2016",
    "12",
    "29",
    "02",
    "Dec",
    "pm",
    " to ",
    "24:00",
]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
def test_no_text_raises_anything_but_a_cell_error(text):
    for name in cells.__all__:
        if name.startswith("read_"):
            with suppress(cells.CellError):
                getattr(cells, name)(text)


@pytest.mark.parametrize(
    "text", ["100\n200", "0.123 \r\n456", "100\t200", "100  200", "-\n200", "1\n.5"]
)
def test_two_figures_in_a_cell_are_never_joined(text):
    with pytest.raises(cells.CellError, match="more than one figure"):
        cells.read_number(text)


@pytest.mark.parametrize("mark", ["¹", "¹⁾", "²)", "⁽³⁾", "*", "**", "†", "ᵃ", "(a)"])
def test_a_note_mark_is_named_and_can_be_split_off(mark):
    assert cells.split_note_mark(f"2.4{mark}") == ("2.4", mark)
    with pytest.raises(cells.CellError, match="mark of a note"):
        cells.read_number(f"2.4{mark}")


@pytest.mark.parametrize(
    "text", ["10²", "3·10⁻⁵", "3·10⁻⁵¹⁾", "3·10⁵⁾", "2.4(1)", "m²", "100\n200*"]
)
def test_a_power_is_not_split_off_as_a_mark(text):
    assert cells.split_note_mark(text) == (text, "")


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["3,150 µGal", "15,89 µGal"], ","),
        (["0,7%"], ","),
        (["3,1·10⁻⁸ m/s²"], ","),
        (["2,1E-08 m/s2"], ","),
        (["5,000 Hz", "1,000 - 5,000 Hz", "1,2 Dichloroethane"], ""),
        (["0,5", "2.5 kHz"], ","),
    ],
)
def test_figures_with_a_unit_show_the_mark_where_no_other_does(texts, mark):
    assert cells.decimal_mark_of(texts) == mark
