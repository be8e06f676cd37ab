import hashlib
import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.comparisons.models import AuditEntry
from apps.comparisons.stages import Stage
from apps.submissions import results
from apps.submissions.entry import Entry
from tests.cast import Cast
from tests.submissions import steps
from tests.submissions.browsing import GOOD, text_of


def from_file(cast, instrument):
    entry = Entry(files=[("secret-name.csv", GOOD.encode())])
    return results.submit_results(cast.viewer("alpha"), instrument, entry)


def test_the_record_has_the_receipts_hash(cast, gravimeter):
    submission = from_file(cast, gravimeter)
    record = cast.get("alpha", "submissions:record", submission.pk).content

    receipt = text_of(cast.get("alpha", "submissions:receipt", submission.pk))
    assert hashlib.sha256(record).hexdigest() in receipt
    assert "9796227" not in receipt
    facts = json.loads(record)
    assert facts["files"][0]["sha256"] == hashlib.sha256(GOOD.encode()).hexdigest()
    assert facts["content"][1]["g"] == "979622711.57"
    assert len(facts["nonce"]) == 64


@pytest.mark.parametrize("stage", [Stage.MEASUREMENT, Stage.FINAL])
def test_nobody_else_opens_a_submission(cast, gravimeter, stage):
    submission = from_file(cast, gravimeter)
    cast.jump_to(stage)
    pages = [(name, submission.pk) for name in ("submission", "receipt", "record")]
    pages += [("file", submission.files.get().pk), ("grid", gravimeter.pk)]
    for who in ("beta", "organiser", "reviewer", "administrator"):
        client = cast.client(who)
        answers = {client.get(cast.url(f"submissions:{n}", pk)).status_code for n, pk in pages}
        assert answers == {404}


def test_receipts_tell_staff_nothing_of_the_content(cast, gravimeter):
    steps.submit(cast, "alpha")
    submission = from_file(cast, gravimeter)
    for who in ("organiser", "reviewer", "pilot"):
        page = text_of(cast.get(who, "submissions:receipts"))
        assert submission.sha256 in page
        assert not any(word in page for word in ("9796227", "secret-name", "ersion 2"))
    assert submission.sha256 not in text_of(cast.get("beta", "submissions:receipts"))


@pytest.mark.django_db
def test_an_organiser_who_receives_results_sees_only_the_current_ones():
    cast = Cast(organiser_receives_results=True)
    steps.submit_all(cast)
    replaced = steps.submit(cast, "alpha", 4)
    cast.jump_to(Stage.EVALUATION)
    steps.send_notice(cast, "alpha")
    current = steps.submit(cast, "alpha", 7, reason="A private slip")

    page = text_of(cast.get("organiser", "submissions:submission", current.pk))
    page += text_of(cast.get("organiser", "submissions:overview"))

    assert "979622707.50" in page
    assert not any(word in page for word in ("979622704", "private slip", "ersion 3", "correction"))
    assert cast.get("organiser", "submissions:submission", replaced.pk).status_code == 404
    assert cast.get("organiser", "submissions:record", current.pk).status_code == 404
    opened = AuditEntry.objects.visible_to(cast.viewer("alpha")).get(event="opened")
    assert opened.actor.startswith("Organiser")


def test_the_pilot_sees_what_a_version_changed(cast):
    steps.submit_all(cast)
    second = steps.submit(cast, "alpha", 4)
    changes = cast.get("pilot", "submissions:submission", second.pk).context["differences"]
    assert sorted((c.place, c.before, c.after) for c in changes) == [
        ("site A", "979622701.50", "979622704.50"),
        ("site B", "979622711.50", "979622714.50"),
        ("site C", "979622721.50", "979622724.50"),
    ]


@pytest.mark.django_db
def test_lists_make_as_many_queries_at_any_size():
    cast = Cast(require_budget=True)
    steps.submit_all(cast)
    clients = {"index": cast.client("alpha"), "overview": cast.client("pilot")}
    clients["receipts"] = cast.client("reviewer")

    def counts():
        for name, client in clients.items():
            with CaptureQueriesContext(connection) as queries:
                assert client.get(cast.url(f"submissions:{name}")).status_code == 200
            yield len(queries)

    few = list(counts())
    for number in range(3):
        steps.register(cast, "alpha", f"More-{number}")
    assert list(counts()) == few
