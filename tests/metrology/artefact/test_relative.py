import pytest

from apps.metrology.artefact.relative import PERCENT, PPM, scale_for
from apps.metrology.result import Deviation
from tests.metrology.artefact.comparisons import one_point


def test_d_is_over_the_reference_value_and_U_over_its_size():
    found = PERCENT.deviation(Deviation(d=1, U=3), -50)
    assert (found.d, found.U, PPM.of(1, 50)) == pytest.approx((-2, 6, 20_000))
    assert PERCENT.deviation(Deviation(d=1, U=3), 0) is PERCENT.of(1, 0) is None


@pytest.mark.parametrize(
    ("value", "scale"), [(14_000, PERCENT), (-14_000, PERCENT), (14_200, PPM), (0, PERCENT)]
)
def test_ppm_are_used_where_U_is_below_a_hundredth_of_a_percent(value, scale):
    assert scale_for([one_point("weighted-mean", [value] * 2, [1, 1])]) == scale  # U = √2
