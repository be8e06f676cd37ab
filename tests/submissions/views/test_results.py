from datetime import date
from decimal import Decimal

import pytest

from apps.comparisons.stages import Stage
from apps.records.models import StoredFile
from apps.submissions.models import Kind, Submission
from apps.submissions.results import results_in
from tests.shared_data import shared
from tests.submissions import steps
from tests.submissions.browsing import GOOD, change, form_with, press, text_of, upload


def submitted():
    return list(Submission.objects.filter(kind=Kind.RESULTS))


def send(cast, instrument, **data):
    return cast.post("alpha", "submissions:results", instrument.pk, data=data)


def test_a_file_is_previewed_and_then_submitted_once(cast, gravimeter):
    preview = send(cast, gravimeter, uploads=[upload()])
    assert "979622711.57" in text_of(preview)
    assert submitted() == []

    first, second = press(preview, "submit"), press(preview, "submit")

    (submission,) = submitted()
    assert first.url == second.url == cast.url("submissions:receipt", submission.pk)
    assert [str(each.g) for each in results_in(submission)] == ["979622701.50", "979622711.57"]
    assert [(f.name, f.read()) for f in submission.originals] == [("annex b.csv", GOOD.encode())]


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (GOOD.replace("Standard uncertainty", "Weather"), "row 1", "uncertainty /µGal” is missing"),
        (GOOD.replace(",B,", ",Z,"), "row 3, column D (Site)", "unknown site “Z”"),
        (GOOD.replace("2.3", "0"), "row 3, column H", "zero"),
    ],
)
def test_bad_input_names_row_and_cause_and_stores_nothing(cast, gravimeter, text, place, cause):
    page = text_of(send(cast, gravimeter, pasted=text))

    assert any(place in line and cause in line for line in page.splitlines())
    assert text.strip() in page
    assert 'value="submit"' not in page
    assert submitted() == []
    assert not StoredFile.objects.exists()
    assert not cast.comparison.holds_results


def test_cells_are_put_right_on_the_page_and_the_original_is_kept(cast, gravimeter):
    text = GOOD.replace(",B,", ",Z,").replace("/cm", "/m").replace(",127,", ",1.27,")
    text += GOOD.splitlines()[1].replace(",127,", ",1.27,")
    preview = send(cast, gravimeter, uploads=[upload(text)])
    assert "unknown site" in text_of(preview)
    assert "duplicate" in text_of(preview)

    preview = change(preview, {"cell-0-2-3": "C", "t1-4": "unused"})
    press(preview, "submit")

    (submission,) = submitted()
    found = [(each.site, each.height_m) for each in results_in(submission)]
    assert found == [("A", Decimal("1.27")), ("C", Decimal("1.27"))]
    assert submission.originals[0].read() == text.encode()


def test_what_was_not_previewed_is_not_submitted(cast, gravimeter):
    preview = send(cast, gravimeter, uploads=[upload()])
    again = press(preview, "submit", {"cell-0-1-4": "979622702.5"})
    assert "has changed since you last saw it" in text_of(again)
    assert submitted() == []


def test_day_or_month_is_asked(cast, gravimeter):
    text = GOOD.replace("2026-03-10", "03/04/2026").replace("2026-03-11", "04/04/2026")
    preview = send(cast, gravimeter, pasted=text)
    assert "Which comes first" in text_of(preview)

    press(press(preview, "check", {"date_order": "day-first"}), "submit")

    assert results_in(submitted()[0])[0].start.date() == date(2026, 4, 3)


def test_warnings_must_be_acknowledged_and_are_kept(cast, gravimeter):
    preview = send(cast, gravimeter, pasted=GOOD.replace("2.3", "230"))
    assert "acknowledge" in text_of(press(preview, "submit"))
    assert submitted() == []

    press(preview, "submit", {"acknowledged": "on"})

    assert "230 µGal is unusual" in submitted()[0].warnings[0]


