"""The outbox against a real conversation."""

import threading
from datetime import timedelta
from urllib.parse import quote

import pytest
import time_machine
from django.utils import timezone

from apps.comparisons import invitations
from apps.comparisons.models import Role
from apps.config import services
from apps.mail import outbox, tasks
from apps.mail.models import Letter
from tests.certificates import private_certificate
from tests.processes import until
from tests.recovery.smtp import mail_server

pytestmark = pytest.mark.django_db


@pytest.fixture
def smtp(tmp_path, settings):
    context, authority = private_certificate(tmp_path)

    def use(url):
        url = url.format(port=server.port, ca=authority)
        for name, value in (services.smtp(url) | {"MAIL_GOES_OUT": True}).items():
            setattr(settings, name, value)

    with mail_server(context) as server:
        server.use = use
        use(server.url)
        yield server


def send():
    outbox.send_text(["a@example.org"], "Hello", "Text")
    outbox.deliver_due()
    return outbox.outage()


@pytest.mark.parametrize(
    ("url", "encrypted"),
    [
        ("smtp://u:secret@localhost:{port}?ca_file={ca}", True),
        ("smtp+tls://u:secret@localhost:{port}?ca_file={ca}", True),
        ("smtp://u:secret@localhost:{port}?verify=off", True),
        ("smtp://u:secret@localhost:{port}?tls=off", False),
    ],
)
def test_a_password_goes_in_clear_only_when_told_to(smtp, url, encrypted):
    smtp.use(url)
    assert send() == ""
    assert (smtp.passwords, len(smtp.received)) == ([("secret", encrypted)], 1)


@pytest.mark.parametrize(
    ("url", "offers_tls", "cause"),
    [
        ("smtp://u:secret@localhost:{port}", True, "certificate is not trusted"),
        ("smtp://u:secret@127.0.0.1:{port}?ca_file={ca}", True, "for another host"),
        ("smtp://u:secret@localhost:{port}?verify=off", False, "offers no encryption"),
        ("smtp+tls://localhost:{port}", False, "offers no encryption"),
    ],
)
def test_nothing_goes_to_a_server_that_cannot_be_trusted(smtp, url, offers_tls, cause):
    smtp.use(url)
    smtp.tls = smtp.tls if offers_tls else None
    assert cause in send()
    assert smtp.passwords == smtp.received == []


@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
def test_a_password_may_be_in_any_script(smtp, mechanism):
    smtp.mechanism = mechanism
    smtp.use(f"smtp://u:{quote('pä/ß語', safe='')}@localhost:{{port}}?ca_file={{ca}}")
    assert send() == ""
    assert smtp.passwords == [("pä/ß語", True)]


def test_an_unknown_address_is_tried_once_and_the_inviter_is_told(cast, smtp):
    Letter.objects.all().delete()
    smtp.replies["typo@example.org"] = "550 5.1.1 No such user"
    secret = invitations.invite(cast.viewer("pilot"), "typo@example.org", Role.REVIEWER)
    invitations.invite(cast.viewer("pilot"), "right@example.org", Role.REVIEWER)
    outbox.deliver_due()
    with time_machine.travel(timezone.now() + timedelta(days=1)):
        outbox.deliver_due()
    refused = Letter.objects.get(to="typo@example.org")
    assert (refused.attempts, refused.body, outbox.outage()) == (1, "", "")
    [told] = [text for text in smtp.received if "To: pilot@example.org" in text]
    assert "typo@example.org: it answers with code 550" in told
    assert secret not in told
    page = cast.get("pilot", "comparisons:people").text
    assert page.count("could not be delivered") == 1
    assert 'typo@example.org <span class="badge bad">could not' in page


def test_the_owner_of_a_refused_address_learns_it_on_the_site(cast, smtp):
    smtp.replies["alpha@example.org"] = "550 Mailbox closed"
    outbox.send_text(["alpha@example.org", "beta@example.org"], "Hello", "Text")
    outbox.deliver_due()
    warned = [
        w for w in cast.users if "could not be deliv" in cast.client(w).get("/accounts/").text
    ]
    assert warned == ["alpha"]


@pytest.mark.parametrize("reply", ["450 Greylisted", "554 5.7.1 Relay access denied"])
def test_a_refusal_that_can_be_mended_is_an_outage_and_loses_nothing(smtp, reply):
    smtp.replies["a@example.org"] = reply
    assert reply[:3] in send()
    smtp.replies.clear()
    with time_machine.travel(timezone.now() + timedelta(minutes=3)):
        outbox.deliver_due()
    assert (len(smtp.received), outbox.outage()) == (1, "")


def test_the_task_returns_while_the_mail_server_keeps_its_letter_waiting(monkeypatch):
    sending, speak = threading.Event(), threading.Event()
    rounds = []

    def deliver_due():
        sending.set()
        rounds.append(speak.wait(60))

    monkeypatch.setattr(outbox, "deliver_due", deliver_due)
    tasks.deliver()
    assert sending.wait(60)
    tasks.deliver()
    assert rounds == []
    speak.set()
    until(lambda: rounds == [True, True])
