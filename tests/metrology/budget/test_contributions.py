import math

import pytest

from apps.metrology.budget.contributions import contribution
from apps.metrology.errors import InputError
from tests.metrology.budget.cast import row


@pytest.mark.parametrize(
    ("distribution", "divisor"),
    [
        ("rectangular", 3),
        ("Rect.", 3),
        ("uniform", 3),
        ("U", 2),
        ("U-shaped", 2),
        ("arcsine", 2),
        ("triangular", 6),
        ("Gaussian", 1),
        ("", 1),
        ("normal (k=2)", 4),
        ("normal, k = 2,5", 6.25),
        ("rectangular (k=1)", 3),
    ],
)
def test_type_b_is_divided_by_its_distribution(distribution, divisor):
    part = contribution(row(type_b="6", distribution=distribution, sensitivity="-2"), "µGal")
    assert part.u**2 == pytest.approx(144 / divisor)
    assert part.warnings == ()


@pytest.mark.parametrize(
    ("cells", "u"),
    [
        ({"type_a": "3", "distribution": "rectangular"}, 3),
        ({"type_a": "3", "type_b": "8", "distribution": "normal (k=2)"}, 5),
        ({"u": "3", "distribution": "rectangular", "sensitivity": "2"}, 6),
        ({"variance": "9", "sensitivity": "2"}, 6),
        ({"u_or_a": "6", "distribution": "normal (k=2)"}, 3),
        ({"u_or_a": "6", "distribution": "rectangular", "evaluation": "A"}, 6),
        ({"u_or_a": "6", "divisor": "3", "evaluation": "A"}, 2),
        ({"type_b": "6", "divisor": "3", "distribution": "rectangular"}, 2),
        ({"variance_contribution": "9"}, 3),
        ({"variance_contribution": "9.00", "u_contribution": "3.25"}, 3),
        ({"variance_contribution": "9.00", "u_contribution": "2.75"}, 3),
        ({"variance_contribution": "0", "u_contribution": "-0.2"}, 0.2),
        ({"type_a": "1e-3", "unit": "Hz", "u_contribution": "4"}, 4),
        ({"type_a": "20", "unit": "nm·s-2"}, 2),
        ({"mark": "negligible", "type_a": "3"}, 0),
        ({"mark": "unknown", "variance_contribution": "0"}, 0),
    ],
)
def test_each_way_of_stating_a_row(cells, u):
    part = contribution(row(**cells), "µGal")
    assert (part.u, part.warnings) == (pytest.approx(u), ())


@pytest.mark.parametrize(
    ("stated", "used", "u"),
    [
        ("10.9", "recomputed", 10),
        ("9.1", "recomputed", 10),
        ("11.1", "stated", 11.1),
        ("8.9", "stated", 8.9),
    ],
)
def test_stated_contribution_wins_beyond_ten_percent(stated, used, u):
    part = contribution(row(type_a="10", sensitivity="1", u_contribution=stated), "µGal")
    assert (part.used, part.u, len(part.warnings)) == (used, u, used == "stated")


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        ({}, "no uncertainty is given"),
        ({"type_b": "1", "distribution": "trapezoid"}, "taken as normal"),
        ({"type_a": "1", "unit": "Hz"}, "no sensitivity coefficient turns Hz into µGal"),
        ({"type_a": "1", "dof": "0"}, "taken as infinite"),
        ({"unread": "#REF!"}, "contributes nothing"),
        ({"variance_contribution": "9.0", "u_contribution": "9.0"}, "is not the root"),
    ],
)
def test_nothing_is_assumed_silently(cells, warning):
    (found,) = contribution(row(**cells), "µGal").warnings
    assert warning in found


def test_what_is_assumed_is_a_normal_distribution_a_coefficient_of_1_and_infinite_freedom():
    part = contribution(row(type_b="3", distribution="trapezoid", unit="Hz", dof="-2"), "µGal")
    assert (part.u, part.recomputed, part.dof) == (3, 3, math.inf)
    assert contribution(row(type_a="3", unit="Hz"), "").warnings == ()


@pytest.mark.parametrize(
    ("cells", "limits"),
    [
        ({"u": "2.4", "sensitivity": "-1.5"}, (2.35 * 1.45, 2.45 * 1.55)),
        ({"type_b": "2.4", "divisor": "2"}, (1.175, 1.225)),
        ({"mark": "negligible"}, (0, 0)),
        ({}, (0, 0)),
    ],
)
def test_a_rows_rounding_is_carried_into_its_variance(cells, limits):
    assert contribution(row(**cells), "µGal").variance_limits.power(0.5) == pytest.approx(limits)


@pytest.mark.parametrize(
    "cells", [{"variance": "-1"}, {"type_a": "1e400"}, {"type_a": "1e-400"}, {"dof": "Infinity"}]
)
def test_impossible_figures_are_refused(cells):
    with pytest.raises(InputError, match="Laser"):
        row(**cells)
