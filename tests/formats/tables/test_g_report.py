from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from apps.formats.annex_b import NetworkContext, read_annex_b
from apps.formats.problems import ReadError
from apps.formats.tables import read_tables
from apps.metrology.network.snapshot import Instrument
from tests.formats.makers import tables
from tests.shared_data import shared

# Simulated: only the lines that the reader needs.
FG5 = """Micro-g LaCoste g Processing Report
Station Data
Name: AG
Transfer Height: 130.00 cm
Gradient: -3.100 µGal/cm
Instrument Data
Meter Type: FG5
Meter S/N: 999
Processing Results
Date: 10/03/16
Time: 23:30:00
Gravity: 979622751.90 µGal
Total Uncertainty: 2.10 µGal
Number of Sets Processed: 3
Set #s Processed: 1,2,3
Number of Drops/Set: 120
Acquisition Settings
Set Interval: 60 min
Drop Interval: 10 sec
Gravity Corrections
Transfer Height: -1.20 µGal
Uncertainties
Gradient: 0.010 µGal (0.030 µGal/cm)
"""


def test_a_report_is_one_row_for_the_participants_instrument():
    context = NetworkContext(instruments=(Instrument(name="AG-1", institute="Laboratory 1"),))
    [each] = read_annex_b(tables(FG5), context).checked()
    assert (each.instrument, each.height_m, each.vgg) == ("AG-1", Decimal("1.3"), -310)
    assert each.start == datetime(2016, 10, 3, 22, 20, tzinfo=UTC)
    assert each.end == datetime(2016, 10, 4, 0, 40, tzinfo=UTC)


def test_a_missing_line_is_named():
    with pytest.raises(ReadError, match="no “Transfer Height” under “Station Data”"):
        tables(FG5.replace("Transfer Height: 130.00 cm\n", ""))


def test_real_reports():
    paths = sorted(shared("instrument-files").glob("*.project.txt"))
    first, *others = read_annex_b(
        [t for p in paths for t in read_tables(p.read_bytes(), p.name)]
    ).checked()
    assert (first.site, first.g, first.u) == ("rg26", Decimal("979197575.92"), Decimal("10.55"))
    assert (first.height_m, first.vgg, len(others)) == (1, -300, 2)
    # The software wrote this report as the last set ended.
    assert abs(first.end - datetime(2017, 12, 1, 17, 22, 40, tzinfo=UTC)) < timedelta(seconds=5)
