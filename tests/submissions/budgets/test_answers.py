import pytest

from apps.comparisons import audit
from apps.comparisons.models import AuditEntry
from apps.comparisons.stages import Stage
from apps.evaluations.snapshot import current_snapshot
from apps.formats.folder import open_folder_files, write_folder
from apps.imports.folders import import_folder
from apps.submissions import contents, versions
from apps.submissions.models import Kind
from tests.api.calling import Caller
from tests.evaluations.pages import soup
from tests.evaluations.steps import evaluate
from tests.submissions import steps


@pytest.fixture
def cast(cast):
    cast.set(require_budget=True, required_influences="Sunspots")
    steps.submit_all(cast)
    return cast


def first_row(cast, who):
    budget = versions.current(cast.viewer(who), steps.instrument(cast, who), Kind.BUDGET)
    return contents.budgets_in(budget)[0].rows[0].name


def test_a_row_that_its_owner_names_completes_the_budget_and_is_reported(cast):
    own, row = steps.instrument(cast, "alpha"), first_row(cast, "alpha")
    client, url = cast.client("alpha"), cast.url("submissions:budget_influences", own.pk)
    before = cast.get("alpha", "submissions:budget", own.pk).text
    assert "Sunspots: missing" in before
    assert url in before
    seen_by_organiser = [soup(cast.get("organiser", "submissions:receipts")).text]
    entries = list(AuditEntry.objects.visible_to(cast.viewer("organiser")))

    assert "at least one quantity" in client.post(url, {}).text
    assert "Select a valid choice" in client.post(url, {"quantity-1": "No such row"}).text
    assert "stay out" not in client.post(url, {"quantity-1": row}, follow=True).text
    after = cast.get("alpha", "submissions:budget", own.pk).text
    assert "Complete." in after
    assert f"Sunspots: answered by the row “{row}”" in after
    assert [soup(cast.get("organiser", "submissions:receipts")).text] == seen_by_organiser
    assert list(AuditEntry.objects.visible_to(cast.viewer("organiser"))) == entries
    assert cast.client("beta").get(url).status_code == 404

    beta, theirs = Caller.of(cast, "beta"), {"id": str(steps.instrument(cast, "beta").pk)}
    beta.answer_influences(theirs, answers={"Moon": row}, expect=400)
    beta.answer_influences(theirs, answers={"Sunspots": "No such row"}, expect=400)
    made = beta.answer_influences(theirs, answers={"Sunspots": row})
    assert beta.get_submission(made)["answers"] == {"Sunspots": row}

    cast.jump_to(Stage.EVALUATION)
    assert client.post(url, {}).status_code == 409
    [run] = evaluate(cast)
    assert [each.participant for each in run.result.degrees_of_equivalence] == ["AG-A", "AG-B"]
    assert f"The budgets of AG-A are stated to answer “Sunspots” by “{row}”." in run.result.notes
    folder = open_folder_files(write_folder(run.snapshot))
    again = import_folder(cast.users["pilot"], folder, "AGAIN")
    assert current_snapshot(again).budgets == run.snapshot.budgets
    assert list(audit.verify(cast.comparison)) == []
