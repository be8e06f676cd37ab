"""The grid, as a browser without scripts uses it."""

import io
import json
import re
from decimal import Decimal

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from apps.comparisons.stages import Stage
from apps.formats.budgets import read_budgets
from apps.formats.problems import ReadError
from apps.metrology.errors import InputError
from apps.submissions import results
from apps.submissions.budgets import reading
from apps.submissions.budgets.submitting import read_budget_files, submit_budget
from apps.submissions.entry import Entry
from apps.submissions.mapping.paging import MOST_ROWS
from apps.submissions.models import Kind, Submission
from tests.submissions import steps
from tests.submissions.browsing import GOOD, change, press, text_of, upload
from tests.submissions.budgets.pages import Operator
from tests.submissions.mapping.sheets import BANDS, large

SMALL = ("a.csv", b"Source,Contribution / %\nLaser,24\nClock,32\nTilt,9\n")


@pytest.fixture
def alpha(artefact_cast):
    return Operator(artefact_cast)


def concealing():
    """Row 4 is hidden, and the figure of row 5 is struck out."""
    book = Workbook()
    for row in (
        ["Source", "Contribution / %"],
        ["Laser", 3],
        ["Clock", 4],
        ["Old", 7],
        ["Tilt", 12],
    ):
        book.active.append(row)
    book.active.row_dimensions[4].hidden = True
    book.active["B5"].font = Font(strike=True)
    book.save(data := io.BytesIO())
    return "hidden.xlsx", data.getvalue()


def test_a_clear_sheet_asks_nothing_and_shows_its_own_totals_first(alpha):
    page = alpha.upload(BANDS)
    assert (alpha.grid.questions, alpha.totals) == ([], ["0.130", "0.260", "0.390"])
    assert (alpha.fields["t1-5"], alpha.fields["t1-C"]) == ("subtotal", "contribution")
    assert page.index("Stated u") < page.index("Recomputed u")
    assert page.count(">agrees<") == 3


def test_the_totals_follow_a_role_and_an_option(alpha):
    alpha.upload(SMALL)
    assert alpha.totals == ["41.0"]
    alpha.change({"t1-4": "unused"}, "open t1-B")
    assert alpha.totals == ["40.0"]
    assert "k = 2" in alpha.change({"t1-B-k": "2"}, "close t1-B")
    assert alpha.totals == ["20.0"]
    assert "t1-B-k" not in alpha.fields
    alpha.change(button="propose")
    assert alpha.totals == ["41.0"]


def test_an_option_goes_with_the_role_that_had_it(alpha):
    alpha.upload(SMALL)
    alpha.change(button="open t1-B")
    alpha.change({"t1-B-k": "2"})
    alpha.change({"t1-B": "standard"})
    assert (alpha.grid.mapping.blocks[0].columns[1].k, alpha.totals) == ("", ["41.0"])


def test_a_total_that_does_not_agree_says_so(alpha):
    alpha.upload(BANDS)
    assert alpha.change({"t1-6": "unused"}).count(">differs<") == 6


def test_hidden_and_struck_cells_are_marked_and_asked_about(alpha):
    page = alpha.upload(concealing())
    assert [each["key"] for each in alpha.grid.questions] == ["t1-4", "t1-5"]
    assert '<a href="#t1-4">' in page
    assert ">hidden</span>" in page
    assert "struck out: </span>12</s>" in page
    assert 'value="submit"' not in page
    assert "Complete." not in page
    for button in ("submit", "edit", "download"):
        assert "Settle the questions" in alpha.press(button)
    alpha.change({"t1-5": "component"}, "confirm t1-4")
    alpha.submit()
    assert [row.name for row in alpha.budgets[0].rows] == ["Laser", "Clock", "Tilt"]


