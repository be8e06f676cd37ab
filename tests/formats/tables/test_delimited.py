import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.formats.problems import ReadError
from apps.formats.tables import read_tables, typed_table, write_csv
from tests.formats.makers import as_text, said, tables

ROWS = [
    ["Time (from÷to)", "u /µGal", "Operator/s"],
    ["16:30", "2,5", "A; B"],
    ["17:00", "2,6", "C, D"],
]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1250", "cp850", "mac_roman"]
)
def test_any_separator_and_encoding(separator, encoding):
    rows = [["A title, with commas, in it"], [], *ROWS]
    assert read_tables(as_text(rows, separator, encoding), "f")[0].grid == rows


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp1251", "Оператор"),
        ("cp1250", "Łódź-Gdańsk Wrocław"),
        ("cp1252", "Zürich"),
        ("gbk", "昌平"),
        ("cp932", "つくば"),
    ],
)
def test_a_guessed_code_page_is_announced(encoding, word):
    mu = "μ" if encoding in ("gbk", "cp932") else "µ"
    [table] = read_tables(f"site;u /{mu}Gal\n{word};1".encode(encoding), "f")
    assert table.grid[1][0] == word
    assert "is not Unicode" in said(table.warnings)


def test_declared_separator_spaces_and_markdown():
    assert tables("sep=:\na:b\n1:2")[0].grid == [["a", "b"], ["1", "2"]]
    assert tables("lab value u\nA 1.5 2\n")[0].grid[1] == ["A", "1.5", "2"]
    assert tables('a , "b, c" \n1 , 2')[0].grid[0] == ["a", "b, c"]
    assert tables("|a|b|\n|---|---|\n|1|2|")[0].grid[1:] == [[], ["", "1", "2"]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'a,b\n1,"2\n3,4\n', "row 2: a quotation mark"),
        (b" \n", "empty"),
        (b"%PDF-1.7", "not read from PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a picture"),
        ("u /µGal,b\n".encode() + b"\xff,1", "line 2 is not in the file's own encoding"),
    ],
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(ReadError, match=cause):
        read_tables(data, "f")


def test_formulas_stay_text_and_negative_numbers_stay_numbers():
    assert write_csv([["=1+1", "-A", "@x", "a;=b", -1.5]]) == b"'=1+1,'-A,'@x,\"a;=b\",-1.5\n"


@settings(derandomize=True, deadline=None)
@given(
    st.lists(
        st.text("=+-@'\",;|\t\r\n a1µ", min_size=1).map(str.strip).filter(bool),
        min_size=3,
        max_size=3,
    )
)
def test_written_text_reads_back(row):
    assert read_tables(write_csv([["a", "b", "c"], row]), "f")[0].grid[1] == row


def test_typed_rows_are_numbered_as_the_form_shows_them():
    _, first = typed_table(["a", "b"], [["1", " x "]]).rows()
    assert (first[1].text, str(first[1].problem("wrong", "b"))) == (
        "x",
        "row 1, column B (b): wrong",
    )
