from decimal import Decimal

import pytest

from apps.metrology.budget.intervals import unrounded, unrounded_input, unrounded_total


@pytest.mark.parametrize(
    ("limits", "figure", "expected"),
    [
        (unrounded, "-0.24", (0.235, 0.245)),
        (unrounded, "0.0E+00", (0, 0)),
        (unrounded_input, "0.24", (0.235, 0.245)),
        (unrounded_input, "-2E-1", (0.2, 0.2)),
        (unrounded_input, "-1.00", (1, 1)),
        (unrounded_total, "-180", (175, 185)),
        (unrounded_total, "2000", (1950, 2050)),
        (unrounded_total, "2610", (2605, 2615)),
        (unrounded_total, "180.0", (179.95, 180.05)),
        (unrounded_total, "20", (19.5, 20.5)),
    ],
)
def test_what_a_figure_may_have_been_before_rounding(limits, figure, expected):
    assert limits(Decimal(figure)) == pytest.approx(expected)
