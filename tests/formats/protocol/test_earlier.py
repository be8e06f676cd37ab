from dataclasses import replace
from decimal import Decimal as D

import pytest

from apps.formats.folder import open_folder_files, write_folder
from apps.formats.protocol.earlier import (
    choose_link,
    earlier_from_result,
    read_earlier,
    read_link_table,
)
from apps.formats.tables import read_tables
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.reports.contents.kcdb import build_workbook
from apps.reports.render.workbook import render_workbook
from tests.metrology.artefact.simulated import NAMES, case
from tests.reports.documents import FINAL


def workbook(snapshot):
    return render_workbook(build_workbook(snapshot, evaluate(snapshot), FINAL))


def table(text):
    return read_tables(text.encode(), "link.csv")


@pytest.mark.parametrize("name", NAMES)
def test_the_kcdb_workbook_reads_back_within_its_rounding(name):
    snapshot = case(name)
    reading = read_earlier(read_tables(workbook(snapshot), "kcdb.xlsx"))
    members = {each.name for each in snapshot.participants if each.nmi_or_di}
    exact = [row for row in earlier_from_result(evaluate(snapshot)) if row.participant in members]
    assert reading.identifier.endswith(snapshot.identifier)
    assert (reading.point_unit, reading.units) == (
        snapshot.point_unit,
        {each.key: each.unit for each in snapshot.series},
    )
    for read, row in zip(reading.checked(), exact, strict=True):
        assert (read.participant, read.series, read.point) == (
            row.participant,
            row.series,
            row.point,
        )
        assert (
            max(abs(read.d - row.d), abs(read.U - row.U), abs(read.reference - row.reference))
            < row.U / 15
        )


def test_a_linked_comparison_hands_on_its_linked_figures():
    reading = read_earlier(read_tables(workbook(case("drift")), "kcdb.xlsx"))
    assert reading.identifier == "SIMULATED-EARLIER, through SIMULATED-DRIFT"
    assert (reading.values[1].d, reading.values[1].U) == (D("1.2"), D("2.2"))


def test_a_folder_takes_a_workbook_as_its_link():
    files = write_folder(case("masses")) | {"link.xlsx": workbook(case("masses"))}
    files["comparison.toml"] += b'\n[link]\nearlier_comparison = "K1"\n'
    assert len(open_folder_files(files).snapshot.link.equivalences) == 12


def test_a_table_under_other_names_is_chosen_from():
    reading = read_earlier(
        table(
            "Lab;Series;Frequency / Hz;d / (pC/g);U / (pC/g);KCRV\n"
            "PTB;SE;160,0;0,01;0,12;126,6\nPTB;SE;20;0,02;0,12;126,6\nCEM;SE;160;0,03;0,2;126,6\n"
        )
    )
    names = {"series": {"magnitude": "SE"}, "participants": {"Laboratory 2": "PTB"}}
    (row,) = choose_link(reading.checked(), case("drift"), **names, r=D("0.3"), units=reading.units)
    assert list(vars(row).values()) == [
        "Laboratory 2",
        "magnitude",
        160,
        D("0.01"),
        D("0.12"),
        D("126.6"),
        D("0.3"),
    ]
    absolute = replace(case("drift"), series=(replace(case("drift").series[0], relative=False),))
    with pytest.raises(InputError, match="only in the same unit"):
        choose_link(reading.values, absolute, **names, units=reading.units)
    with pytest.raises(InputError, match="earlier points are in “kHz”"):
        choose_link(reading.values, case("drift"), **names, point_unit="kHz")
    with pytest.raises(InputError, match=r"no series in common\. The earlier one has: “SE”"):
        choose_link(reading.values, case("drift"))


@pytest.mark.parametrize(
    ("headings", "figures"),
    [
        ("d,U,reference", "0.125,0.25,125"),
        ("d / %,U / %", "0.1,0.2"),
        ("d (ppm),U (ppm),reference", "1000,2000,125"),
        ("d,U / %,reference", "0.125,0.2,125"),
        ("d / %,u / %,k", "0.1,0.1,1"),
        ("d,U (k=1),reference", "0.125,0.125,125"),
    ],
)
def test_relative_figures_mean_the_same_however_they_are_given(headings, figures):
    tables = table(f"participant,point,{headings}\nLaboratory 1,10,{figures}\n")
    (row,) = read_link_table(tables, case("drift")).checked()
    assert (row.d / row.reference, row.U / row.reference) == (D("0.001"), D("0.002"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d,U / %\nLaboratory 1,10,1,1", "different units"),
        (
            "d,U,reference\nLaboratory 1,10,1,1,0",
            r"column E \(reference\): the earlier reference value cannot be zero",
        ),
        ("d,U,r\nLaboratory 1,10,1,1,1.5", "above −1 and below 1"),
    ],
)
def test_a_bad_link_gets_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_link_table(table(f"participant,point,{text}\n"), case("drift")).checked()


@pytest.mark.parametrize(
    ("headings", "d", "unit"),
    [
        ("d / %,U / %,reference / %", 1, "%"),
        ("d / %,U / %,reference", D("0.4"), "% of the reference value"),
    ],
)
def test_percent_is_told_apart_as_a_unit_and_as_a_ratio(headings, d, unit):
    reading = read_earlier(table(f"participant,series,{headings}\nPTB,S,1,2,40\n"))
    assert (reading.checked()[0].d, reading.units) == (d, {"S": unit})


def test_earlier_figures_in_different_units_are_refused():
    reading = read_earlier(table("participant,series,d / fC,U / fC,reference / pC\nPTB,S,1,2,40\n"))
    with pytest.raises(InputError, match="need one unit, not “fC” and “pC”"):
        reading.checked()
