import errno
from smtplib import SMTPAuthenticationError
from unittest import mock

from django.core.files.storage import default_storage
from kombu.exceptions import OperationalError

from apps.comparisons import protocol
from apps.comparisons.stages import Stage
from apps.config import workers
from apps.evaluations.runs import start_evaluation
from apps.jobs import heartbeats
from tests.accounts.steps import later
from tests.cast import PEOPLE, sent_mail
from tests.submissions.steps import submit_all

PAGE = "/administration/status/"


def troubles(cast):
    checks = cast.client("administrator").get(PAGE).context["checks"]
    return {each.part: each.finding for each in checks if each.state != "good"}


def all_well(settings):
    settings.MAIL_GOES_OUT = True
    workers._show_workers_life()
    workers._show_beats_life()
    heartbeats.record("backup")


def test_it_is_for_administrators_alone(cast):
    assert [who for who in PEOPLE if cast.client(who).get(PAGE).status_code == 200] == [
        "administrator"
    ]


def test_a_new_site_says_what_is_missing(cast):
    assert troubles(cast).keys() == {"Worker", "Scheduler (beat)", "Mail", "Backup"}


def test_a_dead_worker_shows_though_beat_lives_and_no_comparison_is_named(cast, settings):
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    start_evaluation(cast.viewer("pilot"))
    all_well(settings)
    assert troubles(cast) == {}
    with later(days=3):
        workers._show_beats_life()
        assert troubles(cast).keys() == {"Worker", "Queue", "Mail", "Backup"}
        page = cast.client("administrator").get(PAGE).text
    assert not any(text in page for text in ("TEST-K1", "Alpha", "alpha@"))


def test_a_broker_and_a_storage_that_fail_show(cast, settings):
    all_well(settings)
    full = OSError(errno.ENOSPC, "No space left on device")
    with (
        mock.patch("kombu.Connection.ensure_connection", side_effect=OperationalError("secret")),
        mock.patch.object(default_storage, "save", side_effect=full),
    ):
        found = troubles(cast)
    assert found.keys() == {"Queue", "Storage"}
    assert "No space left" in found["Storage"]
    assert "secret" not in found["Queue"]
    default_storage.delete(protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"%PDF").file.path)
    assert "mounted" in troubles(cast)["Storage"]


def test_the_test_email_goes_to_the_administrator_and_its_fate_shows(cast, settings):
    all_well(settings)
    client = cast.client("administrator")
    sent_mail()
    assert "on its way" in client.post(f"{PAGE}test-mail/", follow=True).text
    refusal = SMTPAuthenticationError(535, b"No")
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=refusal):
        sent_mail()
    assert client.get(PAGE).text.count("refuses the user name or password") == 2
    client.post(f"{PAGE}test-mail/")
    assert [letter.to for letter in sent_mail()] == [["administrator@example.org"]]
    assert "took the test e-mail" in client.get(PAGE).text
    assert troubles(cast) == {}
