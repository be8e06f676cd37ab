import pytest

from apps.formats.cells import StoredNumber, Unreadable
from apps.formats.tables.number_formats import formatted


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (2.4, '0.00" mGal"', "2.40 mGal"),
        (2.4, r"0.0\ \m\m", "2.4 mm"),
        (2.4, "0.0 ms", "2.4 ms"),
        (2.4, 'General" s"', "2.4 s"),
        (2.4, "0.0 [$µGal]", "2.4 µGal"),
        (0.007, "0.00%", "0.70%"),
        (0.5, "0%", "50%"),
        (0.7, '0.0" %"', "0.7 %"),
        (0.7, r"0.0\%", "0.7 %"),
        (2450, '0.0," kHz"', "2.45 kHz"),
        (2e6, "#,##0,,", "2"),
        (2450, "#,##0.0", "2450.0"),
        (2.4, '0.0"E-06"', "2.4 E-06"),
        (2.4e-6, '0.00E+00" V"', "0.0000024 V"),
        (3, '"√"0', "√3"),
        (3, '"<"0', "<3"),
        (3, "+0;-0", "3"),
        (-3, "0.0_);[Red](0.0)", "-3.0"),
        (-3, '0" a";"−"0" b"', "-3 b"),
        (0, '_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', "0"),
        (50, '[>=1000]0.0," kHz";0" Hz"', "50 Hz"),
        (5000, '[>=1000]0.0," kHz";0" Hz"', "5.0 kHz"),
        (980533569.6, r"###\ ###\ ##0.0", "980533569.6"),
        (0.5, "# ?/4", "0.5"),
        (0.5, ".00", "0.50"),
        (2.4, "G/標準", "2.4"),
        (2.4, "@", "2.4"),
    ],
)
def test_a_format_adds_what_it_shows(value, code, text):
    shown = formatted(value, code)
    assert (shown, type(shown)) == (text, StoredNumber)


@pytest.mark.parametrize(("code", "cause"), [(";;;", "hidden"), ('0"."0', "among the digits")])
def test_a_format_that_hides_or_recuts_the_digits_is_unreadable(code, cause):
    shown = formatted(24, code)
    assert isinstance(shown, Unreadable)
    assert cause in shown.cause


def test_a_format_may_show_a_word_for_a_number():
    assert formatted(1e9, '[>1000]"∞";0') == "∞"
