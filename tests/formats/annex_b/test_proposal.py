from dataclasses import replace
from decimal import Decimal as D

import pytest

from apps.formats.annex_b import read_annex_b
from apps.formats.mapping import Line, Use, changed
from apps.formats.tables import Table
from tests.formats.annex_b.test_reader import APPLIED
from tests.formats.consensus.test_proposal import sheet
from tests.formats.makers import said, tables

PLACE = "2026-03-15,18:00-06:00,G1,North"
HEADINGS = "Date,Time,Gravimeter,Site,g / µGal,Height / cm,u / µGal"
ROW = f"{PLACE},980533569.6,121,2.4"


def first(reading):
    each = reading.checked()[0]
    return each.g, each.height_m, each.u, each.start.hour


def known(hour=18):
    return D("980533569.6"), D("1.21"), D("2.4"), hour


def test_columns_of_coverage_factors_and_zones():
    assert first(read_annex_b(sheet("results-qualifier-column-c.csv"))) == known()
    assert first(read_annex_b(sheet("results-qualifier-column-d.csv"))) == known(10)


def test_the_protocols_own_corrections():
    observations = read_annex_b(sheet("protocol-corrections-a.tsv")).checked()
    assert [each.corrections for each in observations] == [APPLIED] * 4


@pytest.mark.parametrize("beside", [False, True])
@pytest.mark.parametrize(
    "spelling",
    [
        *("u{}", "u {}", "u_{}", "u({})", "s{}", "δ{}", "σ({})", "{} u", "{} unc.", "{} error"),
        *("Standard uncertainty of {}", "{} uncertainty", "{} (1σ)", "Uncertainty", "u", "±"),
    ],
)
def test_every_spelling_of_a_corrections_uncertainty(spelling, beside):
    for case in (str, str.lower):
        names = [
            case(text.format(name))
            for name in ("Self-attraction", "DC")
            for text in ("{}", spelling)
        ]
        headings, figures = ",".join(names), "-1.2,0.2,1.4,0.5"
        text = f"{HEADINGS}\n{ROW}\n\nSite,{headings}\nNorth,{figures}"
        text = f"{HEADINGS},{headings}\n{ROW},{figures}" if beside else text
        assert read_annex_b(tables(text)).checked()[0].corrections == APPLIED


@pytest.mark.parametrize(
    "second",
    [
        "GRAVIMETER,SELF-ATTRACTION,DIFFRACTION,USELF-ATTRACTION,UDIFFRACTION\nG1,-1.2,1.4,0.2,0.5",
        "Site,Self-attraction,,Diffraction\n,value,u,value,U (k=2)\nNorth,-1.2,0.2,1.4,1.0",
        f"Date,Time,Gravimeter,Site,SAC,uSAC,DC / nm/s²,uDC / nm/s²\n{PLACE},-1.2,0.2,14,5",
    ],
)
def test_tables_of_corrections_for_results_in_another_zone(second):
    text = f"{HEADINGS},Time zone\n{ROW},UTC-8\n\n{second}"
    [each] = read_annex_b(tables(text)).checked()
    assert (each.corrections, each.start.day, each.start.hour) == (APPLIED, 16, 2)


@pytest.mark.parametrize(
    ("text", "hour"),
    [
        (
            "Gravimeter: G1\nDate,From,To,Pier,g,Height,u\n"
            "2026-03-15,18:00,6:00,N,9.805335696,1.21,2.4e-8",
            18,
        ),
        (f"{HEADINGS.replace('Time', 'Time (UTC+05:30)')}\n{ROW}\nMean,,,,980533569.6", 12),
        (
            f"Date,Time,Gravimeter,Site,g,Unit,Height,Unit,u,Unit\n{PLACE},980533.5696,mGal,1210,mm,24,nm/s²",
            18,
        ),
        (
            "Start,End,Gravimeter,Site,g,h,u,Zone\n"
            "2026-03-15 18:00+08:00,2026-03-15 23:00+08:00,G1,N,980533569.6,121,2.4,UTC+8",
            10,
        ),
    ],
)
def test_a_clear_sheet_asks_nothing(text, hour):
    assert first(read_annex_b(tables(text))) == known(hour)


@pytest.mark.parametrize(
    ("text", "question"),
    [
        (f"{HEADINGS.replace('u /', 'U /')}\n{ROW}", "confirm k = 2"),
        (f"{HEADINGS.replace('u /', 'Uncertainty /')}\n{ROW}", "a standard or an expanded"),
        (f"{HEADINGS.replace('g /', 'g (raw) /')}\n{ROW}", "understood only in part"),
        (f"{HEADINGS.replace('Time', 'Time (Beijing)')}\n{ROW}", "taken to be in UTC"),
        (f"Time zone:,UTC+8\n{HEADINGS}\n{ROW}", "the zone is taken from"),
        (f"{HEADINGS},Zeitzone\n{ROW},CEST", "may say how figures are meant"),
        (f"{HEADINGS},U (k=2)\n{ROW},9.6", "not k times u"),
        (f"Date,Time,Gravimeter,Site,g,Height,u\n{PLACE},9805335696,121,24", "figures in nm/s²"),
        (f"{HEADINGS}\n{ROW}\n\nSite,SAC,Unsicherheit\nNorth,-1.2,0.2", "the uncertainty of one"),
        (f"{HEADINGS}\n{ROW}\n\nPunkt,Wert\nNorth,-1.2", "this table has figures and no role"),
    ],
)
def test_questions(text, question):
    reading = read_annex_b(tables(text))
    assert (said(reading.errors), len(reading.questions)) == ("", 1)
    assert question in said(reading.questions)


def test_struck_out_figures_and_note_marks_are_never_passed_over():
    assert "struck out" in said(read_annex_b(sheet("struck-out-a.docx")).questions)
    assert "the mark of a note" in said(read_annex_b(sheet("note-marks-a.docx")).errors)


def test_a_french_sheet_needs_only_its_roles():
    reading = read_annex_b(given := sheet("message-d.csv"))
    assert "headings are recognised in English" in said(reading.errors)
    mapping = reading.mapping
    for column, role in ((1, "time"), (2, "instrument"), (5, "height_m"), (7, "u")):
        mapping = changed(given, mapping, Line(0, "column", column), Use(role))
    assert first(read_annex_b(given, mapping=mapping)) == known()


def test_a_table_that_goes_on_without_headings_is_a_question():
    [upper] = tables(f"{HEADINGS}\n{ROW}")
    lower = Table("file.csv", [ROW.replace("-15", "-17").split(",")], sheet="table 2")
    reading = read_annex_b([replace(upper, sheet="table 1"), lower])
    assert [each.start.day for each in reading.values] == [15, 17]
    assert "table 2: this has no headings" in said(reading.questions)
