"""Which stored submissions are said to read differently, and to whom."""

from dataclasses import replace
from decimal import Decimal
from unittest import mock

import pytest
from django.core.files.storage import default_storage

from apps.comparisons import audit, sealing, transitions
from apps.comparisons.extensions import duties_of
from apps.comparisons.stages import Stage
from apps.submissions import results, tasks
from apps.submissions.budgets.submitting import accept_as_document, revoke_acceptance
from apps.submissions.contents import budgets_in
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Rereading, Submission
from apps.submissions.rereading import checking, standing
from tests.cast import EVERYONE, PEOPLE, sent_mail
from tests.submissions import steps
from tests.submissions.browsing import GOOD
from tests.submissions.rereading import stored
from tests.submissions.rereading.stored import budget_of

pytestmark = pytest.mark.usefixtures("gravimeter")
PLAIN = ("budget.csv", b"Source,Contribution / %\nVoltage,0.03\nMotion,0.04\n")
OTHER = ("other.csv", b"Source,Contribution / %\nTilt,0.06\nNoise,0.08\n")


def differs(submission):
    before = submission.record(submission.originals)
    tasks.read_again()
    again = Submission.objects.get(pk=submission.pk)
    assert again.record(again.originals) == before
    return standing.open_among(Submission.objects.filter(pk=submission.pk)).exists()


def test_what_was_misread_differs(cast):
    assert differs(stored.misread_budget(cast))
    assert differs(stored.misread_annex_b(cast))
    assert list(audit.verify(cast.comparison)) == []


@pytest.mark.parametrize(
    "budgets",
    [
        pytest.param([budget_of(Voltage="0.03", Motion="0.04")], id="the same"),
        pytest.param([budget_of("", voltage="0.030", MOTION="0.04")], id="in another form"),
        pytest.param([budget_of(Voltage="0.035", Motion="0.04")], id="edited"),
        pytest.param([], id="a document"),
    ],
)
def test_a_budget_that_was_read_rightly_or_edited_does_not(cast, budgets):
    assert not differs(stored.store(cast, "alpha", Kind.BUDGET, budgets, PLAIN))


@pytest.mark.parametrize("is_misread", [False, True])
def test_a_budget_that_was_added_to_is_read_with_the_earlier_files(cast, is_misread):
    right = [budget_of(Voltage="0.03", Motion="0.04")]
    if is_misread:
        first = budgets_in(stored.misread_budget(cast))
    else:
        first = budgets_in(stored.store(cast, "alpha", Kind.BUDGET, right, PLAIN))
    both = [*first, budget_of(Tilt="0.06", Noise="0.08")]
    assert differs(stored.store(cast, "alpha", Kind.BUDGET, both, OTHER)) == is_misread


def _first(**changes):
    return lambda rows: [replace(rows[0], **changes), *rows[1:]]


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        pytest.param(GOOD, list, id="the same"),
        pytest.param(
            GOOD, _first(operators="A. N. Other", u=Decimal("2.20")), id="in another form"
        ),
        pytest.param(GOOD, _first(g=Decimal("979622702.75")), id="a value corrected"),
        pytest.param(GOOD, _first(u=Decimal("2.3")), id="to that of another row"),
        pytest.param(GOOD, _first(dof=Decimal(40)), id="completed in the table"),
        pytest.param(GOOD.replace(",B,", ",Z,"), list, id="a site put right"),
        pytest.param(GOOD.replace("2.3", "230"), lambda rows: rows[:1], id="a row left out"),
        pytest.param("Night,Mean\n1,17.5\n2,18.25\n", list, id="typed, with a file beside it"),
        pytest.param("%PDF-1.7", list, id="typed, with a document beside it"),
    ],
)
def test_results_that_were_read_rightly_fixed_or_typed_do_not(cast, text, edit):
    rows = edit(stored.read(cast, "alpha", GOOD.encode()))
    assert not differs(stored.store(cast, "alpha", Kind.RESULTS, rows, ("b.csv", text.encode())))


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        pytest.param(
            GOOD.replace("2.2", "2¹"), _first(u=Decimal(21)), id="a note's mark as a digit"
        ),
        pytest.param(GOOD.replace("Time", "Time (UTC+8)"), list, id="a time zone ignored"),
        pytest.param(GOOD, lambda rows: rows[:1], id="a sound row dropped"),
    ],
)
def test_results_that_were_misread_differ(cast, text, edit):
    rows = edit(stored.read(cast, "alpha", GOOD.encode()))
    assert differs(stored.store(cast, "alpha", Kind.RESULTS, rows, ("b.csv", text.encode())))


