import pytest

from apps.formats.protocol.participant_table import read_participant_table
from apps.formats.protocol.people import read_instrument_names, read_people
from apps.formats.tables import read_tables
from tests.shared_data import shared

HEAD = "Country\tInstitution\tGravimeter\tNMI or DI\tOperator(s)\tE-mail\n"


def read(text):
    return read_participant_table(read_tables(text.encode(), "table"))


def test_the_protocols_own_layout():
    reading = read(shared("inputs/gravimetry/participants-table.tsv").read_text())
    table = reading.checked()
    assert [(one.country, one.instruments, one.nmi_or_di) for one in table] == [
        ("Austria", ("FG5-901",), True),
        ("Brazil", ("FG5-902",), True),
        ("Canada", ("FG5-903", "A10-904"), True),
        ("Germany", ("FG5-905", "AQG-906"), False),
        ("USA", ("FG5X#907",), False),
        ("Italy", ("IMGC-908",), True),
    ]
    people = [str(person) for one in table for person in one.people]
    assert people == [f"Operator {n} <operator{n}@example.org>" for n in range(1, 12)]
    assert reading.warnings == []


def test_an_institute_on_several_rows_with_its_acronym_in_brackets():
    reading = read(
        HEAD
        + "Utopia\tNational Laboratory of Utopia (NLU)\tFG5-1\tNMI\tOperator 1\ta@example.org\n"
        "\t\tA10-2\t\tOperator 2\n"
        "Erewhon\tELM (Erewhon Laboratory of Metrology)\t-\tno*"
        "\tOperator 3, Operator 4\tB@Example.org\n"
        "Utopia\tnlu\tFG5-3\tyes\n"
        "* Takes part in the pilot study\n"
    )
    first, second = reading.checked()
    assert (first.name, first.full_name) == ("NLU", "National Laboratory of Utopia")
    assert first.instruments == ("FG5-1", "A10-2", "FG5-3")
    assert list(map(str, first.people)) == ["Operator 1 <a@example.org>", "Operator 2"]
    assert (second.name, second.nmi_or_di, second.instruments) == ("ELM", False, ())
    assert list(map(str, second.people)) == ["Operator 3", "Operator 4", "b@example.org"]
    assert [(w.row, w.cause[:16]) for w in reading.warnings] == [
        (4, "there are not as"),
        (6, "taken for a note"),
    ]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("X\tLab\tFG5-1\t\tOperator", "row 2, column D (NMI or DI): yes or no is needed"),
        ("X\tLab\tFG5-1\tperhaps", "neither yes nor no"),
        ("X\tLab\tFG5-1\tyes\nX\tLab\tFG5-2\tno", "differs from row 2"),
        ("X\tLab\tFG5-1 or A10-2\tyes", "is undecided"),
        ("X\tLab\tFG5-1\tyes\tOperator\tat example.org", "not an e-mail address"),
        ("X\tLab\tFG5-1\tyes\nY\t\tFG5-2\tyes", "row 3, column B (Institution): a name is needed"),
        (f"X\t{'Long ' * 13}\tFG5-1\tyes", "add its short name in brackets"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(rows, cause):
    [error] = read(HEAD + rows).errors
    assert cause in str(error)


def test_no_row_is_lost_for_looking_like_headings():
    rows = "X\tLaboratory, North\tFG5-1\tNMI\tOperator\n" + HEAD + "Y\tInstitute\tFG5-2\tNo"
    assert [one.name for one in read(HEAD + rows).checked()] == ["Laboratory, North", "Institute"]


def test_whether_an_institute_is_an_nmi_is_never_assumed():
    [error] = read("Country\tLaboratory\tGravimeter\nX\tLab\tFG5-1").errors
    assert "“NMI or DI” is missing" in error.cause


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("FG5-1, FG5-2 & A10-3", ["FG5-1", "FG5-2", "A10-3"]),
        ("FG5-1 A10-3", ["FG5-1", "A10-3"]),
        ("• FG5 #202 ²\n• NIM-3A 001", ["FG5 #202", "NIM-3A 001"]),
        ("FG5X-251/HS5", ["FG5X-251/HS5"]),
    ],
)
def test_instruments_in_one_cell(text, names):
    assert read_instrument_names(text) == names


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("One, A. B., Two, C.", ["One, A. B.", "Two, C."]),
        ("One <a@x.org>, Two (b@x.org)", ["One <a@x.org>", "Two <b@x.org>"]),
        ("One\nTwo\na@x.org\nb@x.org", ["One <a@x.org>", "Two <b@x.org>"]),
        ("One\na@x.org\nTwo", ["One <a@x.org>", "Two"]),
    ],
)
def test_people_in_one_cell(text, people):
    assert list(map(str, read_people(text))) == people
