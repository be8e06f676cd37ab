from datetime import date
from decimal import Decimal

import pytest

from apps.formats.annex_b import NetworkContext
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.circulation import read_circulation
from apps.formats.protocol.heights import read_height_differences
from apps.formats.protocol.link import read_link
from apps.formats.protocol.monitoring import read_monitoring
from apps.formats.protocol.participants import read_instruments, read_participants
from apps.formats.protocol.schedule import read_schedule
from apps.formats.protocol.sites import read_sites
from apps.metrology.network.snapshot import Slot
from tests.formats.makers import said, tables


@pytest.mark.parametrize(
    "content",
    [
        "date,site,instrument\n2016-10-03,AG,X1\n2016-10-03,AH,X2\n2016-10-04,AH,X1",
        "Timetable\nSite,03/10/2016,04/10/2016\nAG,X1,closed\nAH,X2,X1",
        "Site,2016-10-03\nAG,X1\nAH,X2\n\nSite,2016-10-04\nAG,-\nAH,X1",
        "Night,AG,AH\n2016-10-03,X1,X2\n2016-10-04,,X1",
    ],
    ids=["list", "nights across", "blocks", "sites across"],
)
def test_a_timetable_as_a_list_or_a_grid(content):
    context = NetworkContext(
        measurements_start=date(2016, 10, 3), measurements_end=date(2016, 10, 9)
    )
    assert set(read_schedule(tables(content), context).checked()) == {
        Slot(night=date(2016, 10, day), site=site, instrument=instrument)
        for day, site, instrument in ((3, "AG", "X1"), (3, "AH", "X2"), (4, "AH", "X1"))
    }


def test_a_clash_in_a_timetable_is_left_for_the_organiser_to_edit():
    reading = read_schedule(tables("Night,AG,AH\n2016-10-03,X1,X1"))
    assert len(reading.checked()) == 2
    assert "“X1” is already taken on 2016-10-03" in said(reading.warnings)


def test_units_of_gradients_and_differences():
    assert read_sites(tables("Pier;Gradient / µGal/cm\nAG;-3,10")).checked()[0].b == -310
    [row] = read_height_differences(tables("From / cm,To / cm,Δg / nm/s²\n25,125,-3100")).checked()
    assert (row.difference.to_m, row.difference.dg) == (Decimal("1.25"), -310)


@pytest.mark.parametrize(
    ("reader", "content", "cause"),
    [
        (read_sites, "site,b\nAG,310", "row 2, column B (b): “310” means a gradient of 310"),
        (read_sites, "site,b\nAG,-310\nAG,-311", "duplicate"),
        (read_sites, "site,a,u_a,b\nAG,,1,-310", "since u_a"),
        (read_sites, "site,b,u_b\nAG,-310,-1", "negative"),
        (
            lambda t: read_link(t, ["X1"]),
            "instrument,earlier_comparison,d,U\nX2,K1,1,2",
            "unknown instrument",
        ),
        (read_link, "instrument,earlier_comparison,d,U\nX2,K1,1,0", "greater than zero"),
        (
            read_circulation,
            "participant,measure_from,measure_to\nA,2017-02-13,2017-02-01",
            "is before",
        ),
        (read_height_differences, "from_m,to_m,dg_uGal\n0.25,1.25,310", "wrong sign"),
        (read_height_differences, "from_m,to_m,dg_uGal\n25,125,-310", "check its unit"),
        (read_height_differences, "from_m,to_m,dg_uGal\n1,1,-310", "the same"),
        (
            lambda t: read_monitoring(t, ArtefactContext()),
            "series,point,date,value\nA,1,01/02/2017,1",
            "could be",
        ),
        (read_participants, "participant,nmi_or_di\nA,\n", "yes or no"),
        (
            read_instruments,
            "instrument,institute,nmi_or_di,reference_height_m\nX,A,yes,121",
            "impossible",
        ),
        (
            lambda t: read_schedule(t, NetworkContext(sites=("AG",))),
            "Site,2016-10-03\nAX,X1",
            "row 2, column A: unknown site",
        ),
        (read_schedule, "date,site\n2016-10-03,AG", "“instrument” is missing"),
    ],
)
def test_refusals(reader, content, cause):
    assert cause in said(reader(tables(content)).errors)
