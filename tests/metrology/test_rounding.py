import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.metrology.rounding import format_number, format_pair, format_signed, round_pair


@pytest.mark.parametrize(
    ("value", "uncertainty", "text"),
    [
        (0.999247, 0.000216, "0.99925 ± 0.00022"),
        (980533642.14, 10.68, "980533642 ± 11"),
        (3.14, 9.96, "3 ± 10"),
        (3.14159, 0.0996, "3.14 ± 0.10"),
        (0.03, 1234.0, "0 ± 1200"),
        (-30.0, 1234.0, "0 ± 1200"),
        (1254.0, 125.0, "1250 ± 130"),
        (-0.004, 0.25, "0.00 ± 0.25"),
        (-0.005, 0.25, "−0.01 ± 0.25"),
        (2.675, 0.125, "2.68 ± 0.13"),
        (2.1e-8, 4.2e-9, "0.0000000210 ± 0.0000000042"),
        (Decimal("1.5"), Decimal("0.2"), "1.50 ± 0.20"),
        (np.float64(-1.26), np.float64(2.0), "−1.3 ± 2.0"),
        (1.25, 0.0, "1.25 ± 0"),
        (-0.0, 0.0, "0 ± 0"),
        (1.25, math.inf, "1.25 ± –"),
        (math.nan, None, "– ± –"),
        (None, 0.2, "– ± 0.20"),
        (2 / 3, None, "0.6666666667 ± –"),
        (1.0, 0.09949, "1.000 ± 0.099"),
        (1.0, 0.09951, "1.00 ± 0.10"),
    ],
)
def test_two_digits_of_uncertainty_and_the_value_to_match(value, uncertainty, text):
    assert format_pair(value, uncertainty) == text


def test_a_score_has_its_sign_and_nothing_rounds_to_minus_zero():
    assert [format_signed(score, 2) for score in (0.5, -0.5, 0)] == ["+0.50", "−0.50", "0.00"]
    assert str(round_pair(-0.004, 0.25)[0]) == "0.00"


def test_a_typed_number_keeps_its_digits():
    assert format_number(Decimal("-1.500")) == "−1.500"
    assert format_number(Decimal("-1.500"), minus="-") == "-1.500"
    assert format_number(Decimal("-0.00")) == "0.00"


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.floats(-1e30, 1e30), st.floats(1e-30, 1e30))
def test_rounding_moves_a_value_by_at_most_half_its_last_place(value, uncertainty):
    shown, shown_uncertainty = round_pair(value, uncertainty)
    exponent = shown_uncertainty.as_tuple().exponent
    assert len(shown_uncertainty.as_tuple().digits) == 2
    assert shown.as_tuple().exponent == exponent
    assert abs(shown - Decimal(str(value))) <= Decimal(5).scaleb(exponent - 1)
