from decimal import Decimal

import pytest

from apps.comparisons.stages import Stage
from apps.examples import BUDGETS, CASES
from apps.formats.budgets import read_budgets
from apps.formats.mapping import Line
from apps.metrology.budget import Band
from apps.submissions.mapping.state import key_of
from tests.submissions import steps
from tests.submissions.budgets.pages import Operator

SHEETS = sorted([*BUDGETS.rglob("*.csv"), *CASES.glob("*/budgets/*.csv")])
COOMET = CASES / "coomet-m-g-s1" / "budgets"
PDF = ("budget.pdf", b"%PDF-1.7 a budget")
SMALL = b"Source,Contribution / uGal\nLaser,3\nClock,4\n"


def file(path):
    return path.name, path.read_bytes()


def band_columns(mapping):
    columns = mapping.blocks[0].columns
    return [Line(0, "column", at) for at in columns if columns[at].role == "contribution"]


@pytest.mark.parametrize("path", SHEETS, ids=lambda path: path.stem)
def test_every_example_goes_through_preview_editor_and_download(request, path):
    cast = request.getfixturevalue("artefact_cast" if "band" in path.name else "cast")
    alpha, expected = Operator(cast), read_budgets(path.read_bytes(), path.name)
    alpha.upload(file(path))
    assert alpha.current is None
    alpha.press("edit")
    alpha.press("review")
    alpha.submit()
    assert alpha.budgets == expected
    csv = cast.get("alpha", "submissions:budget_csv", alpha.current.pk)
    assert read_budgets(csv.content, "budget.csv") == expected
    original = cast.get("alpha", "submissions:file", alpha.current.files.get().pk)
    assert b"".join(original.streaming_content) == path.read_bytes()


def test_two_files_make_a_complete_budget_and_one_does_not(cast):
    cast.set(require_budget=True)
    alpha = Operator(cast)
    page = alpha.upload(file(COOMET / "GBT-instrument.csv"))
    assert "The site-dependent budget is missing." in page
    assert "stay out of the drafts" in page
    page = alpha.upload(file(COOMET / "GBT-instrument.csv"), file(COOMET / "GBT-site.csv"))
    assert "Complete." in page
    assert "stay out of the drafts" not in page


def test_an_upload_can_add_to_what_was_submitted(cast):
    alpha = Operator(cast)
    alpha.upload(file(COOMET / "GBT-instrument.csv"))
    alpha.submit()
    alpha.upload(file(COOMET / "GBT-site.csv"), keep="on")
    alpha.submit()
    assert [each.role for each in alpha.budgets] == ["instrument", "site"]


def test_all_problems_are_listed_with_their_cells_and_the_paste_is_kept(cast):
    pasted = "Source\tContribution / µGal\nLaser\t1.2.3x\nClock\t4..5\n"
    page = Operator(cast).upload(("good.csv", SMALL), pasted=pasted)
    assert "pasted.txt, row 2, column B" in page
    assert "pasted.txt, row 3, column B" in page
    assert pasted in page
    assert "5.00" in page


def test_nothing_and_an_empty_file_are_refused(cast):
    alpha = Operator(cast)
    assert "Choose a file, or paste a table." in alpha.upload()
    assert "file is empty" in alpha.upload(("empty.csv", b""))


def test_too_many_budgets_are_refused(cast):
    many = b"\n".join(b"Budget: %d\n" % number + SMALL for number in range(201))
    assert "Send at most 200 budgets" in Operator(cast).upload(("many.csv", many))


def test_a_document_is_kept_only_after_its_warning_is_acknowledged(cast):
    alpha = Operator(cast)
    assert "incomplete until the pilot accepts it" in alpha.upload(PDF)
    assert "tick the box" in alpha.press("submit")
    assert alpha.current is None
    alpha.submit()
    assert alpha.budgets == ()
    assert [each.name for each in alpha.current.originals] == ["budget.pdf"]


def test_a_corrected_role_is_previewed_before_it_is_submitted(cast):
    alpha = Operator(cast)
    alpha.upload(("a.csv", SMALL), ("b.csv", SMALL), ("c.csv", SMALL))
    alpha.change({"t3": "unused"})
    page = alpha.submit(t2="site")
    assert alpha.current is None
    assert "“b” does not start with the result of “a”, 5 µGal." in page
    alpha.submit()
    assert [(each.name, each.role) for each in alpha.budgets] == [
        ("a", "instrument"),
        ("b", "site"),
    ]


def test_a_band_is_corrected_and_checked_against_the_results(artefact_cast):
    alpha = Operator(artefact_cast)
    steps.submit(artefact_cast, "alpha")
    page = alpha.upload(file(BUDGETS / "vibration-by-band.csv"))
    assert "No budget covers phase" in page
    middle, last = (key_of(line) for line in band_columns(alpha.grid.mapping)[1:])
    alpha.change(button=f"open {middle}")
    assert "above its end" in alpha.change({f"{middle}-band": "2000 - 1000 Hz"})
    assert alpha.fields[f"{middle}-band"] == "2000 - 1000 Hz"
    alpha.change({f"{middle}-band": ">100 - 1000 Hz"}, f"open {last}")
    page = alpha.change({f"{last}-band": ">500 - 5000 Hz"})
    assert "No budget covers magnitude at 100 Hz." in page
    alpha.change({middle: "unused"})
    assert "magnitude at 1000 Hz: U/k is below" in alpha.text
    alpha.submit()
    assert alpha.budgets[1].band == Band(
        low=Decimal(500), high=Decimal(5000), includes_low=False, unit="Hz"
    )


def test_results_that_claim_less_than_the_budget_are_warned_of(cast):
    alpha = Operator(cast)
    steps.submit(cast, "alpha")
    assert "2.2 µGal, is below the 5 µGal" in alpha.upload(("a.csv", SMALL))


def test_a_draft_survives_the_closing_of_submissions(cast):
    alpha = Operator(cast)
    alpha.upload(("a.csv", SMALL))
    cast.jump_to(Stage.EVALUATION)
    assert "Submissions are closed" in alpha.submit()
    assert alpha.current is None
    assert "Laser,,,,,,,,,,,,,3" in alpha.press("download")
    assert 'type="file"' not in alpha.start()


def test_a_correction_needs_a_reason(cast):
    alpha = Operator(cast)
    steps.submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    steps.send_notice(cast, "alpha")
    alpha.upload(("a.csv", SMALL))
    assert "Give a reason." in alpha.submit()
    alpha.submit(reason="A row was missing")
    assert alpha.current.reason == "A row was missing"


def test_users_text_stays_text(cast):
    alpha = Operator(cast)
    alpha.upload(("a.csv", b"Source,Contribution / uGal\n<b>Laser</b>,3\n"))
    assert "<b>Laser" not in alpha.html
    assert alpha.response.context["budgets"][0].chart["layout"]["yaxis"]["ticktext"] == [
        "&lt;b&gt;Laser&lt;/b&gt;"
    ]
    alpha.press("edit")
    assert "<b>Laser" not in alpha.html


def test_a_budget_with_no_unit_says_that_it_is_not_compared(cast):
    alpha = Operator(cast)
    assert "names no unit" not in alpha.upload(("a.csv", SMALL))
    assert "names no unit" in alpha.upload(("a.csv", SMALL.replace(b" / uGal", b"")))