def test_typing_keeps_the_text_and_marks_the_cell(cast, gravimeter):
    grid = cast.get("alpha", "submissions:grid", gravimeter.pk)
    cells = {"date": "2026-03-10", "time": "18:00-6:00", "g": "979 622 701,5", "height_m": "127"}
    typed = {f"Results-2-{key}": text for key, text in (cells | {"u": "0"}).items()}
    grid = press(grid, "add-Results", typed | {"Corrections-3-value": "-1,2"})
    assert form_with(grid, "check")["data"]["Results-6-instrument"] == ["AG-A"]

    grid = press(grid, "check")
    assert form_with(grid, "check")["data"]["Results-2-g"] == ["979 622 701,5"]
    assert 'row 2" aria-describedby="Results-2-problems" aria-invalid' in text_of(grid)
    press(press(grid, "check", {"Results-2-u": "2,5"}), "submit")

    (row,) = results_in(submitted()[0])
    assert (row.site, row.g, row.u) == ("B", Decimal("979622701.5"), Decimal("2.5"))
    assert [(c.name, c.value) for c in row.corrections] == [("self-attraction", Decimal("-1.2"))]

    # The next version starts from this one, and reads back the same.
    press(press(cast.get("alpha", "submissions:grid", gravimeter.pk), "check"), "submit")
    assert len(submitted()) == 1


def test_g_reports_are_completed_in_the_grid(cast, gravimeter):
    paths = sorted(shared("instrument-files").glob("*.project.txt"))[1:]
    preview = send(cast, gravimeter, uploads=[upload(p.read_bytes(), p.name) for p in paths])
    grid = press(change(preview, {"cell-0-1-4": "A", "cell-1-1-4": "B"}), "grid")
    preview = press(grid, "check", {"Results-1-dof": "40"})
    press(preview, "submit", {"acknowledged": "on"})

    (submission,) = submitted()
    assert [(each.site, each.dof) for each in results_in(submission)] == [("A", 40), ("B", None)]
    assert [file.read() for file in submission.originals] == [p.read_bytes() for p in paths]


def test_the_workbook_and_the_grid_give_back_an_artefacts_results(artefact_cast):
    cast = artefact_cast
    cast.jump_to(Stage.MEASUREMENT)
    first = steps.submit(cast, "alpha")
    press(press(cast.get("alpha", "submissions:grid", first.instrument_id), "check"), "submit")
    assert submitted() == [first]

    workbook = cast.get("alpha", "submissions:workbook", first.instrument_id).content
    press(send(cast, first.instrument, uploads=[upload(workbook, "k.xlsx")]), "submit")
    assert [each.content for each in submitted()] == [first.content] * 2


def test_closing_while_the_preview_is_open(cast, gravimeter):
    preview = press(send(cast, gravimeter, pasted=GOOD), "grid")
    preview = press(preview, "check")
    cast.jump_to(Stage.EVALUATION)

    answer = press(preview, "submit")

    assert answer.status_code == 409
    assert "979622711.57" in text_of(answer)
    assert submitted() == []


def test_a_held_file_is_only_its_institutes(cast, gravimeter):
    held = form_with(send(cast, gravimeter, pasted=GOOD), "submit")["data"]["held"]
    theirs = steps.register(cast, "beta")
    data = {"held": held, "step": "check"}
    page = text_of(cast.post("beta", "submissions:results", theirs.pk, data=data))
    assert "Upload it again" in page
    assert "9796227" not in page


@pytest.mark.parametrize(
    "data",
    [
        {},
        {"uploads": [upload(b"%PDF-1.7", "a.pdf")]},
        {"pasted": "a\0b"},
        {"step": "submit"},
        {"step": "grid", "held": "x"},
        {"step": "add-x", "Results-1-colour": "red"},
        {"step": "check", "cell-9-9-9": "1", "grid": "open t9-9"},
        {"step": "check", "sheet": "x"},
    ],
)
def test_odd_requests_get_a_message(cast, gravimeter, data):
    response = send(cast, gravimeter, **data)
    assert response.status_code == 200
    assert "note error" in text_of(response)


def test_markup_in_a_file_stays_text(cast, gravimeter):
    text = (
        GOOD.replace(",B,", ",'><i>B,").replace("Date", "Date,<i>Note").replace(",18:", ",<i>,18:")
    )
    preview = send(cast, gravimeter, uploads=[upload(text, "<i>.csv")])
    assert form_with(preview, "update")["data"]["cell-0-2-4"] == ["'><i>B"]
    grid = cast.get("alpha", "submissions:grid", gravimeter.pk)
    grid = press(grid, "check", {"Results-1-g": '"><i>'})
    assert b"<i>" not in preview.content + grid.content


def test_the_preview_shows_what_a_replacement_changes(cast, gravimeter):
    press(send(cast, gravimeter, pasted=GOOD), "submit")
    assert "No figure changes" in send(cast, gravimeter, pasted=GOOD).text
    (change,) = send(cast, gravimeter, pasted=GOOD.replace("2.3", "2.6")).context["differences"]
    assert (change.place, change.before, change.after) == ("site B", "2.3", "2.6")