@pytest.mark.parametrize("order", ["day-first", "month-first"])
def test_the_order_of_dates_that_was_chosen_is_found_again(cast, gravimeter, order):
    text = GOOD.replace("2026-03-10", "03/04/2026").replace("2026-03-11", "05/04/2026")
    entry = Entry(files=[("b.csv", text.encode())], date_order=order)
    rows = results.read(cast.viewer("alpha"), gravimeter, entry).checked()
    submission = stored.store(cast, "alpha", Kind.RESULTS, rows, *entry.files)
    assert not differs(submission)
    assert checking.read_again(submission).entry.date_order == order


def test_a_later_version_reads_with_the_stored_mapping_and_changed_cells(cast, gravimeter):
    entry = Entry(pasted=GOOD.replace(",B,", ",Z,"), fixes={(0, 2, 3): "B"})
    submission = results.submit_results(cast.viewer("alpha"), gravimeter, entry)
    assert not standing.unread(Submission.objects.all())
    with (
        mock.patch.object(standing, "__version__", "9"),
        mock.patch.object(checking, "__version__", "9"),
    ):
        assert not differs(submission)
        assert Rereading.objects.get().software_version == "9"


def test_files_are_read_once_and_a_lost_one_holds_up_no_other(cast, caplog):
    budget, lost = stored.misread_budget(cast), stored.misread_annex_b(cast)
    default_storage.delete(lost.originals[0].path)
    assert "Not yet read again" in cast.get("alpha", "submissions:budget_view", budget.pk).text
    assert differs(budget)
    assert list(standing.unread(Submission.objects.all())) == [lost]
    assert "FileNotFoundError" in caplog.text
    default_storage.delete(budget.originals[0].path)
    assert "now reads differently" in cast.get("alpha", "submissions:index").text
    assert "now reads differently" in cast.get("alpha", "submissions:budget_view", budget.pk).text


def test_the_institute_and_the_sighted_pilot_are_told_once_and_nobody_else(cast):
    steps.submit(cast, "pilot")
    stored.misread_budget(cast), stored.misread_annex_b(cast)

    def told():
        tasks.read_again()
        letters = [each for each in sent_mail() if "reads differently" in each.subject]
        assert not any(figure in each.body for each in letters for figure in ("0.05", "9796"))
        return [each.to for each in letters]

    def owing():
        duties = {who: duties_of([cast.viewer(who)]) for who in PEOPLE}
        return {who for who in PEOPLE if any("/rereadings/" in each.url for each in duties[who])}

    def seeing():
        pk = Rereading.objects.first().pk
        answers = {who: cast.get(who, "submissions:rereading", pk) for who in EVERYONE}
        return {who for who, answer in answers.items() if answer.status_code == 200}

    assert (told(), owing(), seeing()) == ([["alpha@example.org"]], {"alpha"}, {"alpha"})
    assert "AG-A" not in cast.get("pilot", "submissions:rereadings").text
    sealing.seal(cast.viewer("pilot"))
    both = {"alpha", "pilot"}
    assert (told(), owing(), seeing()) == ([["pilot@example.org"]], both, both)
    assert told() == []
    assert "reads differently" in cast.get("pilot", "submissions:overview").text
    missing = transitions.preview(cast.viewer("pilot"), Stage.EVALUATION).missing
    assert any("Uncertainty budget of AG-A; Results of AG-A" in each.text for each in missing)


def test_a_budget_accepted_as_a_document_is_not_in_doubt(cast):
    steps.submit(cast, "pilot")
    sealing.seal(pilot := cast.viewer("pilot"))
    budget = stored.misread_budget(cast)
    accept_as_document(pilot, budget, "Read in full.")
    assert not differs(budget)
    revoke_acceptance(pilot, budget)
    assert differs(budget)
