import math

import pytest

from apps.metrology.budget.units import factor


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("mg", "kg", 1e-6),
        ("mK", "°C", 1e-3),
        ("µV/V", "%", 1e-4),
        ("mg/kg", "%", None),
        ("MHz", "mHz", 1e9),
        ("10^-8 m/s²", "µGal", 1),
        ("pC/(m/s²)", "fC/(m/s²)", 1e3),
        ("mol", "m", None),
        ("mGal", "µm/s²", 10),
        ("Gal", "mm/s²", 10),
        ("‰", "ppb", 1e6),
        ("10^-3", "%", 0.1),
        ("rad", "°", 180 / math.pi),
        ("mrad", "µrad", 1e3),
        ("µrad", "rad", 1e-6),
        ("mdeg", "arcsec", 3.6),
        ("mg/kg", "µg/g", 1),
        ("mV/A", "%", None),
        ("mm", "µGal", None),
        ("mV/s²", "µGal", None),
        ("10^3 counts", "counts", 1e3),
    ],
)
def test_units_convert_only_within_their_kind(source, target, expected):
    assert factor(source, target) == (expected and pytest.approx(expected))
