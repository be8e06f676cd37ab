from datetime import timedelta
from smtplib import SMTPServerDisconnected
from unittest import mock

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from apps.mail import outbox
from apps.mail.models import Letter
from tests.cast import sent_mail

pytestmark = pytest.mark.django_db


def test_a_keyed_letter_goes_once_and_its_body_is_not_kept():
    for _ in range(2):
        outbox.send_text(["a@example.org", "b@example.org"], "Due", "Text", key="reminder")
    assert [letter.to for letter in sent_mail()] == [["a@example.org"], ["b@example.org"]]
    outbox.send_text(["a@example.org"], "Due", "Text", key="reminder")
    assert sent_mail() == []
    assert {letter.body for letter in Letter.objects.all()} == {""}


def test_a_subject_cannot_add_a_header():
    outbox.send_text(["a@example.org"], "Hello\r\nBcc: x@example.org", "Text")
    message = sent_mail()[0].message()
    assert (message["Subject"], message["Bcc"]) == ("Hello Bcc: x@example.org", None)


def test_a_refused_letter_is_tried_again_later():
    outbox.send_text(["a@example.org"], "Hello", "Text")
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=SMTPServerDisconnected):
        assert sent_mail() == []
    assert sent_mail() == []
    with time_machine.travel(timezone.now() + timedelta(minutes=3)):
        assert len(sent_mail()) == 1


def test_of_two_workers_one_claims_a_letter():
    outbox.send_text(["a@example.org"], "Hello", "Text")
    first, second = Letter.objects.get(), Letter.objects.get()
    assert [outbox._claim(first), outbox._claim(second)] == [True, False]


def test_a_change_that_is_rolled_back_sends_nothing():
    with transaction.atomic():
        outbox.send_text(["a@example.org"], "Hello", "Text")
        transaction.set_rollback(True)
    assert sent_mail() == []


def test_a_mail_server_that_hangs_holds_up_one_thread_and_no_letter_is_forgotten():
    outbox.send_text(["a@example.org"], "Hello", "Text")

    def meanwhile():
        if send.call_count == 1:
            outbox.send_text(["b@example.org"], "Hello", "Text")
            outbox.deliver_due()
            assert send.call_count == 1

    with mock.patch("django.core.mail.EmailMessage.send", side_effect=meanwhile) as send:
        outbox.deliver_due()
    assert not Letter.objects.filter(sent_at=None).exists()
