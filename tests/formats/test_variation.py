from datetime import UTC, datetime

import pytest

from apps.formats.variation import read_gravity_variation
from tests.formats.makers import as_xlsx, said
from tests.shared_data import shared

TSF = """[TSF-file] v01.0
[UNDETVAL] -777.0
[CHANNELS]
 Station:SG:pressure
 Station:SG:residual
[UNITS]
 hPa
 nm/s^2
[DATA]
2022 05 13 00 00 00 1000.1 14.7
2022 05 13 00 01 00 1000.1 -777.0
2022 05 13 00 02 00 1000.1 -2
"""
GGP = """Station: simulated
yyyymmdd hhmmss gravity(nm/s**2) pressure(hPa)
C***********************************************************
77777777
20220513      0      14.71000.10000
20220513    100999999.999  1000.100
20220513    200      -2.0  1000.100
99999999
"""


def read(content, **choices):
    return read_gravity_variation(
        content if isinstance(content, bytes) else content.encode(), "f", **choices
    )


@pytest.mark.parametrize(
    "content",
    [
        TSF,
        GGP,
        "time_utc,residual_uGal\n"
        "2022-05-13 00:02,-0.2\n2022-05-13 00:01,NaN\n2022-05-13 00:00,1.47",
        "Date;Time;p / hPa;g / nm/s²\n"
        "13.05.2022;0:00;1;14,7\n13.05.2022;0:01;1;\n13.05.2022;0:02;1;-2",
        as_xlsx(
            [
                ["Time", "g (µGal)"],
                *(
                    [datetime.fromisoformat(f"2022-05-13 00:0{m}"), g]
                    for m, g in enumerate((1.47, 9999.999, -0.2))
                ),
            ]
        ),
    ],
    ids=["tsf", "ggp", "csv", "two columns", "xlsx"],
)
def test_every_layout_gives_the_same_series(content):
    reading = read(content)
    [variation] = reading.checked()
    assert variation.times == tuple(datetime(2022, 5, 13, 0, m, tzinfo=UTC) for m in (0, 2))
    assert (variation.residuals, reading.missing_samples) == ((1.47, -0.2), 1)


@pytest.mark.parametrize(
    ("name", "samples", "missing"), [("layout-only.tsf", 1, 9), ("layout-only.ggp", 12, 3)]
)
def test_channel_and_unit_are_asked_for(name, samples, missing):
    data = shared(f"instrument-files/{name}").read_bytes()
    assert read(data).needs_channel
    assert read(data, channel=2).needs_unit
    reading = read(data, channel=2, unit="µGal")
    assert (len(reading.checked()[0].times), reading.missing_samples) == (samples, missing)


def test_gaps_and_tides_are_warnings():
    rows = "".join(f"2022-05-13 {hour:02}:00,{hour * 20}\n" for hour in (0, 1, 2, 9))
    warnings = said(read("time,g_uGal\n" + rows).warnings)
    assert "the longest from 2022-05-13 02:00 to 2022-05-13 09:00" in warnings
    assert "span 180 µGal" in warnings


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time,g_uGal\n2022-05-13 00:00,x", "row 2, column B: “x” is not a number"),
        ("time,g_uGal\n2022-05-13 00:00,1\n2022-05-13 00:00,2", "already has another value"),
        ("time,g_uGal\n2022-05-13 00:00,1,5", "more cells than headings"),
        ("time,g_uGal\nnoon,1.5", "row 2"),
        ("time_local,g_uGal\n2022-05-13 00:00,1", "must be in UTC"),
        ("time,g_uGal\n2022-05-13 00:00,", "no values"),
        (TSF.replace("13 00 02", "33 00 02"), "row 12: “2022 05 33 00 02 00” is not a date"),
        (TSF.replace(" 1000.1 -2", " -2"), "one for each channel"),
    ],
)
def test_refusals(content, cause):
    assert cause in said(read(content).errors)