def test_no_function_takes_a_sheet_with_a_question(alpha):
    name, data = file = concealing()
    with pytest.raises(ReadError, match="hidden"):
        read_budget_files([file])
    viewer, so_far = alpha.cast.viewer("alpha"), reading.read(Entry(files=[file])).values
    for budgets, files in ((so_far, [file]), (read_budgets(data, name), [])):
        with pytest.raises(InputError, match="hidden"):
            submit_budget(viewer, alpha.instrument, budgets, files=files, acknowledged=True)
    assert alpha.current is None


def test_a_sheet_with_questions_can_be_handed_in_as_a_document(alpha):
    alpha.upload(concealing())
    assert "Submit as a document" in alpha.change(button="document t1")
    alpha.submit()
    assert (alpha.budgets, alpha.current.source) == ((), "")
    assert alpha.current.originals[0].name == "hidden.xlsx"


def test_so_can_one_that_is_too_large_to_read(alpha):
    assert "Not read." in alpha.upload(large(rows=5001, bands=1))
    alpha.submit()
    assert (alpha.budgets, len(alpha.current.originals)) == ((), 1)


def test_what_was_not_previewed_is_not_submitted(alpha):
    alpha.upload(SMALL)
    assert "check the preview with your changes" in alpha.submit(**{"t1-4": "unused"})
    assert (alpha.current, alpha.totals) == (None, ["40.0"])


def test_several_rows_get_one_role(alpha):
    alpha.upload(SMALL)
    alpha.change({"t1-several": "2, 4 - 9", "t1-several-role": "unused"}, "assign t1")
    assert alpha.totals == ["32.0"]
    for typed in ("B", "3-2", "70", "2 x!", ""):
        assert "No role was given" in alpha.change({"t1-several": typed}, "assign t1")
    assert alpha.totals == ["32.0"]


def test_a_table_is_split_and_joined(alpha):
    alpha.upload(SMALL)
    alpha.change(button="split t1-4")
    assert alpha.totals == ["40.0", "9.00"]
    alpha.change({"t2": "unused"})
    assert alpha.totals == ["40.0"]
    alpha.change(button="join t2")
    assert alpha.totals == ["41.0"]


def test_a_table_is_turned(alpha):
    alpha.upload(("a.csv", b"Qa,Wo,Ke\nZu,3,4\n"))
    if not alpha.grid.mapping.blocks[0].across:
        alpha.change({"t1": "instrument"}, "turn t1")
    alpha.change({"t1-A": "heading", "t1-1": "name", "t1-2": "contribution"})
    alpha.change({"t1-several": "B-C"}, "assign t1")
    alpha.submit()
    assert [(r.name, r.u_contribution) for r in alpha.budgets[0].rows] == [("Wo", 3), ("Ke", 4)]


def test_a_cell_is_corrected_and_the_correction_is_in_the_record(alpha):
    alpha.upload(("a.csv", SMALL[1].replace(b"9", b"1.2.x")))
    assert alpha.fields["cell-0-3-1"] == "1.2.x"
    alpha.change({"cell-0-3-1": "9"})
    assert alpha.totals == ["41.0"]
    alpha.submit()
    record = json.loads(alpha.current.record(alpha.current.originals))
    assert record["source"]["fixes"] == [[0, 3, 1, "9"]]


def test_only_unedited_budgets_keep_their_mapping(alpha):
    for typed, is_mapped in (({}, True), ({"b0-0-u_contribution": "3.5"}, False)):
        alpha.upload(SMALL)
        alpha.press("edit")
        alpha.press("review", typed)
        alpha.submit()
        assert bool(alpha.current.source) == is_mapped


@pytest.mark.parametrize(
    ("typed", "button"),
    [
        ({"t1-2": "nonsense"}, "update"),
        ({"t1-2": "component", "t1-2-name": "x" * 201}, "update"),
        ({"t1-2": "component", "t1-2-name": "a\x07\x00b"}, "update"),
        ({"t1-2": "component", "t1-2-k": "zero"}, "update"),
        ({}, "split t1-1"),
        ({}, "split t1-B"),
        ({}, "join t1"),
        ({}, "open t1"),
        ({}, "confirm t7-9"),
        ({}, "page 999"),
        ({"cell-0-2-0": "", "cell-0-2-1": ""}, "open t1-3"),
        ({"cell-0-2-400": "5"}, "update"),
    ],
)
def test_odd_changes_leave_a_page_that_works(alpha, typed, button):
    alpha.upload(SMALL)
    alpha.change(typed, button)
    alpha.change()
    assert alpha.grid.blocks


