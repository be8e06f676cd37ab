"""Mappings that a person writes, changes and uses again; on budgets, as the richest kind."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from apps.formats.budgets import map_budgets
from apps.formats.mapping import (
    Line,
    SheetMapping,
    Use,
    carried_over,
    changed,
    confirmed,
    joined,
    load_mapping,
    read_mapping,
    split,
    turned,
    write_mapping,
)
from apps.formats.problems import ReadError
from tests.formats.budgets.sheets import found, mapped, tables_of

UNKNOWN = "Aa;Bb;Cc\nx;6;7.1\ny;8;0.2\nz;24;3.3"
TABLE = Line(0, "table")


def written(rows=None, columns=None, **others):
    rows = rows or {"1": "heading", "2-4": "component"}
    columns = columns or {"A": "name", "B": {"role": "input", "k": 2, "unit": "mg"}, "C": "unused"}
    table = {"role": "instrument", "rows": rows, "columns": columns, **others}
    return load_mapping({"kind": "budget", "tables": [table]})


def every_row_counts(text):
    return written({"1": "heading", f"2-{len(text.splitlines())}": "component"})


def settled(text=UNKNOWN):
    tables, mapping = tables_of(text), mapped(text).mapping
    mapping = changed(tables, mapping, Line(0, "column", 1), Use("contribution", k="2"))
    return changed(tables, mapping, Line(0, "column", 2), Use("estimate"))


def test_a_written_mapping_reads_any_language():
    reading = mapped(UNKNOWN, written())
    assert (found(reading), reading.questions) == ([(13, "mg")], [])


def test_components_may_run_across_with_a_row_for_each_band():
    mapping = written(
        {"1": "name", "2": {"role": "contribution", "band": "10 - 20 Hz", "unit": "10^-6"}},
        {"A": "heading", "B-C": "component"},
        across=True,
    )
    (budget,) = mapped("f;x;y\nlow;3;4", mapping).checked()
    assert [(row.name, row.u_contribution) for row in budget.rows] == [("x", 3), ("y", 4)]
    assert (budget.unit, budget.band.low, budget.band.high) == ("ppm", 10, 20)
    assert read_mapping(write_mapping(mapping), "m.json") == mapping


def test_a_figure_that_the_mapping_leaves_out_is_a_question():
    reading = mapped(UNKNOWN + ";9\nw;1", written())
    assert [(each.row, each.column) for each in reading.questions] == [(5, None), (None, 4)]
    with pytest.raises(ReadError, match="no role"):
        reading.checked()


def test_changed_roles_settle_the_questions_and_survive_the_file():
    assert mapped(UNKNOWN).questions
    mapping = settled()
    assert read_mapping(write_mapping(mapping), "m.json") == mapping
    reading = mapped(UNKNOWN, mapping)
    assert (found(reading), reading.questions) == ([(13, "")], [])


def test_a_saved_proposal_still_asks():
    proposal = mapped(UNKNOWN)
    again = mapped(UNKNOWN, read_mapping(write_mapping(proposal.mapping), "m.json"))
    assert again.questions == proposal.questions != []


def test_a_mapping_for_other_headings_asks():
    (question,) = mapped(UNKNOWN.replace("Bb", "Dd"), settled()).questions
    assert "expects “Bb” here, not “Dd”" in question.cause


def test_a_total_that_does_not_add_up_is_confirmed_until_a_role_changes():
    text = "Source;u\nA;3.0\nB;4.0\nC;1.0\nTotal;7.0"
    tables = tables_of(text)
    mapping = confirmed(tables, mapped(text).mapping, TABLE)
    assert mapped(text, mapping).checked()[0].stated.u == 7
    mapping = changed(tables, mapping, Line(0, "row", 3), Use("unused"))
    assert "does not add up" in mapped(text, mapping).questions[0].cause


def test_a_table_is_split_joined_and_turned():
    tables, mapping = tables_of(UNKNOWN), settled()
    halves = split(tables, mapping, Line(0, "row", 3))
    assert found(mapped(UNKNOWN, halves)) == [(5, ""), (12, "")]
    assert found(mapped(UNKNOWN, joined(tables, halves, 1))) == [(13, "")]
    (block,) = turned(tables, mapping, 0).blocks
    assert (block.across, {use.role for use in block.columns.values()}) == (True, {""})


def test_an_edit_leaves_the_other_tables_alone():
    tables = tables_of(UNKNOWN)
    thirds = split(tables, split(tables, settled(), Line(0, "row", 3)), Line(0, "row", 2))
    assert found(mapped(UNKNOWN, thirds)) == [(3, ""), (4, ""), (12, "")]
    assert found(mapped(UNKNOWN, joined(tables, thirds, 1))) == [(5, ""), (12, "")]
    assert joined(tables, thirds, 0) == split(tables, thirds, Line(1, "row", 2)) == thirds
    assert confirmed(tables, thirds, TABLE).blocks[1:] == thirds.blocks[1:]
    other_way = turned(tables, thirds, 1)
    assert other_way.blocks[2:] == thirds.blocks[2:]
    assert {use.role for use in other_way.blocks[1].rows.values()} == {""}
    assert joined(tables, other_way, 2).blocks[1].rows[3].role == ""
    overlapping = replace(thirds, blocks=(*settled().blocks, thirds.blocks[2]))
    assert "both hold row 4" in str(mapped(UNKNOWN, overlapping).errors[0])


def test_giving_a_table_another_role_does_not_confirm_its_totals():
    text = "Source;u\nA;3.0\nB;4.0\nC;1.0\nTotal;7.0"
    mapping = changed(tables_of(text), mapped(text).mapping, TABLE, Use("site"))
    assert "does not add up" in mapped(text, mapping).questions[0].cause


def test_a_sheet_that_the_mapping_does_not_name_is_a_question():
    assert "no role" in mapped(UNKNOWN, SheetMapping("budget")).questions[0].cause


@pytest.mark.parametrize(
    ("marks", "line"),
    [
        ({"hidden_rows": frozenset({2})}, Line(0, "row", 2)),
        ({"struck": {(2, 1): "8"}}, Line(0, "row", 2)),
        ({"struck": {(2, 2): "0.2"}}, Line(0, "column", 2)),
    ],
)
def test_a_concealed_figure_is_asked_about_until_confirmed_and_anew_in_the_next_sheet(marks, line):
    tables = [replace(tables_of(UNKNOWN)[0], **marks)]
    reading = map_budgets(tables, written())
    assert [each.line for each in reading.questions] == [line]
    mapping = confirmed(tables, reading.mapping, line)
    assert map_budgets(tables, mapping).questions == []
    again = carried_over(tables, mapped(UNKNOWN).mapping, mapping)
    assert [each.line for each in map_budgets(tables, again).questions] == [line]


@pytest.mark.parametrize(
    ("first", "second", "u"),
    [
        ("Aa;Bb;Cc\nx;6;7.1\ny;8;0.2", "Aa;Bb;Cc\ny;10;0.4\nw;8;0.3\nx;6;1.9", 5),  # by name
        ("Aa;Bb;Cc\nx;6;7.1\nx;8;0.2", "Aa;Bb;Cc\nx;10;0.4\nx;8;0.3", 5),  # by place
        ("Aa;Bb;Cc\nx;6;7.1\nx;8;0.2", "Aa;Bb;Cc\nw;8;0.3\nx;6;1.9", 5),  # a name with two roles
    ],
)
def test_a_row_that_was_not_used_stays_so_in_the_next_sheet(first, second, u):
    earlier = changed(tables_of(first), every_row_counts(first), Line(0, "row", 2), Use("unused"))
    mapping = carried_over(tables_of(second), every_row_counts(second), earlier)
    assert found(mapped(second, mapping)) == [(u, "mg")]


def test_the_confirmation_of_a_total_does_not_carry_over():
    text = "Source;u\nA;3.0\nB;4.0\nC;1.0\nTotal;7.0"
    tables, proposal = tables_of(text), mapped(text).mapping
    earlier = confirmed(tables, proposal, TABLE)
    assert mapped(text, carried_over(tables, proposal, earlier)).questions
    assert carried_over(tables, proposal, replace(earlier, kind="consensus")) is None


def test_columns_beyond_z_have_two_letters():
    assert list(written(columns={"Z-AB": "unused"}).blocks[0].columns) == [25, 26, 27]


def test_roles_carry_over_to_a_sheet_with_the_same_headings_and_other_rows():
    text = "Aa;Bb;Cc\nnew;10;1.9\nz;24;0.4"
    mapping = carried_over(tables_of(text), mapped(text).mapping, settled())
    reading = mapped(text, mapping)
    assert (found(reading), reading.questions) == ([(13, "")], [])
    other = text.replace("Cc", "Dd")
    assert carried_over(tables_of(other), mapped(other).mapping, settled()) is None


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"{", "a mapping is JSON"),
        (b'{"kind": "budget", "tables": [], "format": 2}', "has format 2"),
        (b'{"kind": "budget", "tables": [{"rowz": {}}]}', "unknown field `rowz`"),
        (b'{"kind": "budget", "tables": [{"rows": {"B": "note"}}]}', "“B” is not a row"),
        (b'{"kind": "budget", "tables": [{"rows": {"1-3": "note", "2": ""}}]}', "named twice"),
        (b'{"kind": "budget", "tables": [{"rows": {"3-1": "note"}}]}', "runs backwards"),
        (b'{"kind": "budget", "tables": [{"columns": {"2": "name"}}]}', "“2” is not a column"),
        (b'{"kind": "budget", "tables": [{"name": "a\\u0000"}]}', "not one line of text"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(ReadError, match=cause):
        read_mapping(data, "m.json")


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        (load_mapping({"kind": "consensus", "tables": []}), "is for “consensus”"),
        (written(table=2), "names table 2, and there are 1"),
        (written({"2": "compnent"}), "row 2 the unknown role “compnent”"),
        (written(columns={"B-C": "contribution"}), "this and column B hold the same thing"),
        (written(columns={"B": {"role": "input", "k": "0"}}), "“0” is not a coverage factor"),
        (written(columns={"B": {"role": "input", "band": "low"}}), "this is not a band"),
    ],
)
def test_a_mapping_that_cannot_apply_is_an_error(mapping, cause):
    assert cause in str(mapped(UNKNOWN, mapping).errors[0])


def test_the_manuals_example_reads_as_it_says():
    page = (Path(__file__).parents[3] / "docs" / "mappings.md").read_text()
    sheet, mapping = re.findall(r"```(?:csv|json)\n(.*?)```", page, re.DOTALL)
    reading = mapped(sheet, read_mapping(mapping.encode(), "m.json"))
    assert found(reading) == [(pytest.approx(0.5), "%"), (pytest.approx(1.3), "%")]
    assert [str(budget.stated.U) for budget in reading.checked()] == ["1.0", "2.6"]


def test_confirmed_in_the_file_settles_a_question_of_a_row_or_a_table():
    for done in (False, True):
        asked = {"question": "Is it?", "confirmed": done}
        mapping = written({"1": "heading", "2-4": {"role": "component", **asked}}, **asked)
        assert len(mapped(UNKNOWN, mapping).questions) == (0 if done else 4)


def test_each_struck_out_figure_is_asked_about_whatever_else_is_confirmed():
    tables = [replace(tables_of(UNKNOWN)[0], struck={(1, 1): "6", (2, 1): "8"})]
    mapping = confirmed(tables, written(), Line(0, "row", 1))
    mapping = confirmed(tables, mapping, Line(0, "column", 1))
    assert [each.line for each in map_budgets(tables, mapping).questions] == [Line(0, "row", 2)]
