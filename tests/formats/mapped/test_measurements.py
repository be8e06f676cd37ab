"""A value, its uncertainty and k under a written mapping, as docs/results.md describes them."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from apps.formats.columns import Layout
from apps.formats.consensus import read_consensus
from apps.formats.consensus.roles import PARSER, VOCABULARY
from apps.formats.mapped import reading as mapped
from apps.formats.mapped.measurements import FIGURES, STAND_INS, Wanted, read_measurement
from apps.formats.mapped.sections import MappedRecord
from apps.formats.mapping import Block, SheetMapping, Use
from apps.formats.reading import Reading
from apps.formats.tables import Table
from tests.formats.makers import said

MG, RELATIVE, FRACTION = Wanted(unit="mg"), Wanted(unit="mg", relative=True), Wanted(unit="mg/kg")


def sheet(roles, headings, *rows, use=None):
    """Columns are separated by semicolons, and their roles by spaces."""
    grid = [line.split(";") for line in (headings, *rows)]
    block = Block(
        table=0,
        use=Use("results"),
        rows={0: Use("heading")} | dict.fromkeys(range(1, len(grid)), use or Use("result")),
        columns=dict(enumerate(map(Use, roles.split()))),
    )
    return [Table("f.csv", grid)], SheetMapping("consensus", (block,))


def measured(wanted, *content, **use):
    reading = Reading()
    (view,) = mapped.begin(*sheet(*content, use=Use("result", **use)), VOCABULARY, reading)
    section = mapped.section_of(view, Layout("", ()), PARSER, stand_ins=STAND_INS)
    section.settle_decimal_mark(*FIGURES)
    (record,) = mapped.mapped_records(section, reading, MappedRecord)
    return read_measurement(record, wanted), reading


@pytest.mark.parametrize(
    ("wanted", "roles", "headings", "row", "expected"),
    [
        (MG, "value U", "x / g;U (k=3) / µg", "2;30", "2000 0.030 3"),
        (MG, "value U k", "x;U;k", "2 g;3 g;k = 2.5", "2000 3000 2.5"),
        (MG, "value unit u uncertainty-unit", "x;;u;", "2;g;30;µg", "2000 0.030 1"),
        (MG, "value unit u uncertainty-unit", "x / g;;u / µg;", "2;-;30;-", "2000 0.030 1"),
        (MG, "value U", "x;U (95 %)", "2;3", "2 3 2"),
        (MG, "value U", "x;U / %", "-200;3", "-200 6 2"),
        (MG, "value U", "x;U / ppm", "200;5000", "200 1 2"),
        (MG, "value U", "x;U", "200;3 % of the value", "200 6 2"),
        (MG, "value U k", "x;U (k=3);k", "2;3;3", "2 3 3"),
        (MG, "value-and-U", "x / g", "2.0 ± 0.3", "2000 300 2"),
        (MG, "value-and-U", "x", "(2.0 ± 0.3) g", "2000 300 2"),
        (MG, "value-and-U", "x", "2.0 ± 0.3 g", "2000 300 2"),
        (MG, "value-and-U", "x", "2.0 g ± 3 mg", "2000 3 2"),
        (MG, "value-and-U", "x", "200 ± 3 %", "200 6 2"),
        (MG, "value-and-U", "x", "2.00(15)", "2 0.15 1"),
        (RELATIVE, "value-and-U", "x", "200 ± 3", "200 1.5 2"),
        (RELATIVE, "value U", "x;U", "200;3", "200 3 2"),
        (RELATIVE, "value U", "x;U / mg", "-200;3", "-200 1.5 2"),
        (Wanted(unit="%"), "value U", "x / %;U / %", "20;3", "20 3 2"),
        (Wanted(unit="%", relative=True), "value U", "x / %;U / %", "20;3", "20 3 2"),
        (FRACTION, "value U", "x / mg/kg;U / %", "20;3", "20 0.6 2"),
        (FRACTION, "value U", "x / mg/kg;U / µg/kg", "20;300", "20 0.3 2"),
        (Wanted(), "value U", "x / g;U / mg", "2;3", "2 0.003 2"),
        # Of two uncertainties, the one with a k is kept, and then the one of the series' kind.
        (MG, "value u U", "x;std;Exp", "20;2.00;8.60", "20 2 1"),
        (MG, "value u U", "x;std;Exp", "20;0.200;0.210", "20 0.2 1"),
        (Wanted(unit="%"), "value U", "x / %;U", "20;3 % of the value", "20 0.6 2"),
        (MG, "value U U", "x;U (k=2) / %;U (k=2) / mg", "-200;1.51;3.00", "-200 3 2"),
        (MG, "value u U", "x;u;U (k=2)", "20;0.500;1.028", "20 1.028 2"),
        (MG, "value u U", "x;u;U (k=2)", "20;0.5;1.12", "20 1.12 2"),
    ],
)
def test_what_is_read_with_no_question(wanted, roles, headings, row, expected):
    figures, reading = measured(wanted, roles, headings, row)
    assert figures == tuple(map(Decimal, expected.split()))
    assert reading.errors == reading.questions == []


def test_a_rows_options_win_over_its_columns():
    figures, reading = measured(MG, "value U k", "x / kg;U (k=2) / mg;k", "2;3;2", unit="g", k="3")
    assert (figures, reading.errors) == ((2000, 3, 3), [])


@pytest.mark.parametrize(
    ("wanted", "roles", "headings", "row", "question"),
    [
        (MG, "value U", "x;U (99 %)", "2;3", "a level of 99 % is stated"),
        (MG, "value U", "x / g;U", "2;3", "taken to be in “g” like the value"),
        (MG, "value U", "x;U_rel", "2;3", "taken for a percentage"),
        (MG, "value U", "x;U / 10^-3", "2;3", "taken to be relative to the value"),
        (MG, "value unit u", "x / kg;;u / mg", "2;g;3", "“g” is used, and the heading"),
        (FRACTION, "value U", "x / mg/kg;U / ppm", "2;3", "taken for a unit like “mg/kg”"),
        (Wanted(), "value U", "x / %;U / %", "2;3", "the protocol names no unit"),
        (Wanted(), "value U", "x;U / mg", "2;3", "the values have no unit"),
        (MG, "value u U", "x;std;Exp", "20;2.00;9.60", "does not agree"),
        (MG, "value u U", "x;u;U", "20;2.00;1.80", "does not agree"),
        (MG, "value u U", "x;u;U (k=2)", "20;0.500;1.036", "does not agree"),
        (MG, "value u U", "x;u / %;U (k=2) / mg", "200;0.50;2.12", "does not agree"),
    ],
)
def test_what_the_figures_cannot_tell_is_asked(wanted, roles, headings, row, question):
    reading = measured(wanted, roles, headings, row)[1]
    assert question in said(reading.questions)
    assert reading.errors == []


@pytest.mark.parametrize(
    ("wanted", "headings", "row", "cause"),
    [
        (MG, "x / V;U;k", "2;3;2", "row 1, column A (x / V): the unit is “V”"),
        (MG, "x;U;k", "2;3 V;2", "row 2, column B (U): the unit is “V”"),
        (MG, "x;U (k=2);k", "2;3;3", "k is 3 here, and 2 by the heading"),
        (MG, "x;U (k=95);k", "2;3;", "95 is not a coverage factor"),
        (MG, "x;U / %;k", "0;3;2", "cannot be zero"),
        (RELATIVE, "x;U / mg;k", "0;3;2", "cannot be zero"),
    ],
)
def test_each_fault_is_one_error(wanted, headings, row, cause):
    (error,) = measured(wanted, "value U k", headings, row)[1].errors
    assert cause in str(error)


def test_a_row_with_no_unit_among_others_that_have_one_is_asked_about_until_confirmed():
    content = "lab value u", "lab;x;u", "A;2 g;0.1", "B;2100 mg;100", "C;3;0.1"
    (question,) = read_consensus(*sheet(*content)).questions
    assert (question.row, "this has no unit" in question.cause) == (4, True)
    values = read_consensus(*sheet(*content, use=Use("result", confirmed=True))).checked()
    assert [float(each.value) for each in values] == [2, 2.1, 3]
    assert [float(each.u) for each in values] == [0.1] * 3


def test_a_figure_just_beyond_the_last_heading_may_be_half_of_a_decimal():
    (error,) = read_consensus(*sheet("lab value u", "lab;x;u", "A;2;1", "B;2;1;5")).errors
    assert (error.row, error.column, "decimal comma" in error.cause) == (3, 4, True)


def test_a_relative_uncertainty_with_no_unit_and_one_beside_a_bare_value_keep_their_size():
    assert measured(MG, "value U", "x;U_rel", "200;3")[0] == (200, 6, 2)
    assert measured(Wanted(), "value U", "x;U / mg", "200;3")[0] == (200, 3, 2)


def test_a_mapping_with_no_table_of_results_is_an_error_and_the_table_is_listed():
    tables, mapping = sheet("lab value u", "lab;x;u", "A;2;1")
    unused = replace(mapping.blocks[0], use=Use("unused"), columns={})
    reading = read_consensus(tables, replace(mapping, blocks=(unused,)))
    assert "found no table of results" in said(reading.errors)
    assert (reading.questions, "is not used" in said(reading.skipped)) == ([], True)


CELLS = {
    "value": ["2", "2.50", "-0.5", "0", "2,5", "1,234", "2 g", "2.5 kg", "-", "1e3", "1.2.3"],
    "U": ["0.3", "0.30", "3", "0", "-1", "0,3", "3 %", "30 µg", ""],
    "k": ["2", "1", "", "2.000", "100"],
    "unit": ["", "g", "mg", "m"],
    "uncertainty-unit": ["", "µg", "%"],
}


@pytest.mark.parametrize("wanted", [MG, RELATIVE, Wanted(), Wanted(standard=True)])
def test_a_row_reads_the_same_after_others_as_alone(wanted):
    """Rows that state the same units share what the first of them has settled."""
    chance, shared = random.Random(1), 0
    for _ in range(40):
        roles = ["value", "U", *chance.sample(list(CELLS)[2:], chance.randint(0, 3))]
        headings = [chance.choice(["x", "x / g"]), chance.choice(["U", "U / µg", "U (k=3) / %"])]
        few = {role: [CELLS[role][0], *chance.sample(CELLS[role], 2)] for role in roles}
        rows = [";".join(chance.choice(few[role]) for role in roles) for _ in range(12)]
        content = sheet(" ".join(roles), ";".join(headings + [""] * (len(roles) - 2)), *rows)
        outcomes = []
        for forgets in (True, False):
            (view,) = mapped.begin(*content, VOCABULARY, reading := Reading())
            section = mapped.section_of(view, Layout("", ()), PARSER, stand_ins=STAND_INS)
            section.settle_decimal_mark(*FIGURES)
            figures = []
            for record in mapped.mapped_records(section, reading, MappedRecord):
                if forgets:
                    section.settled.clear()
                figures.append((repr(read_measurement(record, wanted)), record.failed))
            outcomes.append((figures, reading))
        assert outcomes[0] == outcomes[1]
        shared += bool(section.settled)
    assert shared > 5