def test_markup_stays_text(alpha):
    alpha.upload(("<i>.csv", b'<i>Source,Contribution / %,"<i>"\n"><i>,3,1\n'))
    alpha.change(button="open t1-2")
    alpha.change({"t1-2-name": '"><i>', "t1-name": '"><i>'})
    assert "<i>" not in alpha.html


def test_two_hundred_rows_by_fifteen_columns_are_one_small_form(alpha):
    alpha.upload(large())
    assert (len(alpha.grid.pages), len(alpha.totals)) == (1, 10)
    assert len(alpha.fields) < 300
    assert sum(len(name) + len(text) for name, text in alpha.fields.items()) < 20_000


def test_a_long_table_has_pages_and_a_change_outlasts_them(cast, gravimeter):
    lines = [f"Remark {n}" for n in range(2 * MOST_ROWS)]
    text = GOOD + "\n".join(lines) + "\n"
    first = cast.post("alpha", "submissions:results", gravimeter.pk, data={"pasted": text})
    assert len(re.findall(r'<select id="t\d+-\d+"', first.text)) <= MOST_ROWS
    last = change(first, {"t1-3": "unused"}, "page 2")
    assert lines[-1] in last.text
    assert 'id="t1-3"' not in last.text
    assert 'id="t1-3"' in change(last, button="show t1-3").text
    press(last, "submit", {"acknowledged": "on"})
    assert len(results.results_in(Submission.objects.get(kind=Kind.RESULTS))) == 1


def test_annex_b_in_unknown_words(cast, gravimeter):
    text = GOOD.replace("Standard uncertainty /µGal", "Zumbra")
    with pytest.raises(ReadError, match="Zumbra"):
        results.submit_results(cast.viewer("alpha"), gravimeter, Entry(pasted=text))
    preview = cast.post("alpha", "submissions:results", gravimeter.pk, data={"pasted": text})
    assert "to settle first" in text_of(preview)
    assert press(preview, "update", {"step": "submit"}).status_code == 200
    press(change(preview, {"t1-H": "u"}), "submit", {"acknowledged": "on"})
    submission = Submission.objects.get(kind=Kind.RESULTS)
    assert [str(row.u) for row in results.results_in(submission)] == ["2.2", "2.3"]

    again = cast.post("alpha", "submissions:results", gravimeter.pk, data={"pasted": text})
    assert "the roles that you chose for version 1" in text_of(again)
    assert "to settle first" not in text_of(again)


def test_artefact_results_in_unknown_words(artefact_cast):
    artefact_cast.jump_to(Stage.MEASUREMENT)
    own = steps.instrument(artefact_cast, "alpha")
    file = upload("Qa;Wo;Ke\n10;179.5;0.4\n100;179.6;0.4\n1000;179.7;0.5\n")
    preview = artefact_cast.post("alpha", "submissions:results", own.pk, data={"uploads": [file]})
    roles = {"t1": "results", "t1-series": "phase", "t1-1": "heading"}
    roles |= {"t1-A": "point", "t1-B": "value", "t1-C": "U", "t1-C-k": "2"}
    preview = change(
        preview, roles | {"t1-several": "2-4", "t1-several-role": "result"}, "assign t1"
    )
    press(preview, "submit", {"acknowledged": "on"})
    last = results.results_in(Submission.objects.get(kind=Kind.RESULTS))[-1]
    assert (last.series, last.point, last.value, last.U) == ("phase", 1000, Decimal("179.7"), 0.5)
