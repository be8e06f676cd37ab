from decimal import Decimal as D

import msgspec
import pytest

from apps.metrology.artefact.points import as_point, point_label, point_text
from apps.metrology.artefact.snapshot import Result


@pytest.mark.parametrize(
    "point", [D("12.50"), D("-1E+3"), D("1E-9"), "Pb", "NaN", "1 kg", "1_0", None]
)
def test_a_point_keeps_its_kind_through_json(point):
    result = Result(participant="A", series="S", point=point, value=D(1), U=D(1))
    again = msgspec.json.decode(msgspec.json.encode(result), type=Result)
    assert repr(again.point) == repr(point)
    assert as_point(point_text(point)) == point


def test_only_a_number_takes_the_unit():
    assert [point_label(each, "Hz") for each in (D(10), "DC", None)] == ["10 Hz", "DC", ""]
