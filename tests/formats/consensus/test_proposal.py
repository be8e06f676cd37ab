from decimal import Decimal as D
from pathlib import Path

import pytest

from apps.formats.consensus import read_consensus
from apps.formats.mapping import Line, Use, changed, confirmed, load_mapping
from apps.formats.tables import Table, read_tables
from tests.formats.makers import said, tables
from tests.shared_data import shared

SHEETS = Path(__file__).parents[1] / "proposals/sheets"
KNOWN = [(D("10.1"), D("0.2")), (D("10.3"), D("0.2"))]
ROWS = "\nNIST,10.1,0.2\nPTB,10.3,0.2"


def figures(reading):
    return [(each.value, each.u) for each in reading.checked()]


def sheet(name):
    return read_tables((SHEETS / name).read_bytes(), name)


@pytest.mark.parametrize(
    "name", ["consensus-k-unit-a", "median-row-a", "usual-headings-a", "usual-headings-c"]
)
def test_sheets(name):
    assert figures(read_consensus(sheet(f"{name}.csv"))) == KNOWN


def test_a_relative_uncertainty():
    assert figures(read_consensus(sheet("consensus-k-unit-b.csv"))) == [(200, 1), (201, D("1.005"))]


@pytest.mark.parametrize(
    "text",
    [
        "NMI,x_i / (mg/kg),u(x_i),U,k,D_i,U(D_i)\nA,10.1,0.2,0.4,2,-1,3\nB,10.3,0.2,0.4,2,1,3",
        "Institute,NIST,PTB\nValue,10.1,10.3\nStandard uncertainty,0.2,0.2",
        "Lab,Value,u\n,mg/kg,µg/kg\nNIST,10.1,200\nPTB,10.3,200",
        "Lab,Value / °C,u / mK\nNIST,10.1,200\nPTB,10.3,200",
        "Lab,Value,u,Einheit\nNIST,10.1,0.2,mg\nPTB,10300,200,µg",
        "lab,value (×10⁻³),u (×10⁻⁶)\nNIST,10.1,200\nPTB,10.3,200",
        "lab,value,u,Distribution\nNIST,10.1,0.2,normal\n\nlab,value,u\nPTB,10.3,0.2",
        f"lab,value,u{ROWS}\n\nSource,Value,Standard uncertainty,Distribution\nNoise,1,2,normal",
        "lab,result\nNIST,10.1(2)\nPTB,10.30(20)",
        "lab,result (k=2)\nJ,10.1 ± 0.4\nK,(10.3 ± 0.4)",
        "Lab,Value,±,U (k=2)\nJ,10.1,±,0.4\nK,10.3,±,0.4",
        "lab,value,uncertainty\nNIST,10.1,0.4\nPTB,10.3,0.4\nUncertainties are for k = 2",
        "No.,Lab,Value,u\n1,NIST,10.1,0.2\n2,PTB,10.3,0.2\n,KCRV (weighted mean),10.2,0.14",
    ],
)
def test_a_clear_sheet_asks_nothing(text):
    assert figures(read_consensus(tables(text))) == KNOWN


@pytest.mark.parametrize(
    ("text", "question"),
    [
        (f"lab,value,u{ROWS}\nKeskiarvo,10.2,0.3", "row 4: this is the mean of the others"),
        (f"lab,value,u\nWM,10.2,0.14{ROWS}", "row 2: this is the mean of the others"),
        (f"lab,value,u{ROWS}\nReference,10.25,0.1", "seems to be a summary"),
        (f"lab,value,uncertainty{ROWS}", "a standard or an expanded"),
        (f"lab,value (raw),u{ROWS}", "understood only in part"),
        (f"lab,value,U95{ROWS}", "confirm k = 2"),
        (f"lab,value,u_rel{ROWS}", "taken for a percentage"),
        (f"lab,value / (mg/kg),u / ppm{ROWS}", "not as relative"),
        (f"lab,value,u / mK{ROWS}", "the values have no unit"),
        (f"lab,value,u{ROWS}\nExcluded results\nNPL,15,0.4", "out of the reference"),
        (f"lab,value,u{ROWS}\nNPL*,15,0.4", "not in the reference"),
        (f"lab,value,u{ROWS}\nNPL 15.1 0.4", "taken for a note, and has figures"),
        (f"lab,value,u,Remarks{ROWS},k=2", "may say how figures are meant"),
        (f"lab,value,u,Zeta{ROWS},5", "column D (Zeta): this column has figures"),
        (f"lab,value,u{ROWS}\n\nlab,value,u{ROWS}", "another measurand"),
        (f"lab,value,std. unc.,U,k{ROWS},0.9,2", "does not agree"),
    ],
)
def test_a_question_stays_until_it_is_answered(text, question):
    reading = read_consensus(given := tables(text))
    assert (said(reading.errors), len(reading.questions)) == ("", 1)
    assert question in said(reading.questions)
    assert read_consensus(given, reading.mapping).questions == reading.questions
    line = reading.questions[0].line
    answer = changed(given, reading.mapping, line, reading.mapping.use(line))
    if not reading.mapping.use(line).role:
        answer = changed(given, reading.mapping, line, Use("unused"))
    elif line.axis == "table":
        answer = confirmed(given, reading.mapping, line)
    assert read_consensus(given, answer).questions == []


def test_the_next_of_a_series_of_names_is_no_summary():
    assert len(read_consensus(tables("lab,value,u\nA,1,1\nB,3,1\nC,2,1")).checked()) == 3


def test_a_hidden_row_is_left_out_once_confirmed():
    reading = read_consensus(given := sheet("hidden-a.xlsx"))
    assert "row 3: this row is hidden" in said(reading.questions)
    answer = confirmed(given, reading.mapping, Line(0, "row", 2))
    assert figures(read_consensus(given, answer)) == KNOWN


def test_a_figure_merged_over_two_columns_is_not_both():
    table = Table("f", [["lab", "value", "u"], ["A", "10.1", ""]], spans={(1, 2): (1, 1)})
    assert "a number is needed" in said(read_consensus([table]).errors)


def test_any_language_with_a_mapping():
    given = tables("Labor;Wert;Unsicherheit\nNIST;10,1;0,4\nPTB;10,3;0,4")
    assert "headings are recognised in English" in said(read_consensus(given).errors)
    columns = {"A": "lab", "B": "value", "C": {"role": "U", "k": 2}}
    block = {"role": "results", "rows": {"1": "heading", "2-3": "result"}, "columns": columns}
    assert (
        figures(read_consensus(given, load_mapping({"kind": "consensus", "tables": [block]})))
        == KNOWN
    )


def test_a_mapping_of_another_kind_is_refused_and_one_is_proposed():
    reading = read_consensus(
        tables(f"lab,value,u{ROWS}"), load_mapping({"kind": "x", "tables": []})
    )
    assert "the mapping is for “x”" in said(reading.errors)
    assert (reading.values, reading.mapping.kind) == ((), "consensus")


def test_published_tables_ask_nothing():
    paths = [*shared("scalar").glob("*.csv"), *shared("published").glob("*/*.csv")]
    paths = [path for path in paths if path.read_text("utf-8").startswith("lab,value")]
    assert len(paths) > 25
    for path in paths:
        rows = len(path.read_text("utf-8").splitlines()) - 1
        assert len(read_consensus(read_tables(path.read_bytes(), path.name)).checked()) == rows
