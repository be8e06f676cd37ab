import pytest

from apps.formats.unit_symbols import is_unit, power_between, ratio_power


@pytest.mark.parametrize(
    ("stated", "wanted", "power"),
    [
        *((each, "fC/(m/s²)", 3) for each in ("pC/(m·s⁻²)", "pC/ms-2", "pC/m/s2", "pC m^-1 s^2")),
        ("10⁻³ pC/(m/s²)", "fC/(m/s²)", 0),
        ("kHz", "Hz", 3),
        ("deg", "°", 0),
        ("cm³", "mm³", 3),
        ("kg", "µg", 9),
        ("µg/g", "mg/kg", 0),
        ("ppm", "mmol/mol", -3),
        ("counts/ms", "counts/s", 3),
        ("MG/KG", "mg/kg", 0),
        ("mg/kg", "µmol/mol", None),
        ("pC/g", "fC/(m/s²)", None),
        ("rad", "°", None),
        ("MV", "mV", None),
        ("mol", "m", None),
        ("(m", "kg", None),
    ],
)
def test_powers_of_ten_between_units(stated, wanted, power):
    assert power_between(stated, wanted) == power


def test_ratios_and_words():
    assert [ratio_power(each) for each in ("%", "1e-6", "µV/V", "1", "V")] == [-2, -6, -6, 0, None]
    assert [is_unit(each) for each in ("mΩ", "value", "", "12")] == [True, False, False, False]
