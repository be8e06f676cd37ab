import pytest

from apps.presentation.formula import Formula
from apps.presentation.text import unstyled
from apps.reports.document.blocks import Paragraph
from apps.reports.document.markdown import escape_markdown, parse_markdown, read_markdown
from apps.reports.document.marks import Sources

SOURCES = Sources({"doe A, ratio": "0.1 ± 0.2"}, {"table_one"})


def words(blocks):
    return [unstyled(block.text) for block in blocks]


@pytest.mark.parametrize("text", ["It costs $5 or $10.", "US$ 5, or 6$", "`$x$ [^1] {{a}}`"])
def test_money_and_code_are_no_marks(text):
    reading = read_markdown(text, SOURCES)
    assert (reading.blocks, reading.faults) == (parse_markdown(text), ())


def test_a_name_stays_a_name():
    name = "$a$ [^1] {{b}} {{{c}}}"
    assert words(read_markdown(escape_markdown(name), SOURCES).blocks) == [name]


def test_without_marks_all_is_as_typed():
    assert words(parse_markdown(r"$\foo$ [^1] {{doe}}")) == [r"$\foo$ [^1] {{doe}}"]


def test_a_displayed_equation_parts_its_paragraph():
    blocks = read_markdown("So $$a=b$$ where $b$ is.\n\n$$\nc\n- d\n$$ (2)").blocks
    assert list(map(type, blocks)) == [Paragraph, Formula, Paragraph, Formula]
    assert blocks[3].term.parts[-1].text == "(2)"


def test_citations_and_footnotes():
    text = "**{{ doe  A,ratio }}** in {{table_one}}.[^n]\n\n[^n]: See $x$\n    there."
    (paragraph,) = read_markdown(text, SOURCES).blocks
    value, _, reference, _, note = paragraph.text
    assert (value.text, value.bold, reference.reference) == ("0.1 ± 0.2", True, "table_one")
    assert unstyled(note.footnote) == "See $x$ there."


def test_a_caption_numbers_the_table_below_it():
    (table,) = read_markdown(
        "Table p: The *piers*.\n\n|$g$|\n|-|\n|{{doe A, ratio}}|", SOURCES
    ).blocks
    assert (table.anchor, unstyled(table.caption)) == ("table_added_p", "The piers.")
    assert table.rows[0].cells[0].value == "0.1 ± 0.2"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("One\n\nTwo $x$\nthree $\\foo$", 4, r"$\foo$: this equation cannot be set: \foo is not"),
        ("- a\n- b\n\n  $$\n  x^\n  $$", 4, "^ lacks an argument"),
        ("a\nb[^1]", 2, "give its text on a line"),
        ("a\n\n[^1]: b", 3, "never cites"),
        ("a[^1]\nb[^1]\n\n[^1]: c", 1, "cited twice"),
        ("a[^1]\n\n[^1]: b\n\n[^1]: c", 5, "two footnotes"),
        ("a[^1]\n\n[^1]: b[^1]", 3, "cannot start in"),
        ("a[^1]\n\n[^1]: b\n\n    - c", 3, "only paragraphs"),
        ("a[^1]\n\n[^1]: b\n    $x_$", 4, "_ lacks an argument"),
        ("|a|\n|-|\n|b|\n|$x$|", 4, "cell cannot hold an equation"),
        ("|a|\n|-|\n|{{table_one}}|", 3, "a table cannot refer"),
        ("\n{{doe B, ratio}}", 2, "no such figure. Did you mean {{doe A, ratio}}?"),
        ("{{table_on}}", 1, "no such table. Did you mean {{table_one}}?"),
    ],
)
def test_a_fault_names_its_line(text, line, cause):
    (fault,) = read_markdown(text, SOURCES).faults
    assert fault.line == line
    assert cause in fault.cause


def test_an_equation_keeps_no_address():
    assert "@" not in repr(read_markdown("$ann@example.org$").blocks[0].text[0].term)
