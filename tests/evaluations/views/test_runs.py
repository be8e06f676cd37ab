import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.comparisons.models import AuditEntry
from apps.comparisons.stages import Stage
from apps.evaluations import urls
from tests.cast import EVERYONE, Cast
from tests.evaluations.pages import after_job, rows, soup
from tests.evaluations.steps import evaluate, evaluated
from tests.submissions.steps import send_notice, submit, submit_all

ODD = dict.fromkeys(("series", "point", "page", "participant", "observation", "solution"), "\x00x")


def test_a_blinded_pilot_is_told_what_comes_next(cast):
    submit_all(cast, seal=False)
    page = cast.get("pilot", "evaluations:index").text
    assert "Seal your own institute" in page
    assert "Run all methods" not in page
    assert cast.post("pilot", "evaluations:start", data={"all": ""}).status_code == 404


def test_starting_shows_progress_and_then_the_run(cast):
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    client, start = cast.client("pilot"), cast.url("evaluations:start")
    assert "Choose at least one method" in client.post(start, follow=True).text
    started = client.post(start, {"method": "weighted"})
    assert "Waiting for a worker" in client.get(started.url).text
    page = after_job(client, started)
    assert rows(page, "Degrees of equivalence")["AG-A"][0] == "1.0"
    client.get(cast.url("evaluations:index"))
    assert AuditEntry.objects.filter(text="Opened the runs of the evaluation.").count() == 1


@pytest.mark.parametrize("design", ["network", "artefact"])
def test_every_page_of_a_run_survives_odd_choices_and_is_the_pilots_alone(db, design):
    cast = Cast(design)
    [run] = evaluated(cast)
    client = cast.client("pilot")
    names = [f"evaluations:{route.name}" for route in urls._run]
    answers = [client.get(cast.url(name, run.pk), ODD).status_code for name in names]
    assert set(answers) == {200, 404}
    assert answers.count(404) == {"network": 6, "artefact": 5}[design]
    choice = {"first": "nonsense", "second": run.pk}
    assert client.get(cast.url("evaluations:compare"), choice).status_code == 404
    cast.set(stage=Stage.FINAL)
    assert "Take out" not in soup(client.get(run.get_absolute_url())).text
    for who in set(EVERYONE) - {"pilot"}:
        assert cast.get(who, "evaluations:run", run.pk).status_code in (302, 404)


def test_the_list_makes_as_many_queries_for_more_runs(cast):
    evaluated(cast)
    client, counts = cast.client("pilot"), []
    for _ in range(2):
        client.get(cast.url("evaluations:index"))
        with CaptureQueriesContext(connection) as queries:
            page = soup(client.get(cast.url("evaluations:index")))
        counts.append(len(queries))
        evaluate(cast, "unweighted", "correlated")
    assert len(rows(page, "Runs")) == 3
    assert counts[0] == counts[1]


def test_running_all_methods_leads_to_the_default_one(cast):
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    cast.set(method="correlated")
    client = cast.client("pilot")
    page = after_job(client, client.post(cast.url("evaluations:start"), {"all": ""}))
    assert "Correlated observations" in page.h1.text


def test_a_suspect_result_shows_the_notice_that_was_sent(artefact_cast):
    cast = artefact_cast
    submit_all(cast)
    submit(cast, "beta", offset=50)
    cast.jump_to(Stage.EVALUATION)
    (run,) = evaluate(cast)
    assert "Notice of" not in cast.get("pilot", "evaluations:suspects", run.pk).text
    notice = send_notice(cast, "beta")
    page = soup(cast.get("pilot", "evaluations:suspects", run.pk))
    entry = page.find(href=cast.url("submissions:notice", notice.pk)).find_parent("li")
    assert entry.strong.text == notice.participant.name
    assert "not answered" in entry.text
    assert "Write another notice" in entry.text
